// A tree as a derivation: each sentential form, with the nonterminal that is replaced next, and by which rule.

import type { Tree } from "../engine/protocol";
import { type Content, html, joined, scroller, titledTable } from "../ui/dom";
import { sign, symbol } from "../ui/rules";
import { leftOut, withArrow } from "../ui/working";

/** A derivation is quadratic in its tree. */
const mostSymbols = 5_000;

export function derivation(tree: Tree, side: "leftmost" | "rightmost", isCollapsed: boolean): Content {
  const children = tree.nodes.map((): number[] => []);
  tree.nodes.forEach(({ parent }, id) => children[parent]?.push(id));
  const isOpen = (id: number): boolean => !tree.nodes[id]?.leaf;
  const rows: HTMLElement[] = [];
  let form = [0];
  for (let room = mostSymbols; room >= form.length; room -= form.length + 1) {
    const next = side === "leftmost" ? form.findIndex(isOpen) : form.findLastIndex(isOpen);
    const symbols = form.map((id, i) => {
      const shown = symbol({ text: tree.nodes[id]?.label ?? "", terminal: !isOpen(id) });
      return i === next ? html("mark", {}, shown) : shown;
    });
    const expanded = form[next] ?? -1;
    const rule = tree.rules[tree.nodes[expanded]?.rule ?? -1];
    const text = form.length > 0 ? joined(symbols, () => " ") : "ε";
    const step = html("td", { class: "form" }, sign(rows.length > 0 ? "⇒ " : ""), text);
    rows.push(html("tr", {}, step, html("td", { class: "sign" }, rule && withArrow(rule.text))));
    if (next < 0) break;
    form = [...form.slice(0, next), ...(children[expanded] ?? []), ...form.slice(next + 1)];
  }
  const ruleTitle = isCollapsed ? "Rule, before chains are collapsed" : "Rule for the marked symbol";
  const table = titledTable("derivation rules", ["Sentential form", ruleTitle], rows);
  const steps = 1 + tree.nodes.filter((node) => !node.leaf).length;
  return [scroller(`The ${side} derivation`, table), leftOut(steps - rows.length, "step")];
}
