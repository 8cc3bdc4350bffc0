import type { Tree } from "../engine/protocol";
import { button } from "./controls";
import { html, replace, reveal, svg } from "./dom";
import { childCounts, firstFolds, layOut, type Layout, nodeHeight, type Placed, rowHeight } from "./tree-layout";
import { TreeText } from "./tree-text";
import { clip } from "./words";
import { withArrow } from "./working";
import { stepFactor, Zoom } from "./zoom";

export interface FigureOptions {
  folded?: number[] | null;
  zoom?: number | null;
  selected?: number;
  onChange?: (change: { folded: number[] } | { zoom: number | null }) => void;
  /** Is told the grammar's line of the node that the user points at. */
  onRule?: (line: number | undefined) => void;
}

const ruler = new OffscreenCanvas(1, 1).getContext("2d");
const captionScale = 11 / 14;
let figures = 0;

function widthOf(text: string): number {
  return text && ruler ? ruler.measureText(text).width : 0;
}

/** Lines that slant further than this would run together, so they are drawn as a comb. */
const widestSlant = 260;

function edgesBelow({ x, y, children }: Placed): string {
  const [top, bottom] = [y + nodeHeight / 2, y + rowHeight - nodeHeight / 2];
  if (children.every((child) => Math.abs(child.x - x) <= widestSlant)) {
    return children.map((child) => `M${x} ${top}L${child.x} ${bottom}`).join("");
  }
  const middle = (top + bottom) / 2;
  const teeth = children.map((child) => `M${child.x} ${middle}V${bottom}`).join("");
  return `M${x} ${top}V${middle}M${children.at(0)?.x ?? x} ${middle}H${children.at(-1)?.x ?? x}${teeth}`;
}

/** A parse tree that can be zoomed, folded and walked by keyboard, below its input. */
export class TreeFigure {
  readonly element: HTMLElement;
  readonly #idPrefix = `tree${++figures}-`;
  readonly #drawing = svg("svg", { role: "none" });
  readonly #box: HTMLElement;
  readonly #status = html("p", { class: "tree-status" });
  readonly #text: TreeText;
  readonly #zoom: Zoom;
  readonly #childCounts: number[];
  #folded: Set<number>;
  #layout?: Layout;
  #selected = 0;

  constructor(
    private readonly tree: Tree,
    private readonly options: FigureOptions,
  ) {
    if (ruler) ruler.font = `600 14px ${getComputedStyle(document.body).getPropertyValue("--mono")}`;
    this.#childCounts = childCounts(tree);
    this.#folded = new Set(
      (options.folded ?? firstFolds(tree, this.#childCounts)).filter((id) => this.#childCounts[id]),
    );
    this.#text = new TreeText(tree, (id) => this.#pick(id));
    const label = "Parse tree. Arrows move, Enter folds, plus and minus zoom.";
    this.#box = html("div", { class: "tree-box", role: "tree", tabindex: 0, "aria-label": label }, this.#drawing);
    this.#box.addEventListener("keydown", (event) => this.#press(event));
    this.#zoom = new Zoom(this.#box, this.#drawing, options.zoom ?? null, (zoom) => options.onChange?.({ zoom }));
    const tools = html(
      "div",
      { class: "tools" },
      button("Unfold all", () => this.#fold(new Set())),
      this.#zoom.controls,
    );
    const foot = html("div", { class: "tree-foot" }, this.#status, tools);
    this.element = html("div", { class: "tree" }, this.#text.element, this.#box, foot);
    this.#selected = options.selected ?? 0;
    this.#draw();
    // The figure is not yet in the page. Once it is, the selected node goes to the middle.
    queueMicrotask(() => {
      this.#zoom.apply();
      this.#reveal(this.#box.clientWidth / 2);
    });
  }

  #caption(id: number): string {
    const node = this.tree.nodes[id];
    if (!node || !this.#folded.has(id)) return clip(node?.name ?? "", 16);
    return clip(this.#spanOf(id), 16);
  }

  #spanOf(id: number): string {
    const { start = 0, end = 0 } = this.tree.nodes[id] ?? {};
    return this.tree.input.slice(start, Math.min(end, start + 200)).replace(/\s+/g, " ") || "ε";
  }

  #draw(): void {
    const layout = layOut(this.tree, this.#folded, (id) => [
      widthOf(this.tree.nodes[id]?.label ?? ""),
      widthOf(this.#caption(id)) * captionScale,
    ]);
    this.#layout = layout;
    const nodes = [...layout.nodes.values()];
    const edges = nodes.map(edgesBelow);
    const items = nodes.map((placed) => this.#drawNode(placed));
    replace(this.#drawing, svg("path", { class: "edge", d: edges.join("") }), items);
    this.#zoom.resize(layout.width, layout.height);
    // Folding may have hidden the selected node.
    while (!layout.nodes.has(this.#selected)) this.#selected = this.tree.nodes[this.#selected]?.parent ?? 0;
    this.#select(this.#selected);
  }

  #drawNode({ id, node, x, y, width, depth }: Placed): SVGElement {
    const half = nodeHeight / 2;
    const canFold = Boolean(this.#childCounts[id]);
    const isFolded = this.#folded.has(id);
    const isEmpty = !node.leaf && !canFold;
    const base = rowHeight - half;
    const handle = { class: "handle", transform: `translate(${width / 2} ${half - 2})`, click: () => this.#toggle(id) };
    return svg(
      "g",
      {
        id: this.#idPrefix + String(id),
        class: node.leaf ? "node leaf" : "node",
        transform: `translate(${x} ${y})`,
        role: "treeitem",
        "aria-level": depth + 1,
        "aria-expanded": canFold && String(!isFolded),
        "aria-label": node.leaf
          ? `${node.label} ${node.name ?? ""} token`
          : `${node.label} ${clip(this.#spanOf(id), 40)}`,
        click: () => this.#pick(id),
        dblclick: () => this.#toggle(id),
        pointerenter: () => this.#point(id, true),
        pointerleave: () => this.#point(this.#selected, false),
      },
      isFolded && svg("path", { class: "fold", d: `M0 ${half}L-14 ${base}H14z` }),
      isEmpty && svg("path", { class: "edge", d: `M0 ${half}V${base}` }),
      isEmpty && node.start === node.end && svg("text", { class: "empty", y: rowHeight }, "ε"),
      svg("rect", { x: -width / 2, y: -half, width, height: nodeHeight, rx: node.leaf ? 4 : half }),
      svg("text", { class: "label" }, node.label),
      this.#caption(id) !== "" &&
        svg("text", { class: "caption", y: (isFolded ? base : half) + 11 }, this.#caption(id)),
      canFold && svg("g", handle, svg("circle", { r: 8 }), svg("path", { d: isFolded ? "M-4 0h8M0 -4v8" : "M-4 0h8" })),
    );
  }

  #itemOf(id: number): Element | null {
    return this.#drawing.querySelector(`#${this.#idPrefix}${id}`);
  }

  /** Shows a node's span and its rule, and perhaps that rule's line in the grammar. */
  #point(id: number, inGrammar: boolean): void {
    const node = this.tree.nodes[id];
    if (!node) return;
    this.#text.mark(node);
    const rule = this.tree.rules[node.rule];
    const what = node.leaf ? `the token ${node.label}${node.name ? `, a ${node.name}` : ""}` : node.label;
    replace(this.#status, html("code", {}, rule ? withArrow(rule.text) : what), rule?.line ? ` line ${rule.line}` : "");
    this.options.onRule?.(inGrammar ? rule?.line : undefined);
  }

  #select(id: number): void {
    this.#itemOf(this.#selected)?.removeAttribute("aria-selected");
    this.#selected = id;
    this.#itemOf(id)?.setAttribute("aria-selected", "true");
    this.#box.setAttribute("aria-activedescendant", this.#idPrefix + String(id));
    this.#point(id, false);
  }

  /** Selects a node at the user's wish, and brings it into view. */
  #pick(id: number): void {
    if (!this.#layout?.nodes.has(id)) {
      const folded = new Set(this.#folded);
      for (let above = this.tree.nodes[id]; above; above = this.tree.nodes[above.parent]) folded.delete(above.parent);
      this.#fold(folded);
    }
    this.#select(id);
    this.#point(id, true);
    this.#reveal();
  }

  #reveal(sideMargin?: number): void {
    const item = this.#itemOf(this.#selected);
    if (item) reveal(this.#box, item, sideMargin);
  }

  #toggle(id: number): void {
    if (!this.#childCounts[id]) return;
    const folded = new Set(this.#folded);
    if (!folded.delete(id)) folded.add(id);
    this.#fold(folded);
    this.#pick(id);
  }

  #fold(folded: Set<number>): void {
    this.#folded = folded;
    this.#draw();
    this.options.onChange?.({ folded: [...folded] });
  }

  /** The arrows move as the tree is drawn: up, down, and along a level. */
  #press(event: KeyboardEvent): void {
    const here = this.#layout?.nodes.get(this.#selected);
    if (!here || event.ctrlKey || event.metaKey || event.altKey) return;
    const level = [...(this.#layout?.nodes.values() ?? [])].filter((placed) => placed.depth === here.depth);
    const go = (to: Placed | undefined): void => this.#pick((to ?? here).id);
    const actions: Record<string, () => void> = {
      ArrowUp: () => go(here.parent),
      ArrowDown: () => (this.#folded.has(here.id) ? this.#toggle(here.id) : go(here.children[0])),
      ArrowLeft: () => go(level[level.indexOf(here) - 1]),
      ArrowRight: () => go(level[level.indexOf(here) + 1]),
      Home: () => this.#pick(0),
      Enter: () => this.#toggle(here.id),
      " ": () => this.#toggle(here.id),
      "+": () => this.#zoom.by(stepFactor),
      "-": () => this.#zoom.by(1 / stepFactor),
    };
    const action = actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
