import type { Cell, Table } from "../engine/protocol";
import type { State } from "../state/state";
import { type Content, html, reveal } from "../ui/dom";
import { clip } from "../ui/words";
import { indexOf, nameOf, pairOf } from "./table-cell";

/** With more tokens than this, or a cell of more characters, each shows only how many symbols it has. */
const mostSpelledTokens = 20;
const mostCharacters = 36;
const mostSymbols = 6;
/** In small cells, the numbers of more splits than this would hide the table. */
const mostNumbered = 4;
const longestName = 14;

/** The cells of a CYK table above its tokens. Choosing one marks its span, and the pairs that made it. */
export class Triangle {
  readonly element: HTMLElement;
  readonly caption = html(
    "p",
    { class: "aside" },
    "A number counts the symbols in its cell. Choose the cell to see them.",
  );
  readonly #grid: HTMLElement;
  readonly #cells: HTMLElement[];
  readonly #tokens: HTMLElement[];
  readonly #fits: State["cells"];
  #content?: State["cells"];
  #marked: HTMLElement[] = [];
  #filled = -1;
  #chosen = -1;

  constructor(
    private readonly table: Table,
    private readonly onChoose: (index: number) => void,
  ) {
    const size = table.tokens.length;
    this.#cells = table.cells.map((cell, index) => this.#drawCell(cell, index));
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
    this.#grid.classList.toggle(
      "long-tokens",
      table.tokens.some((text) => text.length > 2),
    );
    const isCrowded = ({ symbols }: Cell): boolean => symbols.map(({ text }) => text).join().length > mostCharacters;
    this.#fits = size > mostSpelledTokens || table.cells.some(isCrowded) ? "counts" : "symbols";
    this.#grid.style.setProperty("--size", String(size));
    this.#grid.addEventListener("keydown", (event) => this.#press(event));
    this.element = html("div", { class: "triangle-box" }, this.#grid);
  }

  /** The cells before `filled` have their symbols. `chosen` is -1 if there is none. */
  show(filled: number, chosen: number, { layout, cells }: State): void {
    const isFirst = this.#content === undefined;
    this.#setContent(cells || this.#fits);
    this.#grid.dataset.layout = layout;
    this.#grid.classList.toggle("complete", filled === this.#cells.length);
    if (filled !== this.#filled) {
      this.table.cells.forEach((cell, i) => {
        this.#cells[i]?.classList.toggle("unfilled", i >= filled);
        this.#cells[i]?.setAttribute("aria-label", `${i < filled ? describe(cell) : "not filled"}, in ${nameOf(cell)}`);
      });
    }
    this.#filled = filled;
    this.#cells[this.#chosen]?.removeAttribute("aria-selected");
    this.#chosen = chosen;
    this.showSplit();
    const cell = this.#cells[chosen];
    this.#grid.setAttribute("aria-activedescendant", cell?.id ?? "");
    cell?.setAttribute("aria-selected", "true");
    if (cell)
      requestAnimationFrame(() =>
        reveal(this.element, cell, isFirst ? (this.element.clientWidth - cell.offsetWidth) / 2 : undefined),
      );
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
    this.#grid.classList.toggle("many-splits", splits.size > mostNumbered);
    const [single] = splits.size === 1 ? splits : [];
    for (let i = 0; i < cell.length; i++) {
      const side = i < (single ?? 0) ? "left" : "right";
      mark(this.#tokens[cell.start + i], single ? side : "span");
    }
  }

  #drawCell(cell: Cell, index: number): HTMLElement {
    const attributes = { id: `cell-${index}`, class: cell.symbols.length > 0 ? "cell" : "cell none", role: "gridcell" };
    const element = html("div", { ...attributes, click: () => this.onChoose(index) });
    return place(element, cell.start, cell.length, this.table.tokens.length - cell.length + 1);
  }

  #setContent(content: State["cells"]): void {
    if (content === this.#content) return;
    this.#content = content;
    this.caption.hidden = content !== "counts";
    this.#grid.classList.toggle("counts", content === "counts");
    this.table.cells.forEach((cell, i) => {
      const shown = cell.symbols.length === 0 ? "∅" : content === "counts" ? countOf(cell) : namesOf(cell);
      this.#cells[i]?.replaceChildren(html("span", { class: "symbols" }, shown));
    });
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

function countOf({ symbols }: Cell): Content {
  const letter = /^\p{L}$/u.exec(symbols.map(({ text }) => text).join())?.[0];
  return html(symbols.some((symbol) => symbol.inTree) ? "u" : "span", {}, letter ?? String(symbols.length));
}

/** For a screen reader. */
function describe({ symbols }: Cell): string {
  if (symbols.length > mostSymbols) return `${symbols.length} symbols`;
  return symbols.map(({ text, inTree }) => (inTree ? `${text} (of the tree)` : text)).join(", ") || "no symbol";
}

/** The symbols of the tree are never among those that are left out. */
function namesOf({ symbols }: Cell): Content {
  const leftOut = symbols.length > mostSymbols ? symbols.filter((symbol) => !symbol.inTree).slice(mostSymbols - 2) : [];
  const shown = symbols.filter((symbol) => !leftOut.includes(symbol));
  const names = shown.map(({ text, inTree }) => html(inTree ? "u" : "bdi", {}, clip(text, longestName)));
  return [names, leftOut.length > 0 && html("small", {}, `+${leftOut.length}`)];
}

/** Gives the style sheet what it needs to place an element in either layout. */
function place(element: HTMLElement, start: number, length: number, row: number): HTMLElement {
  element.style.setProperty("--column", String(2 * start + 1));
  element.style.setProperty("--shift", String(length - 1));
  element.style.gridRow = String(row);
  return element;
}
