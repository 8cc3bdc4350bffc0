// Pushdown and finite automata: the picture, the run on the chosen input, and the working.

import type { Run } from "../engine/protocol";
import { chosenInput } from "../state/state";
import { badge } from "../ui/banner";
import { labelled, menu } from "../ui/controls";
import { type Content, html } from "../ui/dom";
import { illustration, parts, preformatted } from "../ui/working";
import { inputMenu, type Page, type View } from "./view";

const automata = {
  "": "The simplest that fits",
  pushdown: "Pushdown automaton",
  greibach: "Pushdown, by Greibach normal form",
  nfa: "NFA",
  subsets: "DFA of subsets",
  minimal: "Minimal DFA",
  classes: "Myhill-Nerode classes",
};

export function automataView({ store }: Page): View {
  return {
    title: "Automata",
    controls: [labelled("Automaton", menu(store, "automaton", automata)), inputMenu(store)],
    topic: (state) => ({ kind: "automata", automaton: state.automaton, input: chosenInput(state) }),
    advice: (cause) =>
      cause === "none" &&
      ["nfa", "subsets", "minimal"].includes(store.state.automaton) &&
      "Every grammar has a pushdown automaton. The Myhill-Nerode classes can show that a language is not regular.",
    show: ({ document }) => {
      if (!document) return false;
      const title = (automata as Record<string, string>)[document.automaton ?? ""] ?? "";
      return [
        html("h3", {}, title),
        illustration(document, `${title}. Its moves are listed below.`),
        document.run && drawRun(document.run),
        html(
          "section",
          {},
          document.parts[0]?.kind === "verbatim" && html("h3", {}, "Its moves"),
          parts(document.parts),
        ),
      ];
    },
  };
}

function drawRun({ accepted, lines }: Run): Content {
  const verdict = accepted ? badge("yes", "accept") : badge("no", "reject");
  return html(
    "section",
    { class: "run" },
    html("h3", {}, "Its run on the input ", verdict),
    lines.length > 0 ? preformatted("The run", lines) : html("p", {}, "No run accepts it."),
  );
}
