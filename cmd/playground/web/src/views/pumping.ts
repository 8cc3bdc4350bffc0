// The chosen input, cut as in the pumping lemma.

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
      return html("div", { class: "columns" }, parts(document.parts), picture);
    },
  };
}
