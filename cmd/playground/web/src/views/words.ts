// Words of the language: the shortest, or some at random.

import type { Words } from "../engine/protocol";
import { chooseTest } from "../panels/tests";
import type { Store } from "../state/store";
import { banner } from "../ui/banner";
import { button, labelled, numberField, segments } from "../ui/controls";
import { type Content, html, replace } from "../ui/dom";
import { clip, plural } from "../ui/words";
import type { Page, View } from "./view";

/** Of random words, until the user gives one. */
const usualLength = 12;

export function wordsView({ store }: Page): View {
  const mode = segments(store, "words", "Which words", { shortest: "Shortest first", random: "At random" });
  mode.addEventListener("change", () => store.update({ length: store.state.words === "random" ? usualLength : 0 }));
  const lengthLabel = html("span");
  const length = labelled(lengthLabel, numberField(store, "length", 0, 1_000));
  const again = button("Draw again", () => store.update({ seed: store.state.seed + 1 }));
  store.watch(({ words }) => {
    replace(lengthLabel, words === "random" ? "Length" : "From length");
    again.hidden = words !== "random";
  });
  return {
    title: "Words",
    controls: [mode, length, again],
    topic: ({ words, length, seed }) => ({ kind: "words", random: words === "random", length, seed }),
    show: ({ words }) => words !== undefined && drawWords(words, store),
  };
}

function drawWords({ words, more }: Words, store: Store): Content {
  const { length: asked, words: mode } = store.state;
  if (words.length === 0) {
    return banner("open", asked > 0 ? `No word has ${plural(asked, "token")} or more.` : "The language is empty.");
  }
  const byLength = new Map<number, HTMLElement[]>();
  for (const { text, shown, length } of words) {
    const choose = (): void => chooseTest(store, text ?? "");
    const attributes = { type: "button", class: text === "" ? "empty" : "", disabled: text === null, click: choose };
    byLength.set(length, [...(byLength.get(length) ?? []), html("button", attributes, clip(shown, 2_000) || "ε")]);
  }
  const rows = [...byLength].map(([length, buttons]) => [
    html("dt", {}, plural(length, "token")),
    html("dd", {}, buttons),
  ]);
  const list = html("dl", { class: "words" }, rows);
  makeOneTabStop([...list.querySelectorAll<HTMLElement>("button:enabled")]);
  const listed = more ? `These are the first ${words.length}.` : "There are no longer ones.";
  const drawn = byLength.has(asked) ? "" : `No word has ${plural(asked, "token")}, so these have the nearest length.`;
  const note = `${mode === "random" ? drawn : listed} Pick one to make it a test string.`;
  return [html("p", { class: "aside" }, note), list];
}

/** The arrows move among the buttons, so that Tab need not pass a hundred. */
function makeOneTabStop(buttons: HTMLElement[]): void {
  buttons.forEach((word, i) => {
    word.tabIndex = i === 0 ? 0 : -1;
    word.addEventListener("keydown", (event) => {
      const to = { ArrowLeft: i - 1, ArrowUp: i - 1, ArrowRight: i + 1, ArrowDown: i + 1 }[event.key];
      if (to === undefined || event.altKey) return;
      event.preventDefault();
      buttons[to]?.focus();
    });
  });
}
