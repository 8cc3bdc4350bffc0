// Says why a cell of the CYK table holds what it does.

import type { Cell, Table } from "../engine/protocol";
import { type Content, html, joined, replace } from "../ui/dom";
import { ruleLine, sign, symbol } from "../ui/rules";

/** A long list shows so many, until the user asks for all. */
const mostSymbols = 8;
const mostRules = 6;

function abridged(items: Content[], most: number, separator?: () => Content): Content {
  const list = (some: Content[]): Content => (separator ? joined(some, separator) : some);
  if (items.length <= most + 1) return list(items);
  const rest = html("span", { class: "rest" });
  const showAll = (): void => {
    replace(rest, list(items.slice(most)));
    rest.tabIndex = -1;
    rest.focus();
  };
  rest.append(html("button", { type: "button", class: "more", click: showAll }, `${items.length - most} more`));
  return list([...items.slice(0, most), rest]);
}

/** The place of a span in `table.cells`, which has each length in turn. */
export function indexOf(table: Table, start: number, length: number): number {
  const shorter = length - 1;
  return shorter * table.tokens.length - (shorter * (shorter - 1)) / 2 + start;
}

/** As `cyk table --steps` names it: by its first and last token, from 1. */
export function nameOf({ start, length }: Cell): string {
  return `T[${start + 1},${start + length}]`;
}

/** The two cells that a split joins. `split` is the length of the left one. */
export function pairOf(table: Table, { start, length }: Cell, split: number): [number, number] {
  return [indexOf(table, start, split), indexOf(table, start + split, length - split)];
}

function setOf({ symbols }: Cell): Content {
  if (symbols.length === 0) return sign("∅");
  return [sign("{"), abridged(symbols.map(symbol), mostSymbols, () => sign(", ")), sign("}")];
}

function rulesOf(table: Table, cell: Cell, split: number): HTMLElement {
  const rules = cell.reasons.flatMap(([at, rule]) => (at === split ? (table.rules[rule] ?? []) : []));
  const none = html("span", { class: "aside" }, "no rule");
  return html("div", { class: "fits" }, rules.length > 0 ? abridged(rules.map(ruleLine), mostRules) : none);
}

/** `onSplit` is told the split that the user points at, if any. */
export function explainCell(table: Table, cell: Cell, onSplit: (split?: number) => void): Content {
  const tokens = table.tokens.slice(cell.start, cell.start + cell.length);
  const span = joined(
    tokens.map((text) => symbol({ text, terminal: true })),
    () => " ",
  );
  const heading = [
    html("h3", { class: "formula" }, nameOf(cell), sign(" = "), setOf(cell)),
    html("p", { class: "span" }, html("span", { class: "aside" }, "for "), span),
  ];
  if (cell.length === 1) return [heading, rulesOf(table, cell, 0)];
  const splits = tokens.slice(1).map((_, i) => {
    const split = i + 1;
    const [left, right] = pairOf(table, cell, split).map((index) => table.cells[index]);
    const fits = cell.reasons.some(([at]) => at === split);
    const point = (): void => onSplit(split);
    const leave = (): void => onSplit();
    const part = (side: string, of?: Cell): Content =>
      of && html("span", { class: `part ${side}` }, html("small", {}, nameOf(of)), " ", html("span", {}, setOf(of)));
    return html(
      "li",
      {
        class: fits ? "fitting" : "",
        tabindex: 0,
        pointerenter: point,
        focus: point,
        pointerleave: leave,
        blur: leave,
      },
      html("span", { class: "number" }, String(split)),
      html("div", { class: "pair" }, part("left", left), " ", part("right", right)),
      rulesOf(table, cell, split),
    );
  });
  return [heading, html("ol", { class: "splits", "aria-label": "The ways to split the span" }, splits)];
}
