// Rules and symbols. A terminal is in a box, so that it needs no quotes.

import type { GrammarSymbol, Rule } from "../engine/protocol";
import { type Content, html, joined } from "./dom";

export function symbol({ text, terminal }: GrammarSymbol): HTMLElement {
  return html("bdi", { class: terminal ? "terminal" : "nonterminal" }, text);
}

export function sign(text: string): HTMLElement {
  return html("span", { class: "sign" }, text);
}

function body(rule: Rule): Content {
  return rule.body.length === 0 ? "ε" : joined(rule.body.map(symbol), () => " ");
}

export function ruleLine(rule: Rule): HTMLElement {
  return html("span", { class: "rule" }, symbol(rule.head), sign(" → "), body(rule));
}

/** Lists rules, with the neighbours that have one head on one line. The marked ones stand out. */
export function ruleList(rules: Rule[], marked = new Set<number>()): HTMLElement {
  const heads: { head: GrammarSymbol; bodies: HTMLElement[] }[] = [];
  rules.forEach((rule, i) => {
    if (heads.at(-1)?.head.text !== rule.head.text) heads.push({ head: rule.head, bodies: [] });
    heads.at(-1)?.bodies.push(html(marked.has(i) ? "mark" : "span", { class: "body" }, body(rule)));
  });
  const lines = heads.map(({ head, bodies }) =>
    html(
      "li",
      {},
      symbol(head),
      sign(" → "),
      joined(bodies, () => sign(" | ")),
    ),
  );
  return html("ul", { class: "rules" }, lines);
}
