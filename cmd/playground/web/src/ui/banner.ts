import { type Content, html } from "./dom";
import { icon } from "./icons";

/** Each tone has its own sign as well as its colour. */
export type Tone = "yes" | "no" | "open" | "warning";

/** The answer of a view in a sentence. */
export function banner(tone: Tone, ...content: Content[]): HTMLElement {
  return html("div", { class: `banner ${tone}` }, icon(tone), html("div", {}, content));
}

export function badge(tone: Tone, text: string): HTMLElement {
  return html("span", { class: `badge ${tone}` }, icon(tone), text);
}
