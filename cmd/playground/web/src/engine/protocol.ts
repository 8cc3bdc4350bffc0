// The questions and answers of the Go package internal/answer, which says what each field means.

export interface NamedText {
  name: string;
  text: string;
}

export const roles = ["import", "lexer", "lexicon"] as const;

export interface Companion extends NamedText {
  role: (typeof roles)[number];
}

export interface Source extends NamedText {
  companions: Companion[];
  notation: string;
  start: string;
  tokens: string;
  ignore: string;
  indent: string;
  acceptBy: string;
  ignorePrecedence: boolean;
}

export type Format = "svg" | "latex";

/** What a view asks, apart from the grammar. */
export type Topic =
  | { kind: "read" }
  | { kind: "properties"; parser: string }
  | { kind: "verdicts"; inputs: string[] }
  | { kind: "table"; input: string; classic: boolean; blank: boolean }
  | { kind: "tree"; input: string; tree: number; show: string; collapse: boolean }
  | { kind: "forms"; goal: string; classic: boolean }
  | { kind: "automata"; input: string; automaton: string }
  | { kind: "words"; random: boolean; length: number; seed: number }
  | { kind: "pumping"; input: string }
  | { kind: "ambiguity"; seconds: number }
  | { kind: "compare"; seconds: number; other: NamedText & { notation: string; start: string } };

export type GrammarQuestion = Topic & { grammar: Source; save?: Format; glance?: boolean };

export type Question = GrammarQuestion | { kind: "decode"; bytes: string };

export interface Answer {
  fault?: Fault;
  commands?: string[];
  files?: NamedText[];
  text?: string;
  note?: string;
  reading?: Reading;
  verdicts?: Verdict[];
  table?: Table;
  trees?: Trees;
  document?: Working;
  properties?: Properties;
  words?: Words;
  finding?: Finding;
}

export interface Fault {
  /** The last two are the page's own. */
  cause: "grammar" | "rejected" | "limit" | "rules" | "none" | "stopped" | "engine";
  message: string;
}

export interface Reading {
  error?: Remark;
  warnings?: Remark[];
  moreWarnings: number;
  notation: string;
  tokens: string;
  start: string;
  nonterminals: number;
  terminals: number;
  written: number;
  helpers: boolean;
  rules?: Rule[];
  moreRules: number;
}

export interface Remark {
  message: string;
  line: number;
  column: number;
  file: string;
}

export interface Rule {
  head: GrammarSymbol;
  body: GrammarSymbol[];
}

export interface GrammarSymbol {
  text: string;
  terminal?: boolean;
}

export interface Verdict {
  accepted: boolean;
  count?: string;
  rejection?: Rejection;
  fault?: string;
}

export interface Rejection {
  line: number;
  column: number;
  cause: string;
  hint?: string;
  before: string;
  found: string;
  after: string;
}

export interface Table {
  accepted: boolean;
  verdict: string;
  converted: boolean;
  tokens: string[];
  cells: Cell[];
  rules: Rule[];
  whole: boolean;
}

export interface Cell {
  start: number;
  length: number;
  symbols: { text: string; inTree?: boolean }[];
  reasons: [split: number, rule: number][];
}

export interface Trees {
  count: string;
  number: number;
  hasNext: boolean;
  weight?: string;
  tree: Tree;
}

export interface Tree {
  input: string;
  nodes: TreeNode[];
  rules: Record<number, WrittenRule>;
}

export interface WrittenRule {
  text: string;
  line?: number;
}

export interface TreeNode {
  label: string;
  name?: string;
  leaf?: boolean;
  parent: number;
  rule: number;
  start: number;
  end: number;
}

export interface Working {
  parts: Part[];
  picture?: string;
  notes?: string[];
  grammar?: string;
  automaton?: string;
  run?: Run;
}

export interface Part {
  kind: "heading" | "paragraph" | "label" | "block" | "table" | "verbatim";
  text: string;
  rows?: string[][];
}

export interface Run {
  accepted: boolean;
  lines: string[];
}

export type ParserClass = "ll1" | "lr0" | "slr1" | "lalr1" | "lr1";

/** The part of `cyk info --format json` that the page shows. */
export interface Properties {
  nonterminals: string[];
  cnf_violation: CitedRule | null;
  gnf_violation: CitedRule | null;
  classes: Record<ParserClass, boolean | null>;
  conflicts: Conflict[];
  language: "empty" | "finite" | "infinite";
  shortest_word: { length: number; at_least?: boolean; text: string | null } | null;
  nullable: string[];
  left_recursive: string[];
  undefined: string[];
  unreachable: string[];
  non_generating: string[];
  cycles: string[][];
  can_end: string[];
  first: Record<string, string[]>;
  follow: Record<string, string[]>;
}

export interface CitedRule {
  rule?: string;
  line?: number;
}

export interface Conflict {
  class: ParserClass;
  prefix: string[];
  text: string | null;
  next?: string;
  actions: (CitedRule & { move: string; part?: string })[];
  unreachable?: boolean;
}

export interface Words {
  words: { text: string | null; shown: string; length: number }[];
  more: boolean;
}

export interface Finding {
  summary: string;
  details?: string[];
  proved: boolean;
  witnesses?: { caption: string; tree: Tree; node: number; own: boolean }[];
}

/** What a worker is sent: first the program, and then each question as JSON. */
export type ToWorker = WebAssembly.Module | string;

/** An answer stays JSON, which the page reads faster than a copy of objects. */
export type FromWorker =
  | { event: "ready" }
  | { event: "progress"; done: number }
  | { event: "answer"; answer: string }
  | { event: "crash"; message: string };
