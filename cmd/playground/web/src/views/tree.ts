// The trees of the chosen input, one at a time, and their derivations.

import type { Trees } from "../engine/protocol";
import { chosenInput } from "../state/state";
import { checkbox, iconButton, numberField, segments, setAvailable } from "../ui/controls";
import { html, replace } from "../ui/dom";
import { TreeFigure } from "../ui/tree-figure";
import { sentence, treeCount } from "../ui/words";
import { derivation } from "./derivation";
import { inputMenu, type Page, type View } from "./view";

const lastNumber = 1_000_000;

export function treeView({ store, lightRule }: Page): View {
  let shown: Trees | undefined;
  const turn = (by: 1 | -1): void => {
    const canTurn = by > 0 ? shown?.hasNext && store.state.tree < lastNumber : store.state.tree > 1;
    if (canTurn) store.update({ tree: store.state.tree + by });
  };
  const previous = iconButton("previous", "Previous tree", () => turn(-1));
  const next = iconButton("next", "Next tree", () => turn(1));
  const number = numberField(store, "tree", 1, lastNumber);
  number.setAttribute("aria-label", "Number of the tree");
  const count = html("span", { class: "count", role: "status" });
  const pager = html("div", { class: "joined" }, previous, number, next);
  const paging = html("div", { class: "paging", hidden: true }, pager, count);
  const collapse = checkbox(store, "collapse", "Collapse chains");
  const shows = { tree: "Tree", leftmost: "Leftmost", rightmost: "Rightmost" };
  return {
    title: "Tree",
    controls: [inputMenu(store), paging, segments(store, "show", "Tree or derivation", shows), collapse],
    topic: (state) => ({
      kind: "tree",
      input: chosenInput(state),
      tree: state.tree,
      show: state.show,
      collapse: state.collapse,
    }),
    advice: (cause) => cause === "rejected" && "It has no tree. The CYK table shows which of its parts do.",
    close: () => {
      // The number may be what took too long, so it can still be changed.
      paging.hidden = store.state.tree === 1;
      pager.hidden = false;
      replace(count);
      lightRule();
    },
    show: ({ trees }) => {
      if (!trees) return false;
      shown = trees;
      paging.hidden = false;
      pager.hidden = trees.number === 1 && !trees.hasNext;
      setAvailable(previous, trees.number > 1);
      setAvailable(next, trees.hasNext);
      replace(count, describeCount(trees, pager.hidden));
      count.title = trees.count;
      if (trees.number !== store.state.tree) queueMicrotask(() => store.update({ tree: trees.number }));
      const { folded, zoom, show } = store.state;
      const onChange = store.update.bind(store);
      return [
        trees.weight !== undefined &&
          html("p", { class: "weight" }, `${sentence(trees.weight)}. The likeliest come first.`),
        show === "tree"
          ? new TreeFigure(trees.tree, { folded, zoom, onChange, onRule: lightRule }).element
          : derivation(trees.tree, show, store.state.collapse),
      ];
    },
  };
}

function describeCount({ count, weight }: Trees, isAlone: boolean): string {
  if (count === "1") return "The only tree";
  const all = count === "" ? "more trees than were counted in time" : treeCount(count);
  const cycles = count === "infinite" && weight === undefined ? "; those with a cycle are left out" : "";
  return `${isAlone ? "One of" : "of"} ${all}${cycles}`;
}
