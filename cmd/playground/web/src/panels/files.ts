// Takes files that are dropped on the page, or picked.

import { Lane } from "../engine/lane";
import type { Program } from "../engine/program";
import type { Companion, NamedText } from "../engine/protocol";
import { type Example, examples } from "../state/examples";
import { toBase64 } from "../state/link";
import { maxFiles, maxText, needCRLF, newGrammar, sourceOf } from "../state/state";
import type { Store } from "../state/store";
import { html } from "../ui/dom";
import { confirm, notify } from "../ui/notice";
import { messageOf } from "../ui/words";

/** What some files become: the grammar with any that belong to it, more files beside it, or the second grammar. */
export type Use = "grammar" | "companions" | "other";

/** Files that only define tokens or words, by their names. */
const lexerName = /\.(l|ll|flex|tokens)$/i;
const lexiconName = /\.(lex|lexicon)$/i;
const importName = /Lexer\w*\.g4$/;

function asCompanion(file: NamedText): Companion {
  // Both flex and BitPar name their files .lex, but only flex has sections.
  const isLexicon = lexiconName.test(file.name) && !/^%%/m.test(file.text);
  const isLexer = lexerName.test(file.name) || lexiconName.test(file.name);
  return { ...file, role: isLexicon ? "lexicon" : isLexer ? "lexer" : "import" };
}

const longestSuggested = 200;

export class Files {
  readonly #lane: Lane;
  #openings = 0;
  #suggested: string[] = [];

  constructor(
    private readonly store: Store,
    program: Program,
  ) {
    this.#lane = new Lane(program);
    const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
    addEventListener("dragover", (event) => {
      if (!carriesFiles(event)) return;
      event.preventDefault();
      document.body.classList.add("dropping");
    });
    addEventListener("dragleave", () => document.body.classList.remove("dropping"));
    addEventListener("drop", (event) => {
      if (!carriesFiles(event)) return;
      event.preventDefault();
      document.body.classList.remove("dropping");
      const isSecond = event.target instanceof Element && event.target.closest(".second");
      void this.#open([...(event.dataTransfer?.files ?? [])], isSecond ? "other" : "grammar");
    });
  }

  pick(use: Use): void {
    const picker = html("input", { type: "file", multiple: use !== "other" });
    picker.addEventListener("change", () => void this.#open([...(picker.files ?? [])], use));
    picker.click();
  }

  async #open(files: File[], use: Use): Promise<void> {
    const opening = ++this.#openings;
    if (files.length === 0) return;
    if (files.length > maxFiles) {
      notify(`The playground opens at most ${maxFiles} files at once.`);
      return;
    }
    const texts: NamedText[] = [];
    let note: string | undefined;
    for (const file of files) {
      try {
        const bytes = await bytesOf(file);
        const answer = opening === this.#openings && (await this.#lane.ask({ kind: "decode", bytes }));
        if (!answer) return;
        if (answer.fault) throw new Error(answer.fault.message);
        if (answer.note) note = `${file.name} ${answer.note}. Save it as UTF-8 if that is wrong.`;
        texts.push({ name: file.name.replace(/[\\\p{Cc}]/gu, "_"), text: answer.text ?? "" });
      } catch (error) {
        notify(`${file.name} was not opened: ${messageOf(error)}`);
        return;
      }
    }
    if (opening !== this.#openings) return;
    if (note) notify(note);
    else confirm(`Opened ${texts.map(({ name }) => name).join(", ")}.`);
    const old = this.store.state.grammar;
    this.#place(texts, use);
    if (this.store.state.grammar !== old) await this.#suggestInputs();
    if (opening === this.#openings) this.#lane.stop(); // which frees its memory
  }

  /** An example's test strings say nothing about another grammar, so a few of its own words replace them. */
  async #suggestInputs(): Promise<void> {
    const { state } = this.store;
    const isExample = (example: Example): boolean => String(example.state.input) === String(state.input);
    if (state.input !== this.#suggested && !Object.values(examples).flat().some(isExample)) return;
    const answer = await this.#lane.ask({ kind: "words", grammar: sourceOf(state), random: false, length: 0, seed: 0 });
    const words =
      answer?.words?.words.flatMap(({ text }) => (text !== null && text.length <= longestSuggested ? text : [])) ?? [];
    const isUntouched = this.store.state.input === state.input && this.store.state.grammar === state.grammar;
    if (!isUntouched || words.length === 0) return;
    // The longest comes first, since it has the most to show.
    this.#suggested = words.slice(0, 3).reverse();
    this.store.update({ input: this.#suggested, chosen: 0, crlf: needCRLF(this.#suggested) });
  }

  #place(files: NamedText[], use: Use): void {
    const { state } = this.store;
    const companions = files.map(asCompanion);
    // Of several grammars, the main one is that which no other names.
    const isNamedBy = (file: NamedText, other: NamedText): boolean =>
      other !== file && other.text.includes(file.name.replace(/\.[^.]*$/, ""));
    const grammars = companions.filter((file) => file.role === "import" && !importName.test(file.name));
    const main = grammars.find((file) => !grammars.some((other) => isNamedBy(file, other))) ?? grammars[0];
    if (use === "other" && files[0]) {
      this.store.update({ other: files[0].text, otherName: files[0].name, otherNotation: "", otherStart: "" }, "leap");
    } else if (use === "grammar" && main) {
      const rest = companions.filter((file) => file !== main);
      this.store.update(newGrammar(main.text, main.name, rest), "leap");
    } else {
      const kept = state.file.filter((old) => !files.some((file) => file.name === old.name));
      if (kept.length + files.length > maxFiles) notify(`A grammar can have at most ${maxFiles} files beside it.`);
      else this.store.update({ file: [...kept, ...companions] }, "leap");
    }
  }
}

async function bytesOf(file: File): Promise<string> {
  if (file.size > maxText) {
    throw new Error(`it is larger than ${maxText / 1e6} MB. The cyk command takes far more.`);
  }
  return toBase64(new Uint8Array(await file.arrayBuffer()));
}
