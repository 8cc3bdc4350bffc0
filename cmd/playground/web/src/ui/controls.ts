// Buttons, and fields that stay in step with the state.

import type { Choices, State } from "../state/state";
import type { Store } from "../state/store";
import { type Content, html } from "./dom";
import { icon, type IconName } from "./icons";

export function button(label: string, onClick: () => void, iconName?: IconName): HTMLButtonElement {
  return html("button", { type: "button", click: onClick }, iconName && icon(iconName), html("span", {}, label));
}

export function squareButton(face: Content, label: string, onClick?: () => void): HTMLButtonElement {
  return html("button", { type: "button", class: "square", title: label, "aria-label": label, click: onClick }, face);
}

export function iconButton(name: IconName, label: string, onClick?: () => void): HTMLButtonElement {
  return squareButton(icon(name), label, onClick);
}

/** Greys a button out. Unlike a disabled one it keeps the focus, so its action must be harmless. */
export function setAvailable(control: HTMLElement, available: boolean): void {
  control.setAttribute("aria-disabled", String(!available));
}

export function labelled(label: Content, control: Content): HTMLLabelElement {
  return html("label", { class: "field" }, html("span", {}, label), control);
}

export function options(labels: Record<string, string>): HTMLOptionElement[] {
  return Object.entries(labels).map(([value, label]) => html("option", { value }, label));
}

type Labels<Key extends keyof Choices> = Record<Choices[Key], string>;

export function menu<Key extends keyof Choices>(store: Store, key: Key, labels: Labels<Key>): HTMLSelectElement {
  const select = html("select", { name: key, change: () => store.update({ [key]: select.value }) }, options(labels));
  store.watch((state) => (select.value = state[key]));
  return select;
}

/** A row of radio buttons that look like one switch. */
export function segments<Key extends keyof Choices>(
  store: Store,
  key: Key,
  label: string,
  labels: Labels<Key>,
): HTMLElement {
  const radios = Object.entries<string>(labels).map(([value, text]) => {
    const radio = html("input", { type: "radio", name: key, value, change: () => store.update({ [key]: value }) });
    store.watch((state) => (radio.checked = state[key] === value));
    return html("label", {}, radio, html("span", {}, text));
  });
  return html("div", { class: "segments", role: "radiogroup", "aria-label": label }, radios);
}

type KeysOf<Value> = { [Key in keyof State]: State[Key] extends Value ? Key : never }[keyof State];

/** What every field for a grammar or an input needs, lest a phone correct it. */
export const verbatim = { spellcheck: "false", autocapitalize: "off", autocomplete: "off", autocorrect: "off" };

export function textField(store: Store, key: KeysOf<string>, placeholder: string): HTMLInputElement {
  const field = html("input", { ...verbatim, type: "text", name: key, placeholder, maxlength: 1_000 });
  field.addEventListener("input", () => store.update({ [key]: field.value }));
  store.watch((state) => {
    if (field.value !== state[key]) field.value = state[key];
  });
  return field;
}

export function numberField(store: Store, key: KeysOf<number>, min: number, max: number): HTMLInputElement {
  const field = html("input", { type: "number", name: key, min, max, required: true });
  field.addEventListener("input", () => {
    if (field.validity.valid) store.update({ [key]: field.valueAsNumber });
  });
  field.addEventListener("blur", () => (field.valueAsNumber = store.state[key]));
  store.watch((state) => {
    if (field.valueAsNumber !== state[key]) field.valueAsNumber = state[key];
  });
  return field;
}

export function checkbox(store: Store, key: KeysOf<boolean>, label: string): HTMLLabelElement {
  const box = html("input", { type: "checkbox", name: key, change: () => store.update({ [key]: box.checked }) });
  store.watch((state) => (box.checked = state[key]));
  return html("label", { class: "check" }, box, label);
}
