import type { Answer, Format, Rejection, Verdict } from "../engine/protocol";
import { maxInput, maxInputs, needCRLF } from "../state/state";
import type { Store } from "../state/store";
import { badge } from "../ui/banner";
import { button, iconButton, verbatim } from "../ui/controls";
import { type Content, html, replace } from "../ui/dom";
import { limitLength } from "../ui/editor";
import { Exports } from "../ui/exports";
import { confirm, notify } from "../ui/notice";
import { treeCount } from "../ui/words";

const tallestField = 6;

/** Puts texts in the place of `count` test strings, and chooses the first of them, if there is one. */
function splice(store: Store, index: number, count: number, texts: string[]): boolean {
  const { state } = store;
  const input = state.input.toSpliced(index, count, ...texts.slice(0, maxInputs + 1));
  if (input.length > maxInputs || texts.some((text) => text.length > maxInput)) {
    notify(`There is room for ${maxInputs} test strings of ${maxInput.toLocaleString("en")} characters.`);
    return false;
  }
  if (input.length === 0) input.push("");
  const kept = state.chosen > index ? state.chosen - count : state.chosen;
  const chosen = Math.min(texts.length > 0 ? index : kept, input.length - 1);
  // Ctrl-Z cannot bring a string back, but Back can.
  store.update({ input, chosen, crlf: state.crlf || needCRLF(texts) }, count > 0 ? "removal" : "edit");
  return true;
}

/** Chooses a text among the test strings, to which it is added if need be. */
export function chooseTest(store: Store, text: string): void {
  const known = store.state.input.indexOf(text);
  if (known >= 0) store.update({ chosen: known });
  if (known >= 0 || splice(store, store.state.input.length, 0, [text])) confirm("That is now the chosen test string.");
}

interface Row {
  element: HTMLElement;
  radio: HTMLInputElement;
  field: HTMLTextAreaElement;
  verdict: HTMLElement;
  details: HTMLElement;
  split: HTMLElement;
  /** As in the state, where it may have carriage returns that the field drops. */
  text: string;
}

/** The test strings, with their verdicts. */
export class TestPanel {
  readonly element: HTMLElement;
  readonly #list = html("ul", { class: "tests" });
  readonly #tally = html("span", { class: "aside", role: "status" });
  readonly #rows: Row[] = [];
  readonly #exports: Exports;

  constructor(
    private readonly store: Store,
    save: (format: Format) => Promise<Answer | undefined>,
  ) {
    this.#exports = new Exports(save);
    const add = button("Add", () => this.#edit(store.state.input.length, 0, [""]), "plus");
    this.element = html(
      "section",
      { id: "tests", class: "card test-card", "aria-label": "Test strings" },
      html("div", { class: "card-head" }, html("h2", {}, "Test strings"), this.#tally, add),
      this.#list,
      html("details", {}, html("summary", {}, "Command and saving"), this.#exports.element),
    );
    store.watch(({ input, chosen }) => {
      while (this.#rows.length < input.length) this.#addRow();
      for (const row of this.#rows.splice(input.length)) row.element.remove();
      this.#rows.forEach((row, i) => this.#fillRow(row, input[i] ?? "", i === chosen));
    });
  }

  showPending(): void {
    this.element.setAttribute("aria-busy", "true");
    this.#exports.element.inert = true;
  }

  show(answer: Answer): void {
    const { verdicts, fault } = answer;
    this.element.setAttribute("aria-busy", "false");
    this.#exports.element.inert = false;
    this.#exports.show(answer, verdicts && "verdicts");
    this.#rows.forEach((row, i) => showVerdict(row, verdicts?.[i]));
    const accepted = verdicts?.filter((verdict) => verdict.accepted).length;
    replace(this.#tally, verdicts ? `${accepted ?? 0} of ${verdicts.length} accepted` : "no verdicts");
    const first = this.#rows[0];
    if (first && fault && fault.cause !== "grammar") showVerdict(first, { accepted: false, fault: fault.message });
  }

  #edit(index: number, count: number, texts: string[]): void {
    if (splice(this.store, index, count, texts)) (this.#rows[index] ?? this.#rows.at(-1))?.field.focus();
  }

  #addRow(): void {
    const { store } = this;
    const index = this.#rows.length;
    const name = `Test string ${index + 1}`;
    const choose = (): void => {
      if (store.state.chosen !== index) store.update({ chosen: index });
    };
    const radio = html("input", { type: "radio", name: "chosen", "aria-label": `Show ${name}`, change: choose });
    const verdict = html("span", { id: `verdict-${index}`, class: "verdict" });
    const details = html("div", { id: `details-${index}`, class: "why" });
    const field = html("textarea", {
      ...verbatim,
      wrap: "off",
      placeholder: "the empty word",
      "aria-label": name,
      "aria-describedby": `${verdict.id} ${details.id}`,
      click: choose,
      keydown: (event: KeyboardEvent) => this.#press(event, index),
      input: () => {
        row.text = field.value;
        store.update({ input: store.state.input.with(index, field.value), chosen: index });
      },
    });
    limitLength(field, maxInput);
    const remove = iconButton("no", `Remove ${name}`, () => this.#edit(index, 1, []));
    const split = button("Make each line a test string", () => {
      this.#edit(index, 1, field.value.replace(/\n$/, "").split("\n"));
    });
    split.classList.add("split");
    const element = html("li", {}, radio, field, verdict, remove, details, split);
    const row: Row = { element, radio, field, verdict, details, split, text: "" };
    this.#rows.push(row);
    this.#list.append(element);
  }

  #fillRow(row: Row, text: string, isChosen: boolean): void {
    if (row.text !== text) {
      row.text = text;
      row.field.value = text;
      showVerdict(row, undefined); // which was that of another text
    }
    const lines = text.split("\n", tallestField).length;
    row.field.rows = lines;
    row.split.hidden = lines === 1 || !isChosen;
    row.radio.checked = isChosen;
  }

  /** Enter begins a new test string, and Shift-Enter a new line within one. */
  #press(event: KeyboardEvent, index: number): void {
    const text = this.store.state.input[index] ?? "";
    if (event.key !== "Enter" || event.shiftKey || event.isComposing || text.includes("\n")) return;
    event.preventDefault();
    this.#edit(index + 1, 0, [""]);
  }
}

function showVerdict(row: Row, verdict: Verdict | undefined): void {
  if (verdict?.accepted) {
    replace(row.verdict, badge("yes", "accept"));
    const { count } = verdict;
    replace(row.details, count !== undefined && count !== "1" && `Ambiguous: ${treeCount(count)}`);
  } else if (verdict?.rejection) {
    replace(row.verdict, badge("no", "reject"));
    replace(row.details, explain(verdict.rejection, row.text.includes("\n")));
  } else {
    replace(row.verdict, verdict && badge("open", "unknown"));
    replace(row.details, verdict?.fault);
  }
}

function explain({ line, column, cause, hint, before, found, after }: Rejection, hasLines: boolean): Content {
  const place = hasLines ? `Line ${line}, column ${column}` : `Column ${column}`;
  const excerpt = html("code", { "aria-hidden": "true" }, before, html("mark", {}, found || " "), after);
  return [excerpt, " ", html("span", { class: "cause" }, `${place}: ${cause}`), hint && html("p", {}, `Hint: ${hint}`)];
}
