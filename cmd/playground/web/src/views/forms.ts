// A conversion, a step at a time or whole.

import type { Part, Working } from "../engine/protocol";
import { maxText, newGrammar, type State } from "../state/state";
import { button, labelled, menu } from "../ui/controls";
import { type Content, html, replace } from "../ui/dom";
import { illustration, parts } from "../ui/working";
import { compactAdvice, orderMenu, type Page, type View } from "./view";

const goals = {
  cnf: "Chomsky normal form",
  gnf: "Greibach normal form",
  simplify: "No empty, unit or useless rules",
  "left-recursion": "No left recursion",
  "left-factor": "Left-factored",
};

export function formsView(page: Page): View {
  const { store } = page;
  const order = orderMenu(store, "Method");
  let follow: ((state: State) => void) | undefined;
  store.watch((state) => {
    order.hidden = state.goal === "simplify" || state.goal === "left-factor";
    follow?.(state);
  });
  return {
    title: "Normal forms",
    controls: [labelled("Convert to", menu(store, "goal", goals)), order],
    topic: ({ goal, order }) => ({ kind: "forms", goal, classic: order === "classic" }),
    advice: (cause) => compactAdvice(store, cause),
    close: () => (follow = undefined),
    show: ({ document }) => {
      if (!document) return false;
      const drawn = drawSteps(document, page);
      follow = drawn.follow;
      follow(store.state);
      return drawn.content;
    },
  };
}

/** Cuts the working before each heading. What comes before the first names the method, as the controls do. */
function sectionsOf(all: Part[]): Part[][] {
  const sections: Part[][] = [];
  for (const part of all) {
    if (part.kind === "heading") sections.push([]);
    sections.at(-1)?.push(part);
  }
  return sections.length > 0 ? sections : [all];
}

function drawSteps(
  working: Working,
  { store, focusGrammar }: Page,
): { content: Content; follow: (state: State) => void } {
  const sections = sectionsOf(working.parts);
  const stepButton = (title: string, step: number | null): HTMLElement => button(title, () => store.update({ step }));
  const whole = stepButton("All steps", null);
  const buttons = sections.map(([first], step) =>
    stepButton(first?.kind === "heading" ? first.text : "The result", step),
  );
  const page = html("div", { class: "step" });
  const result = working.grammar ?? "";
  const adopt = button("Make the result my grammar", () => {
    store.update(newGrammar(result), "leap");
    focusGrammar();
  });
  adopt.classList.add("primary");
  let shown: number | null | undefined;
  const follow = (state: State): void => {
    const step = state.step === null ? null : Math.min(state.step, sections.length - 1);
    if (step === shown) return;
    shown = step;
    const current = step === null ? whole : buttons[step];
    for (const each of [whole, ...buttons]) each.setAttribute("aria-current", String(each === current));
    const hasResult = step === null || step === sections.length - 1;
    replace(
      page,
      parts(step === null ? sections.flat() : (sections[step] ?? [])),
      hasResult && result.length <= maxText && adopt,
    );
  };
  // A paragraph after a step tells of the next ones that change nothing.
  const idle = (section: Part[]): Content =>
    section.map(({ kind, text }) => kind === "paragraph" && html("p", { class: "aside" }, text.split(":", 1)));
  const entries = sections.map((section, step) => [buttons[step], idle(section)]);
  const steps = html("nav", { class: "steps", "aria-label": "Steps" }, whole, entries);
  return { content: [illustration(working, ""), html("div", { class: "forms-view" }, steps, page)], follow };
}
