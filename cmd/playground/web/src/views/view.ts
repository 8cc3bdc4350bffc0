// What the views have in common.

import type { Answer, Fault, Topic } from "../engine/protocol";
import type { Files } from "../panels/files";
import type { State } from "../state/state";
import type { Store } from "../state/store";
import { labelled, menu } from "../ui/controls";
import { type Content, html, replace } from "../ui/dom";
import { clip } from "../ui/words";

export interface View {
  title: string;
  /** They outlast the answers, so that they keep the focus. */
  controls: Content;
  topic(state: State): Topic;
  /** Draws an answer that has no fault. It gives false if the answer has no result. */
  show(answer: Answer): Content;
  /** Whether a quick answer about short words is shown while the whole search goes on. */
  glances?: boolean;
  /** Says what to try after a fault. */
  advice?(cause: Fault["cause"]): string | false;
  /** Is called when the result goes away. */
  close?(): void;
}

/** What a view may use of the rest of the page. */
export interface Page {
  store: Store;
  files: Files;
  focusGrammar: () => void;
  /** Shades a line of the grammar, or none. */
  lightRule: (line?: number) => void;
}

/** Chooses a test string from within a view, which on a phone is far below the list. */
export function inputMenu(store: Store): HTMLElement {
  const select = html("select", { class: "inputs", change: () => store.update({ chosen: select.selectedIndex }) });
  let listed: string[] = [];
  store.watch(({ input, chosen }) => {
    if (input !== listed) replace(select, ...input.map((text) => html("option", {}, clip(text, 40) || "ε")));
    listed = input;
    select.selectedIndex = chosen;
  });
  return labelled("Input", select);
}

export function orderMenu(store: Store, label: string): HTMLElement {
  return labelled(label, menu(store, "order", { classic: "As in a course", compact: "Compact" }));
}

export function compactAdvice(store: Store, cause: Fault["cause"]): string | false {
  return cause === "rules" && store.state.order === "classic" && "Try Compact, which makes far fewer rules.";
}
