// Makes elements. A string is always text, and never markup.

export type Content = Node | string | false | undefined | Content[];

/** An attribute that is false or undefined is left out. A function listens to the event of that name. */
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => void)>;

function fill<Made extends Element>(element: Made, attributes: Attributes, content: Content[]): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value as EventListener);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  append(element, content);
  return element;
}

function append(parent: Element, content: Content): void {
  if (Array.isArray(content)) for (const item of content) append(parent, item);
  else if (content !== false && content !== undefined) parent.append(content);
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...content: Content[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, content);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...content: Content[]
): SVGElementTagNameMap[Tag] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, content);
}

export function replace(parent: Element, ...content: Content[]): void {
  parent.replaceChildren();
  append(parent, content);
}

export function joined(items: Content[], separator: () => Content): Content[] {
  return items.map((item, i) => [i > 0 && separator(), item]);
}

/** A box that scrolls, which the keyboard can then do too. */
export function scroller(label: string, ...content: Content[]): HTMLElement {
  return html("div", { class: "scroller", tabindex: 0, role: "group", "aria-label": label }, content);
}

/** A table of rows below the titles of its columns. A column may have no title. */
export function titledTable(className: string | false, titles: string[], rows: Content): HTMLElement {
  const head = titles.map((title) => (title ? html("th", { scope: "col" }, title) : html("td")));
  return html("table", { class: className }, html("thead", {}, html("tr", {}, head)), html("tbody", {}, rows));
}

const margin = 12;

/** Scrolls one box, and not the page, until an element in it can be seen. */
export function reveal(box: Element, element: Element, sideMargin = margin): void {
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  const shift = (before: number, after: number): number => (before < 0 ? before : Math.max(0, Math.min(after, before)));
  box.scrollLeft += shift(
    inner.left - outer.left - sideMargin,
    inner.right - outer.left - box.clientWidth + sideMargin,
  );
  box.scrollTop += shift(inner.top - outer.top - margin, inner.bottom - outer.top - box.clientHeight + margin);
}
