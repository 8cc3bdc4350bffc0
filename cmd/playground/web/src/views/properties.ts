// What `cyk info` says: the language, the normal forms, the parser classes and tables, FIRST and FOLLOW.

import type { CitedRule, Conflict, ParserClass, Properties } from "../engine/protocol";
import { badge } from "../ui/banner";
import { segments } from "../ui/controls";
import { type Content, html, joined, scroller, titledTable } from "../ui/dom";
import { sign, symbol } from "../ui/rules";
import { clip, plural } from "../ui/words";
import { leftOut, parts, withArrow } from "../ui/working";
import type { Page, View } from "./view";

const classNames: Record<ParserClass, string> = {
  ll1: "LL(1)",
  lr0: "LR(0)",
  slr1: "SLR(1)",
  lalr1: "LALR(1)",
  lr1: "LR(1)",
};

const mostRows = 100;
const mostMembers = 24;

export function propertiesView({ store }: Page): View {
  return {
    title: "Properties",
    controls: segments(store, "parser", "The summary, or the table of a parser", { "": "Summary", ...classNames }),
    topic: ({ parser }) => ({ kind: "properties", parser }),
    show: ({ properties, document }) => {
      if (!properties) return document && parts(document.parts);
      const summary = html("section", {}, html("h3", {}, "The grammar"), facts(properties));
      return [html("div", { class: "columns" }, summary, classes(properties)), lookahead(properties)];
    },
  };
}

function symbols(names: string[], terminal = false): Content {
  const shown: Content[] = names.slice(0, mostMembers).map((name) => symbol({ text: spell(name, terminal), terminal }));
  if (names.length > mostMembers) shown.push(sign(`and ${names.length - mostMembers} more`));
  return joined(shown, () => " ");
}

/** A terminal that is blank or a control character would not be seen. */
function spell(name: string, terminal: boolean): string {
  return clip(terminal && /^\s|\s$|\p{C}/u.test(name) ? JSON.stringify(name) : name, 40);
}

function cite({ rule, line }: CitedRule): Content {
  return [
    html("code", {}, withArrow(clip(rule ?? "", 200))),
    line ? html("span", { class: "aside" }, ` (line ${line})`) : "",
  ];
}

function shortestWord({ shortest_word: word }: Properties): Content {
  if (!word) return "none";
  const length = (word.at_least ? "at least " : "") + plural(word.length, "token");
  if (word.text === null) return length;
  return word.length === 0 ? html("code", {}, "ε") : [html("code", {}, clip(word.text, 200)), ` (${length})`];
}

function facts(properties: Properties): HTMLElement {
  const inForm = (violation: CitedRule | null): Content =>
    violation ? [badge("no", "no"), " ", cite(violation)] : badge("yes", "yes");
  const listed = (names: string[]): Content =>
    names.length > 0 ? symbols(names) : html("span", { class: "aside" }, "none");
  const rows: [string, Content][] = [
    ["Language", properties.language],
    ["Shortest word", shortestWord(properties)],
    ["Chomsky normal form", inForm(properties.cnf_violation)],
    ["Greibach normal form", inForm(properties.gnf_violation)],
    ["Nullable", listed(properties.nullable)],
    ["Left-recursive", listed(properties.left_recursive)],
    ["In a cycle", listed(properties.cycles.flat())],
    ["Without rules", listed(properties.undefined)],
    ["Unreachable", listed(properties.unreachable)],
    ["Non-generating", listed(properties.non_generating)],
  ];
  return html("dl", { class: "facts" }, ...rows.map(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));
}

function classes({ classes, conflicts }: Properties): HTMLElement {
  const tiles = Object.entries(classNames).map(([key, name]) => {
    const holds = classes[key as ParserClass];
    const verdict = holds ? badge("yes", "yes") : badge("no", "no");
    return html("li", {}, html("b", {}, name), " ", holds === null ? badge("open", "unknown") : verdict);
  });
  const heading = html("h3", {}, "Deterministic parsers");
  return html("section", {}, heading, html("ul", { class: "classes" }, tiles), conflicts.map(drawConflict));
}

function drawConflict(conflict: Conflict): HTMLElement {
  const { prefix, text, next, actions } = conflict;
  const code = (content: string): HTMLElement => html("code", {}, clip(content, 200));
  const after = prefix.length > 0 ? ["after ", code(prefix.join(" "))] : "at the start";
  const where = [
    conflict.unreachable ? "in rules that the start symbol does not reach" : after,
    text ? [", as in ", code(text)] : "",
    next ? [", when ", next === "$" ? "the input ends" : [code(next), " comes next"]] : "",
  ];
  const moves = actions.map((action) =>
    html("li", {}, html("b", {}, action.move), " ", action.part && `a ${action.part} of `, cite(action)),
  );
  const what = actions.length > 1 ? "has a choice" : "never ends";
  const heading = html("p", {}, `An ${classNames[conflict.class]} parser ${what} `, where, ":");
  return html("div", { class: "conflict" }, heading, html("ul", {}, moves));
}

function lookahead({ nonterminals, first, follow, nullable, can_end }: Properties): HTMLElement {
  const [firsts, follows] = [new Map(Object.entries(first)), new Map(Object.entries(follow))];
  const set = (terminals: string[] = [], extra: string | false): HTMLElement =>
    html("td", {}, symbols(terminals, true), extra ? ` ${extra}` : terminals.length === 0 && sign("∅"));
  const rows = nonterminals
    .slice(0, mostRows)
    .map((name) =>
      html(
        "tr",
        {},
        html("th", { scope: "row" }, symbols([name])),
        set(firsts.get(name), nullable.includes(name) && "ε"),
        set(follows.get(name), can_end.includes(name) && "$"),
      ),
    );
  const table = titledTable("sets", ["Nonterminal", "FIRST", "FOLLOW"], rows);
  const key = html("p", { class: "aside" }, "ε: it can derive the empty word. $: the input can end after it.");
  const heading = html("h3", {}, "FIRST and FOLLOW");
  return html(
    "section",
    {},
    heading,
    scroller("FIRST and FOLLOW", table),
    leftOut(nonterminals.length - rows.length, "row"),
    key,
  );
}
