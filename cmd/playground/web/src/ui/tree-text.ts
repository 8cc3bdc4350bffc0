import type { Tree, TreeNode } from "../engine/protocol";
import { html, reveal, scroller } from "./dom";

/** The input above its tree. A node's span is marked in it, and a token in it leads to its leaf. */
export class TreeText {
  readonly element: HTMLElement;
  readonly #tokens: { node: TreeNode; element: HTMLElement }[] = [];

  constructor(tree: Tree, onPick: (id: number) => void) {
    const text = html("pre", {}, tree.input === "" && html("span", { class: "aside" }, "ε (the empty word)"));
    let end = 0;
    tree.nodes.forEach((node, id) => {
      if (!node.leaf || node.end <= node.start || node.start < end) return;
      const element = html("span", { class: "token", click: () => onPick(id) }, tree.input.slice(node.start, node.end));
      if (node.start > end) text.append(tree.input.slice(end, node.start));
      text.append(element);
      this.#tokens.push({ node, element });
      end = node.end;
    });
    text.append(tree.input.slice(end));
    this.element = scroller("The input", text);
    this.element.classList.add("tree-text");
  }

  mark({ start, end }: TreeNode): void {
    let first: HTMLElement | undefined;
    for (const { node, element } of this.#tokens) {
      const isInside = start <= node.start && node.end <= end;
      element.classList.toggle("marked", isInside);
      if (isInside) first ??= element;
    }
    if (first) reveal(this.element, first);
  }
}
