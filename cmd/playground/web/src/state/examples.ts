import { blank, type State } from "./state";

export interface Example {
  title: string;
  state: State;
}

function example(title: string, grammar: string[], input: string[], rest: Partial<State> = {}): Example {
  return { title, state: { ...blank, grammar: grammar.join("\n"), input, ...rest } };
}

export const firstExample = example(
  "The CYK algorithm",
  ["S → AB | BC", "A → BA | a", "B → CC | b", "C → AB | a"],
  ["baaba", "aab", "ab", "abc"],
);

export const examples: Record<string, Example[]> = {
  "From a course": [
    firstExample,
    example("aⁿbⁿ, to Chomsky normal form", ["S → aSb | ε"], ["aabb", "", "aab", "abab"], { view: "forms" }),
    example("Arithmetic", ["E → E+T | T", "T → T*F | F", "F → (E) | a"], ["a+a*a", "(a+a)*a", "a+*a"], {
      view: "tree",
    }),
    example("Ambiguous arithmetic", ["E → E+E | E*E | a"], ["a+a*a+a", "a*a", "a+"], { view: "tree" }),
    example(
      "The dangling else",
      ['S → "if" C "then" S', '  | "if" C "then" S "else" S', '  | "go"', 'C → "ok"'],
      ["if ok then go else go", "if ok go"],
      { view: "ambiguity" },
    ),
    example(
      "An LL(1) grammar",
      ["E  → T E'", "E' → + T E' | ε", "T  → F T'", "T' → * F T' | ε", "F  → ( E ) | id"],
      ["id + id * id", "id id"],
      { view: "properties" },
    ),
    example("Balanced brackets, two attempts", ["S → (S)S | ε"], ["(())()", "(()"], {
      view: "compare",
      other: "S → (S) | ()S | ε",
    }),
    example("Palindromes, pumped", ["P → aPa | bPb | a | b | ε"], ["abbabba", "abab"], { view: "pumping" }),
    example("A regular expression", ["/(a|b)*abb/"], ["ababb", "abba"], { view: "automata" }),
    example(
      "A pushdown automaton",
      [
        "start: p; accept: r",
        "δ(p, a, Z) = (p, AZ)",
        "δ(p, a, A) = (p, AA)",
        "δ(p, b, A) = (q, ε)",
        "δ(q, b, A) = (q, ε)",
        "δ(q, ε, Z) = (r, Z)",
      ],
      ["aabb", "aab"],
      { view: "automata" },
    ),
  ],
  "From an engineer": [
    example(
      "Version numbers, in ABNF",
      ['version = number 2("." number) [tag]', 'number  = "0" / %x31-39 *DIGIT', 'tag     = "-" 1*(ALPHA / DIGIT)'],
      ["1.20.3-rc1", "1.02.3", "1.2"],
      { name: "version.abnf", view: "tree", order: "compact" },
    ),
    example(
      "JSON, with token patterns",
      [
        '%token string /"([^"\\\\]|\\\\.)*"/',
        "%token number /-?\\d+(\\.\\d+)?/",
        "%ignore /\\s+/",
        "value  -> object | array | string",
        '        | number | "true" | "false"',
        '        | "null"',
        'object -> "{" (pair ("," pair)*)? "}"',
        'pair   -> string ":" value',
        'array  -> "[" (value ("," value)*)? "]"',
      ],
      ['{"sizes": [1, 2.5], "ok": true}', "[1, 2,]"],
      { view: "tree", order: "compact" },
    ),
    example(
      "Statements, in ANTLR",
      [
        "grammar Calc;",
        "prog : stat+ EOF ;",
        "stat : ID '=' expr ';' ;",
        "expr : expr ('*' | '/') expr",
        "     | expr ('+' | '-') expr",
        "     | '(' expr ')' | INT | ID ;",
        "ID   : [a-z]+ ;",
        "INT  : [0-9]+ ;",
        "WS   : [ \\t\\r\\n]+ -> skip ;",
      ],
      ["x = 1 + 2 * 3;\ny = x - 4;", "x = (1 + ;"],
      { name: "Calc.g4", view: "tree", order: "compact" },
    ),
    example("A conflict, in yacc", ["%%", "e : e '+' e", "  | '-' e", "  | 'n' ;"], ["n+n+n", "-n+n"], {
      name: "sum.y",
      view: "properties",
      order: "compact",
    }),
  ],
  "From a linguist": [
    example(
      "Who has the telescope?",
      [
        "S  -> NP VP [1.0]",
        'VP -> "saw" NP [0.7] | VP PP [0.3]',
        'NP -> NP PP [0.2] | "stars" [0.3]',
        '    | "I" [0.3] | "telescopes" [0.2]',
        'PP -> "with" NP [1.0]',
      ],
      ["I saw stars with telescopes", "stars saw with I"],
      { view: "tree" },
    ),
    example(
      "A tiny treebank",
      [
        "(S (NP (DT the) (NN dog))",
        "   (VP (VBD saw) (NP (DT a) (NN cat))))",
        "(S (NP (DT a) (NN cat))",
        "   (VP (VBD slept)))",
        "(S (NP (NNP Kim))",
        "   (VP (VBD fed) (NP (DT the) (NN cat))))",
      ],
      ["Kim saw the dog", "the cat slept"],
      { name: "tiny.ptb", view: "tree" },
    ),
  ],
};
