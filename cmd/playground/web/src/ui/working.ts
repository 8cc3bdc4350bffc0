// Lays out the library's working: headings, sentences, lines with notes, and tables.

import type { Part, Working } from "../engine/protocol";
import { banner } from "./banner";
import { type Content, html, scroller, titledTable } from "./dom";
import { imageOf } from "./save";
import { clip, plural } from "./words";

/** More than this takes a browser too long to lay out. A saved file has it all. */
const mostCells = 4_000;
const longestLine = 2_000;

/** Typesets the arrow of the rule in a text. A later one, or one in quotes, is the user's own. */
export function withArrow(text: string): string {
  return text.replace(/^([^"]*?) -> /, "$1 → ");
}

export function leftOut(count: number, noun: string): Content {
  return count > 0 && html("p", { class: "aside" }, `… and ${plural(count, `more ${noun}`)}. A saved file has all.`);
}

/** Shows lines of text as they are, up to a limit. */
export function preformatted(label: string, lines: string[]): Content {
  const shown = lines.slice(0, mostCells / 8).map((line) => clip(line, longestLine));
  return [scroller(label, html("pre", {}, shown.join("\n"))), leftOut(lines.length - shown.length, "line")];
}

export function parts(all: Part[]): HTMLElement {
  const element = html("div", { class: "working" });
  let room = mostCells;
  let label = "";
  for (const [i, part] of all.entries()) {
    if (room <= 0) {
      element.append(html("div", {}, leftOut(all.length - i, "part")));
      break;
    }
    const rows = part.rows ?? [];
    const width = Math.max(1, rows[0]?.length ?? 1);
    // A long part leaves some room for the next, which may explain it.
    const shown = rows.slice(0, Math.max(2, Math.floor((0.75 * room) / width)));
    room -= 1 + shown.length * width;
    const content = partContent(part, shown, label);
    element.append(html("div", { class: part.kind }, content, leftOut(rows.length - shown.length, "line")));
    label = part.kind === "label" ? part.text : "";
  }
  return element;
}

/** The label is that of the part before. */
function partContent(part: Part, rows: string[][], label: string): Content {
  const text = clip(part.text, longestLine);
  switch (part.kind) {
    case "heading":
      return html("h3", {}, text);
    case "label":
      return html("h4", {}, text.replace(/:$/, ""));
    case "paragraph":
      return html("p", {}, text);
    case "verbatim":
      return preformatted("Listing", part.text.split("\n"));
    case "table":
      return table(rows);
    case "block":
      return block(rows, label);
  }
}

function block(rows: string[][], label: string): HTMLElement {
  const change = { "Added:": "added", "Removed:": "removed" }[label];
  const lines = rows.map(([line = "", note = ""]) =>
    html(
      "li",
      {},
      html("code", {}, withArrow(clip(line, longestLine))),
      note !== "" && html("span", { class: "note" }, withArrow(clip(note, longestLine))),
    ),
  );
  return html("ul", { class: `lines ${change ?? ""}` }, lines);
}

function table([header = [], ...rows]: string[][]): HTMLElement {
  // The table of a parser marks a conflict so.
  const cell = (text: string): Content =>
    html("td", { class: /(\d|acc) !$/.test(text) && "no" }, clip(text, longestLine));
  const body = rows.map((row) => html("tr", {}, row.map(cell)));
  return scroller("Table", titledTable(false, header, body));
}

/** The notes and the picture of some working. The text below it says all that the picture does. */
export function illustration(working: Working, description: string): Content {
  const image = working.picture !== undefined && imageOf(working.picture);
  if (image) {
    image.alt = description;
    // It may shrink to fit, as far as it can still be read.
    image.onload = () => (image.style.minWidth = `${0.6 * image.naturalWidth}px`);
  }
  return [
    working.notes?.map((note) => banner("warning", `Note: ${note}`)),
    image && html("div", { class: "picture" }, scroller(description, image)),
  ];
}
