import type { Address } from "../state/address";
import { examples } from "../state/examples";
import type { Store } from "../state/store";
import { button, iconButton } from "../ui/controls";
import { html } from "../ui/dom";
import { copy } from "../ui/notice";

export function header(store: Store, address: Address): HTMLElement {
  const share = async (): Promise<void> => {
    const link = await address.share();
    if (link) await copy(link, "link");
  };
  const shareButton = button("Copy link", () => void share(), "link");
  shareButton.classList.add("primary");
  shareButton.ariaLabel = "Copy link";
  const name = html("h1", {}, html("img", { src: "icon.svg", alt: "" }), "cykit", html("span", {}, " playground"));
  return html("header", { class: "top" }, name, exampleMenu(store), shareButton, help(), themeButton());
}

/** Goes to a part of the page: always at hand on a phone, and the first stops for a keyboard. */
export function jumps(): HTMLElement {
  const parts = { grammar: "Grammar", tests: "Test strings", result: "Result" };
  const buttons = Object.entries(parts).map(([id, title]) =>
    button(title, () => {
      const part = document.getElementById(id);
      part?.setAttribute("tabindex", "-1");
      part?.focus({ preventScroll: true });
      part?.scrollIntoView();
    }),
  );
  return html("nav", { class: "jumps", "aria-label": "Go to" }, buttons);
}

function help(): HTMLElement {
  const tips = {
    Grammar:
      'Type it as on a slide: S → aSb | ε, where -> does too. Quote a terminal that is a word: "if". The rules below the editor show how it was read.',
    Files:
      "Drop a file of ABNF, EBNF, GBNF, yacc, ANTLR, Lark or JFLAP, or a treebank, with any lexer or lexicon that it needs.",
    "Test strings":
      "Enter begins another, and Shift-Enter a new line. An empty one is the empty word. The views show the chosen one.",
    Keys: "The arrows move through the tabs, the table, a tree and the words. In a tree, Enter folds, and + and − zoom.",
    Links:
      "The address holds all that you see, so a link shares it. Back undoes an example or a file. Nothing leaves your browser.",
  };
  const list = html(
    "dl",
    {},
    ...Object.entries(tips).map(([topic, tip]) => [html("dt", {}, topic), html("dd", {}, tip)]),
  );
  const panel = html("div", { id: "help", class: "popover help", popover: true }, list);
  const opener = iconButton("open", "Help");
  opener.popoverTargetElement = panel;
  return html("div", {}, opener, panel);
}

/** A list that opens on request. In a select, each arrow key would replace the user's grammar. */
function exampleMenu(store: Store): HTMLElement {
  const list = html("div", { id: "examples", class: "popover examples", popover: true });
  for (const [group, members] of Object.entries(examples)) {
    const buttons = members.map(({ title, state }) =>
      button(title, () => {
        list.hidePopover();
        store.update(state, "leap");
      }),
    );
    list.append(html("section", { "aria-label": group }, html("h2", {}, group), buttons));
  }
  return html("div", {}, html("button", { type: "button", class: "opens", popovertarget: list.id }, "Examples"), list);
}

/** The theme is the reader's and not the link's. It follows the system until the reader picks the other. */
function themeButton(): HTMLElement {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const systemTheme = (): string => (system.matches ? "dark" : "light");
  let picked = withStorage((storage) => storage.getItem("cykit-theme"));
  const apply = (): void => {
    document.documentElement.dataset.theme = picked ?? systemTheme();
  };
  system.addEventListener("change", apply);
  apply();
  return iconButton("theme", "Switch between light and dark", () => {
    const theme = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
    picked = theme === systemTheme() ? undefined : theme;
    withStorage((storage) => (picked ? storage.setItem("cykit-theme", picked) : storage.removeItem("cykit-theme")));
    apply();
  });
}

/** A browser may refuse storage. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
