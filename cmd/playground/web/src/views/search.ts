// The two searches for a witness: a word with two trees, and a word on which two grammars differ.

import type { Finding } from "../engine/protocol";
import { notations, signButtons } from "../panels/grammar";
import { chooseTest } from "../panels/tests";
import type { Store } from "../state/store";
import { banner } from "../ui/banner";
import { button, iconButton, labelled, menu, options, textField } from "../ui/controls";
import { type Content, html, replace } from "../ui/dom";
import { Editor } from "../ui/editor";
import { TreeFigure } from "../ui/tree-figure";
import { clip, plural, sentence } from "../ui/words";
import { withArrow } from "../ui/working";
import type { Page, View } from "./view";

export function ambiguityView(page: Page): View {
  const caveat = "That is no proof, and no program can give one for every grammar. A longer search goes further.";
  return {
    title: "Ambiguity",
    controls: timeMenu(page.store),
    topic: ({ seconds }) => ({ kind: "ambiguity", seconds }),
    glances: true,
    close: () => page.lightRule(),
    show: ({ finding }) => finding !== undefined && drawFinding(finding, page, caveat),
  };
}

export function compareView(page: Page): View {
  const { store, files } = page;
  const placeholder = "Type or drop a second grammar, to look for a word that only one of the two derives.";
  const editor = new Editor("Second grammar", placeholder, (other, isNew) => {
    store.update(isNew ? { other, otherName: "", otherNotation: "", otherStart: "" } : { other });
  });
  const note = html("span", { class: "aside" });
  store.watch((state) => editor.setText(state.other));
  const copyFirst = button("Copy the first", () => {
    const { grammar, name, notation, start } = store.state;
    store.update({ other: grammar, otherName: name, otherNotation: notation, otherStart: start }, "leap");
  });
  const open = iconButton("folder", "Open a second grammar", () => files.pick("other"));
  const tools = html("div", { class: "tools" }, copyFirst, signButtons(editor), open);
  const head = html("div", { class: "card-head" }, html("h3", {}, "Second grammar"), note, tools);
  const caveat = "That is no proof, unless both are regular. A longer search goes further.";
  return {
    title: "Compare",
    controls: [
      html("div", { class: "second" }, head, editor.element),
      labelled("Notation", menu(store, "otherNotation", notations)),
      labelled("Start", textField(store, "otherStart", "the first")),
      timeMenu(store),
    ],
    topic: ({ seconds, other: text, otherName: name, otherNotation: notation, otherStart: start }) => ({
      kind: "compare",
      seconds,
      other: { name, text, notation, start },
    }),
    glances: true,
    close: () => page.lightRule(),
    show: ({ finding, reading }) => {
      editor.showReading(store.state.other.trim() === "" ? undefined : reading);
      const read = reading && !reading.error && `read as ${reading.notation}, start ${reading.start}`;
      replace(note, [store.state.otherName, read].filter(Boolean).join(", "));
      return finding !== undefined && drawFinding(finding, page, caveat);
    },
  };
}

function timeMenu(store: Store): HTMLElement {
  const times = { 2: "2 seconds", 10: "10 seconds", 60: "1 minute", 600: "10 minutes" };
  const select = html("select", { name: "seconds", change: () => store.update({ seconds: Number(select.value) }) });
  store.watch(({ seconds }) => {
    // A link may have a time of its own.
    if (select.value !== String(seconds)) replace(select, options({ [seconds]: plural(seconds, "second"), ...times }));
    select.value = String(seconds);
  });
  return labelled("Search for up to", select);
}

function drawFinding({ summary, details, proved, witnesses }: Finding, page: Page, caveat: string): Content {
  const tone = witnesses ? "no" : proved ? "yes" : "open";
  const lines = details?.map((line) =>
    line.startsWith(" ")
      ? html("p", {}, html("code", {}, withArrow(clip(line.trim(), 400))))
      : html("p", {}, sentence(clip(line, 400))),
  );
  const figures = witnesses?.map(({ caption, tree, node, own }) => {
    const figure = new TreeFigure(tree, { selected: node, onRule: own ? page.lightRule : undefined });
    const test = button("Make it a test string", () => chooseTest(page.store, tree.input), "plus");
    return html(
      "section",
      {},
      html("div", { class: "card-head" }, html("h3", {}, sentence(caption)), test),
      figure.element,
    );
  });
  const verdict = banner(
    tone,
    html("b", {}, sentence(clip(summary, 600))),
    lines,
    tone === "open" && html("p", {}, caveat),
  );
  return [html("div", { class: "finding", role: "status" }, verdict), html("div", { class: "witnesses" }, figures)];
}
