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
  const name = html("h1", {}, html("img", { src: "icon.svg", alt: "" }), "cykit", html("span", {}, " playground"));
  return html("header", { class: "top" }, name, exampleMenu(store), shareButton, themeButton());
}

/** A list that opens on request. In a select, each arrow key would replace the user's grammar. */
function exampleMenu(store: Store): HTMLElement {
  const list = html("div", { id: "examples", class: "examples", popover: true });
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
