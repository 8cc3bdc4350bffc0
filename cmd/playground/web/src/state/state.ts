// All that the user has set. The names are those in a link, which later releases must still open.

import type { Companion, Source } from "../engine/protocol";

/** A text area gets sluggish past this many characters. */
export const maxText = 1_000_000;
export const maxInput = 100_000;
export const maxInputs = 100;
export const maxFiles = 20;

// prettier-ignore
const notations = [
  "", "textbook", "cfg", "nltk", "abnf", "ebnf", "gbnf", "yacc", "antlr", "lark", "treebank", "jflap", "json",
  "latex", "automaton", "regex", "kleene",
] as const;

export const choices = {
  view: ["table", "tree", "forms", "automata", "properties", "words", "pumping", "ambiguity", "compare"],
  notation: notations,
  otherNotation: notations,
  parser: ["", "ll1", "lr0", "slr1", "lalr1", "lr1"],
  tokens: ["", "words", "chars", "bytes", "lex", "context", "split", "tagged"],
  acceptBy: ["", "final", "empty"],
  order: ["classic", "compact"],
  layout: ["pyramid", "stairs"],
  cells: ["", "symbols", "counts"],
  show: ["tree", "leftmost", "rightmost"],
  goal: ["cnf", "gnf", "simplify", "left-recursion", "left-factor"],
  automaton: ["", "pushdown", "greibach", "nfa", "subsets", "minimal", "classes"],
  words: ["shortest", "random"],
} as const;

export type Choices = { -readonly [Key in keyof typeof choices]: (typeof choices)[Key][number] };

export interface State extends Choices {
  grammar: string;
  /** Of the grammar's file. A typed grammar has none. */
  name: string;
  file: Companion[];
  start: string;
  ignore: string;
  indent: string;
  ignorePrecedence: boolean;

  /** The test strings. There is always one. */
  input: string[];
  chosen: number;
  /** Whether a line of an input ends in CR LF, which a text area cannot hold. */
  crlf: boolean;

  /** How many cells of the table are filled, or null for all. */
  filled: number | null;
  /** The chosen cell in the order of filling, or null for the last that is filled. */
  cell: number | null;
  tree: number;
  collapse: boolean;
  /** The folded nodes in preorder, or null for as few as keep the tree small. */
  folded: number[] | null;
  /** In per cent, or null to fit. */
  zoom: number | null;
  /** Of a conversion, or null for all. */
  step: number | null;
  length: number;
  seed: number;
  seconds: number;
  other: string;
  otherName: string;
  otherStart: string;
}

export const blank: State = {
  grammar: "",
  name: "",
  file: [],
  notation: "",
  start: "",
  tokens: "",
  ignore: "",
  indent: "",
  acceptBy: "",
  ignorePrecedence: false,
  input: [""],
  chosen: 0,
  crlf: false,
  view: "table",
  order: "classic",
  layout: "pyramid",
  cells: "",
  show: "tree",
  collapse: false,
  goal: "cnf",
  automaton: "",
  words: "shortest",
  length: 0,
  seed: 0,
  seconds: 2,
  other: "",
  otherName: "",
  otherNotation: "",
  otherStart: "",
  parser: "",
  filled: null,
  cell: null,
  tree: 1,
  folded: null,
  zoom: null,
  step: null,
};

/** How a grammar is read, apart from its files. */
export function settingsOf(state: State): Pick<State, keyof Omit<Source, "name" | "text" | "companions">> {
  const { notation, start, tokens, ignore, indent, acceptBy, ignorePrecedence } = state;
  return { notation, start, tokens, ignore, indent, acceptBy, ignorePrecedence };
}

/** The settings that belong to one grammar, as they are for a new one. */
export function newGrammar(grammar: string, name = "", file: Companion[] = []): Partial<State> {
  return { ...settingsOf(blank), grammar, name, file, automaton: blank.automaton };
}

export function sourceOf(state: State): Source {
  return { ...settingsOf(state), name: state.name, text: state.grammar, companions: state.file };
}

/** How many fields of two objects differ. Most are the very same, and so cost nothing however long they are. */
export function differences<Fields extends object>(a: Fields, b: Fields): number {
  const differs = (key: keyof Fields): boolean =>
    a[key] !== b[key] && JSON.stringify(a[key]) !== JSON.stringify(b[key]);
  return (Object.keys(a) as (keyof Fields)[]).filter(differs).length;
}

function withLineEnds(text: string, { crlf }: State): string {
  return crlf ? text.replace(/\r?\n/g, "\r\n") : text;
}

export function inputsOf(state: State): string[] {
  return state.input.map((text) => withLineEnds(text, state));
}

export function chosenInput(state: State): string {
  return withLineEnds(state.input[state.chosen] ?? "", state);
}

/** Whether some texts would lose their line ends at the first edit, without the setting. */
export function needCRLF(texts: string[]): boolean {
  return texts.some((text) => text.includes("\r\n")) && !texts.some((text) => /(?<!\r)\n/.test(text));
}
