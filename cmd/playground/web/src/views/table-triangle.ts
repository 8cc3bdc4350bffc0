import type { Cell, Table } from "../engine/protocol";
import type { State } from "../state/state";
import { html, reveal } from "../ui/dom";
import { indexOf, nameOf, pairOf } from "./table-cell";

/** With more tokens than this, a cell shows only how many symbols it has. */
const mostSpelledTokens = 20;
const mostSymbols = 6;

/** The cells of a CYK table above its tokens. Choosing one marks its span, and the pairs that made it. */
export class Triangle {
  readonly element: HTMLElement;
  readonly #grid: HTMLElement;
  readonly #cells: HTMLElement[];
  readonly #tokens: HTMLElement[];
  #marked: HTMLElement[] = [];
  #filled = -1;
  #chosen = -1;

  constructor(
    private readonly table: Table,
    private readonly onChoose: (index: number) => void,
  ) {
    const size = table.tokens.length;
    this.#cells = table.cells.map((cell, index) => this.#drawCell(cell, index, size <= mostSpelledTokens));
    this.#tokens = table.tokens.map((text, start) => {
      const token = html("div", { class: "token", role: "columnheader", title: text }, html("bdi", {}, text));
      token.append(html("small", {}, String(start + 1)));
      return place(token, start, 1, size + 1);
    });
    const rows: HTMLElement[] = [];
    for (let length = size; length >= 1; length--) {
      const first = indexOf(table, 0, length);
      rows.push(html("div", { role: "row" }, this.#cells.slice(first, first + size - length + 1)));
    }
    const label = "CYK table. Arrows move between the cells.";
    this.#grid = html("div", { class: "triangle", role: "grid", tabindex: 0, "aria-label": label }, rows);
    this.#grid.append(html("div", { role: "row" }, this.#tokens));
    this.#grid.classList.toggle("counts", size > mostSpelledTokens);
    this.#grid.style.setProperty("--size", String(size));
    this.#grid.addEventListener("keydown", (event) => this.#press(event));
    this.element = html("div", { class: "triangle-box" }, this.#grid);
  }

  /** The cells before `filled` have their symbols. `chosen` is -1 if there is none. */
  show(filled: number, chosen: number, layout: State["layout"]): void {
    this.#grid.dataset.layout = layout;
    this.#grid.classList.toggle("complete", filled === this.#cells.length);
    if (filled !== this.#filled) this.#cells.forEach((cell, i) => cell.classList.toggle("unfilled", i >= filled));
    this.#filled = filled;
    this.#cells[this.#chosen]?.removeAttribute("aria-selected");
    this.#chosen = chosen;
    this.showSplit();
    const cell = this.#cells[chosen];
    this.#grid.setAttribute("aria-activedescendant", cell?.id ?? "");
    cell?.setAttribute("aria-selected", "true");
    if (cell) requestAnimationFrame(() => reveal(this.element, cell));
  }

  /** Marks the pair of one split, or without one those of all the splits that a rule fits. */
  showSplit(only?: number): void {
    for (const element of this.#marked) {
      delete element.dataset.part;
      delete element.dataset.split;
    }
    this.#marked = [];
    const cell = this.table.cells[this.#chosen];
    if (!cell) return;
    const mark = (element: HTMLElement | undefined, part: string, split?: number): void => {
      if (!element) return;
      element.dataset.part = part;
      if (split) element.dataset.split = String(split);
      this.#marked.push(element);
    };
    const splits = new Set(only ? [only] : cell.reasons.map(([split]) => split).filter((split) => split > 0));
    for (const split of splits) {
      const [left, right] = pairOf(this.table, cell, split);
      mark(this.#cells[left], "left", split);
      mark(this.#cells[right], "right", split);
    }
    const [single] = splits.size === 1 ? splits : [];
    for (let i = 0; i < cell.length; i++) {
      const side = i < (single ?? 0) ? "left" : "right";
      mark(this.#tokens[cell.start + i], single ? side : "span");
    }
  }

  #drawCell(cell: Cell, index: number, spelled: boolean): HTMLElement {
    const { symbols } = cell;
    // The symbols of the tree are never among those that are left out.
    const others = symbols
      .filter((symbol) => !symbol.inTree)
      .slice(symbols.length > mostSymbols ? mostSymbols - 2 : Infinity);
    const shown = symbols.filter((symbol) => !others.includes(symbol));
    const names = spelled
      ? [
          shown.map(({ text, inTree }) => html(inTree ? "u" : "bdi", {}, text)),
          others.length > 0 && html("small", {}, `+${others.length}`),
        ]
      : html(symbols.some((symbol) => symbol.inTree) ? "u" : "span", {}, String(symbols.length));
    const element = html(
      "div",
      {
        id: `cell-${index}`,
        class: symbols.length > 0 ? "cell" : "cell none",
        role: "gridcell",
        click: () => this.onChoose(index),
      },
      html("span", { class: "unseen" }, `${nameOf(cell)}: `),
      html("span", { class: "symbols" }, symbols.length > 0 ? names : "∅"),
    );
    return place(element, cell.start, cell.length, this.table.tokens.length - cell.length + 1);
  }

  #press(event: KeyboardEvent): void {
    const { start, length } = this.table.cells[this.#chosen] ?? { start: -1, length: 1 };
    const size = this.table.tokens.length;
    const moves: Record<string, [start: number, length: number]> = {
      ArrowLeft: [start - 1, length],
      ArrowRight: [start + 1, length],
      ArrowUp: [start, length + 1],
      ArrowDown: [start, length - 1],
      Home: [0, length],
      End: [size, length],
    };
    const to = moves[event.key];
    if (!to || event.altKey) return;
    event.preventDefault();
    const newLength = Math.min(Math.max(to[1], 1), size);
    this.onChoose(indexOf(this.table, Math.min(Math.max(to[0], 0), size - newLength), newLength));
  }
}

/** Gives the style sheet what it needs to place an element in either layout. */
function place(element: HTMLElement, start: number, length: number, row: number): HTMLElement {
  element.style.setProperty("--column", String(2 * start + 1));
  element.style.setProperty("--shift", String(length - 1));
  element.style.gridRow = String(row);
  return element;
}
