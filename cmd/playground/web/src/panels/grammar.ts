import type { Answer, Companion, Reading } from "../engine/protocol";
import { blank, differences, settingsOf } from "../state/state";
import type { Store } from "../state/store";
import { banner } from "../ui/banner";
import { button, checkbox, iconButton, labelled, menu, options, squareButton, textField } from "../ui/controls";
import { type Content, html, replace, scroller } from "../ui/dom";
import { Editor } from "../ui/editor";
import { ruleList } from "../ui/rules";
import { download } from "../ui/save";
import { plural } from "../ui/words";
import type { Files } from "./files";

export const notations = {
  "": "Detect it",
  textbook: "Textbook",
  cfg: "BNF with quotes",
  nltk: "NLTK",
  abnf: "ABNF",
  ebnf: "EBNF",
  gbnf: "GBNF",
  yacc: "Yacc",
  antlr: "ANTLR",
  lark: "Lark",
  treebank: "Treebank",
  jflap: "JFLAP",
  json: "Grammar JSON",
  latex: "LaTeX",
  automaton: "Automaton",
  regex: "Regular expression",
  kleene: "Expression with + for union",
};

const tokenModes = {
  "": "What the grammar says",
  words: "The longest terminals",
  chars: "Characters",
  bytes: "Bytes",
  lex: "Matches of the patterns",
  context: "Matches that can come next",
  split: "Words between blanks",
  tagged: "Words with /TAG",
};

/** Buttons for the signs that a keyboard lacks. */
export function signButtons(editor: Editor): HTMLElement {
  const signs = [
    ["→", " → ", "an arrow"],
    ["|", " | ", "a bar"],
    ["ε", "ε", "epsilon, the empty word"],
  ] as const;
  const buttons = signs.map(([sign, text, name]) => squareButton(sign, `Type ${name}`, () => editor.insert(text)));
  return html("div", { class: "joined" }, buttons);
}

/** The grammar's text, its settings, and how it was read. */
export class GrammarPanel {
  readonly element: HTMLElement;
  readonly editor: Editor;
  readonly #fault = html("div");
  readonly #summary = html("summary");
  readonly #rules = html("div", { class: "as-read" });
  readonly #reading = html("details", { class: "reading", hidden: true }, this.#summary, this.#rules);

  constructor(
    private readonly store: Store,
    files: Files,
  ) {
    let named = { grammar: "", name: "" };
    const placeholder = "Type a grammar, such as\nS → aSb | ε\nor drop a file here.";
    this.editor = new Editor("Grammar", placeholder, (grammar, isNew) => {
      // Another grammar does not have the old file's name, nor the notation that this suggests. Ctrl-Z brings it back.
      if (isNew && store.state.name) named = { grammar: store.state.grammar, name: store.state.name };
      const name = isNew ? "" : store.state.name;
      store.update({ grammar, name: name || (grammar === named.grammar ? named.name : "") });
    });
    store.watch((state) => this.editor.setText(state.grammar));
    const open = iconButton("folder", "Open a file", () => files.pick("grammar"));
    const save = iconButton("save", "Save the grammar", () => {
      download(store.state.name || "grammar.txt", store.state.grammar);
    });
    const widen = iconButton("widen", "Widen the editor", () => {
      widen.ariaPressed = String(document.body.classList.toggle("wide"));
    });
    widen.classList.add("widen");
    widen.ariaPressed = "false";
    const tools = html(
      "div",
      { class: "tools" },
      signButtons(this.editor),
      html("div", { class: "joined" }, open, save, widen),
    );
    let listed: string | undefined;
    store.watch(({ grammar }, change) => {
      const isAnother = change !== "edit" && grammar !== listed;
      listed = grammar;
      if (!isAnother) return;
      // The rules are listed at first only where that leaves room for the test strings, or the text is JFLAP's.
      const hasRoom = grammar.split("\n", 7).length < 7 && matchMedia("(min-width: 60rem)").matches;
      this.#reading.hidden = true;
      this.#reading.open = hasRoom || grammar.startsWith("<?xml");
    });
    this.element = html(
      "section",
      { id: "grammar", class: "card grammar", "aria-label": "Grammar" },
      html("div", { class: "card-head" }, html("h2", {}, "Grammar"), tools),
      this.#fileList(),
      this.editor.element,
      this.#fault,
      this.#reading,
      this.#settings(files),
    );
  }

  show({ reading, fault }: Answer): void {
    const isEmpty = this.store.state.grammar.trim() === "";
    this.editor.showReading(isEmpty ? undefined : reading);
    replace(this.#fault, fault && banner("no", `No reading: ${fault.message}`));
    // While the user types, the last good reading stays, greyed out, so that what is below does not jump.
    this.#reading.inert = !reading || Boolean(reading.error);
    if (isEmpty) this.#reading.hidden = true;
    if (reading && !reading.error) this.#showReading(reading);
  }

  #showReading(reading: Reading): void {
    this.#reading.hidden = false;
    const nameOf = (names: Record<string, string>, key: string): string => names[key] ?? key;
    const size = `${plural(reading.written, "rule")}, start ${reading.start}`;
    replace(this.#summary, "Read as ", html("b", {}, nameOf(notations, reading.notation)), html("span", {}, size));
    const symbols = `${plural(reading.nonterminals, "nonterminal")} and ${plural(reading.terminals, "terminal")}`;
    const helpers = reading.helpers ? " Groups, repetitions and precedence are spelled out with more symbols." : "";
    const cutting = nameOf(tokenModes, reading.tokens).replace(/^[A-Z]/, (initial) => initial.toLowerCase());
    replace(
      this.#rules,
      scroller(
        "The rules as they were read",
        ruleList(reading.rules ?? []),
        reading.moreRules > 0 && html("p", { class: "aside" }, `… and ${plural(reading.moreRules, "more rule")}`),
      ),
      html("p", { class: "aside" }, `${symbols} (boxed). An input is cut into ${cutting}.${helpers}`),
    );
  }

  #settings(files: Files): HTMLElement {
    const { store } = this;
    const changed = html("span");
    store.watch((state) => {
      const count = differences(settingsOf(state), settingsOf(blank)) + Number(state.crlf);
      replace(changed, count > 0 && `${count} changed`);
    });
    const acceptances = { "": "As its text says", final: "Final state", empty: "Empty stack" };
    const fields = html(
      "div",
      { class: "settings" },
      labelled("Notation", menu(store, "notation", notations)),
      labelled("Start symbol", textField(store, "start", "the first")),
      labelled("Cut an input into", menu(store, "tokens", tokenModes)),
      labelled("Skip between tokens", textField(store, "ignore", "such as \\s+")),
      labelled("Automaton accepts by", menu(store, "acceptBy", acceptances)),
      labelled("Tokens of indentation", textField(store, "indent", "NL,INDENT,DEDENT")),
      checkbox(store, "ignorePrecedence", "Ignore %left and %right"),
      checkbox(store, "crlf", "Input lines end in CR LF"),
      button("Add a lexer, lexicon or import", () => files.pick("companions"), "plus"),
    );
    return html("details", {}, html("summary", {}, "Settings", changed), fields);
  }

  /** The grammar's name, and the files beside it. */
  #fileList(): HTMLElement {
    const { store } = this;
    const list = html("ul", { class: "files", "aria-label": "Files" });
    let shown = "";
    store.watch(({ name, file }) => {
      const names = JSON.stringify([name, file.map((each) => each.name)]);
      if (names !== shown) {
        shown = names;
        const forget = iconButton("no", `Forget the name ${name}`, () => {
          store.update({ name: "" });
          this.editor.focus();
        });
        const own = name !== "" && html("li", {}, html("code", {}, name), forget);
        replace(list, own, ...file.map((each, i) => html("li", {}, this.#companion(each, i))));
      }
      list.querySelectorAll("select").forEach((select, i) => (select.value = file[i]?.role ?? ""));
    });
    return list;
  }

  #companion({ name }: Companion, index: number): Content {
    const { store } = this;
    const roles = options({ import: "import", lexer: "lexer", lexicon: "lexicon" });
    const select = html("select", { "aria-label": `What ${name} is` }, roles);
    select.addEventListener("change", () => {
      const role = select.value as Companion["role"];
      store.update({ file: store.state.file.map((each, i) => (i === index ? { ...each, role } : each)) });
    });
    const remove = (): void => {
      store.update({ file: store.state.file.toSpliced(index, 1) }, "leap");
      this.editor.focus();
    };
    return [html("code", {}, name), select, iconButton("no", `Remove ${name}`, remove)];
  }
}
