// Wording that several parts of the page share.

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Only for a message with a fixed first word. Many of the library's begin with the user's own symbol. */
export function sentence(message: string): string {
  return message.charAt(0).toUpperCase() + message.slice(1);
}

export function clip(text: string, longest: number): string {
  return text.length <= longest ? text : `${text.slice(0, longest).replace(/\p{Surrogate}$/u, "")}…`;
}

/** The count is digits, which may be thousands, or "infinite". */
export function treeCount(count: string): string {
  const exactDigits = 15;
  if (count === "infinite") return "infinitely many trees";
  if (count.length <= exactDigits) return plural(Number(count), "tree");
  return `about ${count.slice(0, 1)}.${count.slice(1, 3)} × 10^${count.length - 1} trees`;
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
