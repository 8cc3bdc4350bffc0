import type { Answer, Format } from "../engine/protocol";
import { button, iconButton } from "./controls";
import { html, replace, scroller } from "./dom";
import { copy, notify } from "./notice";
import { download, toPNG } from "./save";
import { messageOf, plural } from "./words";

/** Gives the result in hand as a file's text, or undefined if a newer question came first. */
type Saver = (format: Format) => Promise<Answer | undefined>;

/** The foot of a result: the commands that give it, and buttons to save it. */
export class Exports {
  readonly element = html("footer", { class: "exports" });

  constructor(private readonly saver: Saver) {}

  /** The name is that of the saved files, or undefined if there is nothing to save. */
  show(answer: Answer, name: string | undefined): void {
    const commands = (answer.commands ?? []).map((command) =>
      html(
        "div",
        { class: "command" },
        scroller("The command that gives this", html("code", {}, command)),
        iconButton("copy", "Copy the command", () => void copy(command, "command")),
      ),
    );
    const files = answer.files?.map(({ name, text }) => button(name, () => download(name, text), "save"));
    const saves = name !== undefined && [
      button("SVG", () => void this.#save("svg", `${name}.svg`), "save"),
      button("PNG", () => void this.#save("svg", `${name}.png`, toPNG), "save"),
      button("LaTeX", () => void this.#save("latex", `${name}.tex`), "save"),
    ];
    const [first, ...others] = commands;
    const more =
      others.length > 0 && html("details", {}, html("summary", {}, plural(others.length, "more command")), others);
    const needs = files && html("div", { class: "needs" }, "It reads", files);
    this.element.hidden = !first;
    replace(
      this.element,
      html("div", { class: "commands" }, first, more, needs),
      saves && html("div", { class: "saves", role: "group", "aria-label": "Save as" }, saves),
    );
  }

  async #save(format: Format, name: string, convert?: (text: string) => Promise<Blob>): Promise<void> {
    try {
      const answer = await this.saver(format);
      if (answer?.fault) throw new Error(answer.fault.message);
      if (answer) download(name, (await convert?.(answer.text ?? "")) ?? answer.text ?? "");
    } catch (error) {
      notify(`${name} was not saved: ${messageOf(error)}.`);
    }
  }
}
