// The chosen input, cut as in the pumping lemma.

import type { Part } from "../engine/protocol";
import { chosenInput } from "../state/state";
import { html } from "../ui/dom";
import { illustration, parts } from "../ui/working";
import { inputMenu, type Page, type View } from "./view";

export function pumpingView({ store }: Page): View {
  return {
    title: "Pumping",
    controls: inputMenu(store),
    topic: (state) => ({ kind: "pumping", input: chosenInput(state) }),
    advice: (cause) => cause === "rejected" && "Only a word of the language can be pumped.",
    show: ({ document }) => {
      if (!document) return false;
      const picture = html("div", {}, illustration(document, "The tree, with the repeated nonterminal marked"));
      return html("div", { class: "columns" }, parts(document.parts.map(withPowers)), picture);
    },
  };
}

/** Typesets the exponents of a pumped word, and the arrow of a derivation. */
function withPowers(part: Part): Part {
  const raise = (_: string, digit: string): string => "u v# x y#".replaceAll("#", "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(+digit));
  const typeset = (text: string): string =>
    text.replace(/^u v\^(\d) x y\^\d/, raise).replace(/^([^"]*?) =>\* /, "$1 ⇒* ");
  return { ...part, rows: part.rows?.map((row) => row.map(typeset)) };
}
