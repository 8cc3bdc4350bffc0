import type { Reading, Remark } from "../engine/protocol";
import { maxText } from "../state/state";
import { verbatim } from "./controls";
import { html, replace } from "./dom";
import { icon } from "./icons";
import { notify } from "./notice";
import { plural } from "./words";

/** Refuses a paste or a drop that would make a field's text too long, where maxlength would cut it in silence. */
export function limitLength(field: HTMLTextAreaElement, longest: number): void {
  field.addEventListener("beforeinput", (event) => {
    const added = event.data ?? event.dataTransfer?.getData("text/plain") ?? "";
    if (field.value.length - (field.selectionEnd - field.selectionStart) + added.length > longest) {
      event.preventDefault();
      notify(`That would be more than ${plural(longest, "character")}. The cyk command takes far more.`);
    }
  });
}

interface Mark extends Remark {
  isError: boolean;
}

/**
 * A text area for a grammar, with line numbers, and with errors and warnings at their places.
 * Its lines do not wrap, so a layer behind it can place a mark by its line's number.
 */
export class Editor {
  readonly element: HTMLElement;
  readonly #area: HTMLTextAreaElement;
  readonly #gutter = html("div", { class: "numbers" });
  readonly #layer = html("div", { class: "layer" });
  readonly #litLine = html("div", { class: "lit", hidden: true });
  readonly #remarks = html("ul", { class: "remarks", "aria-live": "polite" });
  #text = "";
  #lines = [""];
  #marks: Mark[] = [];

  /** `onInput` is also told whether all of the old text has gone, so that this is another grammar. */
  constructor(label: string, placeholder: string, onInput: (text: string, isNew: boolean) => void) {
    this.#area = html("textarea", { ...verbatim, wrap: "off", "aria-label": label, placeholder });
    limitLength(this.#area, maxText);
    let replacesAll = false;
    this.#area.addEventListener("beforeinput", () => {
      replacesAll = this.#area.selectionStart === 0 && this.#area.selectionEnd === this.#area.textLength;
    });
    this.#area.addEventListener("input", () => {
      this.#take(this.#area.value);
      onInput(this.#text, replacesAll || this.#text === "");
      replacesAll = false;
    });
    this.#area.addEventListener("scroll", () => this.#follow());
    new ResizeObserver(() => this.#follow()).observe(this.#area);
    const gutter = html("div", { class: "gutter", "aria-hidden": "true" }, this.#gutter);
    const backdrop = html("div", { class: "backdrop", "aria-hidden": "true" }, this.#layer);
    const frame = html("div", { class: "frame" }, gutter, html("div", { class: "sheet" }, backdrop, this.#area));
    this.element = html("div", { class: "editor" }, frame, this.#remarks);
    this.#take("");
  }

  setText(text: string): void {
    if (text === this.#text) return;
    this.#area.value = text;
    this.#area.scrollTo(0, 0);
    this.#take(text);
    this.showReading(undefined);
  }

  focus(): void {
    this.#area.focus();
  }

  /** Types at the caret. */
  insert(text: string): void {
    this.#area.focus();
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else can be undone with Ctrl-Z
    document.execCommand("insertText", false, text);
  }

  showReading(reading: Reading | undefined): void {
    const marks = (reading?.warnings ?? []).map((remark) => ({ ...remark, isError: false }));
    if (reading?.error) marks.push({ ...reading.error, isError: true });
    this.#marks = marks.filter((mark) => mark.line > 0 && !mark.file);
    this.#area.setAttribute("aria-invalid", String(Boolean(reading?.error)));
    replace(this.#layer, this.#litLine, ...this.#marks.map((mark) => this.#underline(mark)));
    const more = reading?.moreWarnings ? html("li", {}, `and ${plural(reading.moreWarnings, "more warning")}`) : false;
    replace(this.#remarks, ...marks.map((mark) => this.#listItem(mark)), more);
    this.#follow();
  }

  /** Shades a line, or none. */
  light(line: number | undefined): void {
    this.#litLine.hidden = !line;
    if (!line) return;
    this.#litLine.style.setProperty("--line", String(line - 1));
    this.#scrollToLine(line);
  }

  #take(text: string): void {
    this.#text = text;
    this.#lines = this.#area.value.split("\n");
    this.element.style.setProperty("--lines", String(this.#lines.length));
    this.element.style.setProperty("--digits", String(String(this.#lines.length).length));
    this.light(undefined);
    this.#follow();
  }

  #lineHeight(): number {
    return parseFloat(getComputedStyle(this.#area).lineHeight) || 1;
  }

  #scrollToLine(line: number): void {
    const top = (line - 1) * this.#lineHeight() - this.#area.scrollTop;
    const room = this.#area.clientHeight - 2 * this.#lineHeight();
    if (top < 0 || top > room) this.#area.scrollTop += top - room / 2;
  }

  /** Moves the marks with the text, and numbers the lines that can be seen. */
  #follow(): void {
    const { scrollLeft, scrollTop, clientHeight } = this.#area;
    const height = this.#lineHeight();
    const first = Math.floor(scrollTop / height) + 1;
    const last = Math.min(this.#lines.length, first + Math.ceil(clientHeight / height));
    const numbers: HTMLElement[] = [];
    for (let line = first; line <= last; line++) {
      const mark = this.#marks.findLast((mark) => mark.line === line);
      const tone = mark?.isError ? "no" : "warning";
      numbers.push(mark ? html("div", { class: tone }, icon(tone)) : html("div", {}, String(line)));
    }
    replace(this.#gutter, numbers);
    this.#gutter.style.translate = `0 ${(first - 1) * height - scrollTop}px`;
    this.#layer.style.translate = `${-scrollLeft}px ${-scrollTop}px`;
  }

  /** Splits a mark's line at its column, which counts characters and not code units. */
  #split(mark: Remark): [before: string, rest: string] {
    const line = this.#lines[mark.line - 1] ?? "";
    const before = Array.from(line.slice(0, 2 * mark.column))
      .slice(0, Math.max(0, mark.column - 1))
      .join("");
    return [before, line.slice(before.length)];
  }

  #underline(mark: Mark): HTMLElement {
    const [before, rest] = this.#split(mark);
    const word = /^(?:[\p{L}\p{N}_']{1,40}|.)/u.exec(rest)?.[0] ?? " ";
    const row = html("div", {}, before, html("mark", { class: mark.isError ? "no" : "warning" }, word));
    row.style.setProperty("--line", String(mark.line - 1));
    return row;
  }

  #listItem(mark: Mark): HTMLElement {
    const tone = mark.isError ? "no" : "warning";
    const position = mark.line > 0 ? `${mark.line}:${mark.column}` : "";
    const where = [mark.file, position].filter(Boolean).join(":");
    const go = { type: "button", class: "place", title: "Go to this line and column" };
    const place = this.#marks.includes(mark)
      ? html("button", { ...go, click: () => this.#goTo(mark) }, where)
      : where !== "" && html("span", { class: "place" }, where);
    const kind = html("span", { class: "unseen" }, mark.isError ? "Error: " : "Warning: ");
    return html("li", { class: tone }, icon(tone), html("p", {}, kind, place, " ", mark.message));
  }

  #goTo(mark: Remark): void {
    const lineStart = this.#lines.slice(0, mark.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
    const offset = lineStart + this.#split(mark)[0].length;
    this.#area.setSelectionRange(offset, offset);
    this.#area.focus();
    this.#scrollToLine(mark.line);
  }
}
