// Messages that float above the page.

import { iconButton } from "./controls";
import { html, replace } from "./dom";
import { icon } from "./icons";
import { clip } from "./words";

const confirmationTime = 2_500;

export const notices = html("div", { class: "notices", role: "status" });

/** Tells of trouble, until the user dismisses it or another message comes. */
export function notify(message: string): void {
  const dismiss = iconButton("no", "Dismiss", () => replace(notices));
  replace(notices, html("div", { class: "notice" }, icon("warning"), html("p", {}, clip(message, 400)), dismiss));
}

export function confirm(message: string): void {
  const notice = html("div", { class: "notice done" }, icon("yes"), html("p", {}, message));
  replace(notices, notice);
  setTimeout(() => notice.remove(), confirmationTime);
}

export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    confirm(`The ${what} is copied.`);
  } catch {
    notify(`The browser did not let the page copy the ${what}. Select it, and copy it yourself.`);
  }
}
