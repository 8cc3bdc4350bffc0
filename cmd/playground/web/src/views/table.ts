// The CYK table: the controls that fill it, and the parts that show it.

import type { Table } from "../engine/protocol";
import { chosenInput, type State } from "../state/state";
import type { Store } from "../state/store";
import { banner } from "../ui/banner";
import { button, iconButton, labelled, menu, segments, setAvailable } from "../ui/controls";
import { type Content, html, replace } from "../ui/dom";
import { icon } from "../ui/icons";
import { ruleList } from "../ui/rules";
import { withArrows } from "../ui/working";
import { explainCell } from "./table-cell";
import { Triangle } from "./table-triangle";
import { compactAdvice, inputMenu, orderMenu, type Page, type View } from "./view";

/** A cell takes so many milliseconds while playing, unless the whole would then take more than a minute. */
const cellTime = 900;
const longestPlay = 60_000;

export function tableView({ store }: Page): View {
  const player = new Player(store);
  const order = orderMenu(store, "Normal form");
  let follow: ((state: State) => void) | undefined;
  store.watch((state) => follow?.(state));
  return {
    title: "CYK table",
    controls: [
      inputMenu(store),
      order,
      segments(store, "layout", "Shape", { pyramid: "Pyramid", stairs: "Stairs" }),
      labelled("Cells", menu(store, "cells", { "": "As they fit", symbols: "Symbols", counts: "Counts" })),
    ],
    topic: (state) => ({ kind: "table", input: chosenInput(state), classic: state.order === "classic" }),
    advice: (cause) => compactAdvice(store, cause),
    close: () => {
      follow = undefined;
      player.setTotal(0);
    },
    show: ({ table }) => {
      if (!table) return false;
      order.hidden = !table.converted;
      player.setTotal(table.cells.length);
      const drawn = drawTable(table, store, player);
      follow = drawn.follow;
      follow(store.state);
      return drawn.content;
    },
  };
}

function drawTable(table: Table, store: Store, player: Player): { content: Content; follow: (state: State) => void } {
  const total = table.cells.length;
  const filledOf = (state: State): number => Math.min(state.filled ?? total, total);
  const triangle = new Triangle(table, (cell) => {
    // To choose a cell that is still empty is to fill the table up to it.
    store.update(cell < filledOf(store.state) ? { cell } : { cell: null, filled: cell + 1 });
  });
  const verdict = html("div", { role: "status" });
  const why = html("section", { class: "cell-why", "aria-label": "The chosen cell", "aria-live": "polite" });
  const rules = html("div");
  const origin = table.converted ? "Your grammar in Chomsky normal form" : "Your rules";
  const listing = table.whole && html("section", { class: "table-rules" }, html("h3", {}, origin), rules);
  let shown = "";
  const follow = (state: State): void => {
    const filled = filledOf(state);
    const chosen = Math.min(state.cell ?? total, filled - 1);
    const place = JSON.stringify([filled, chosen, state.layout, state.cells]);
    if (place === shown) return;
    shown = place;
    const cell = table.cells[chosen];
    triangle.show(filled, chosen, state);
    replace(verdict, filled === total ? verdictOf(table) : banner("open", `${filled} of ${total} cells are filled.`));
    const beginning = html("p", {}, "The table is filled from the single tokens up to the whole input. Press Next.");
    replace(why, cell ? explainCell(table, cell, (split) => triangle.showSplit(split)) : total > 0 && beginning);
    if (table.whole) replace(rules, ruleList(table.rules, new Set(cell?.reasons.map(([, rule]) => rule))));
  };
  const stage = html("div", { class: "stage" }, verdict, total > 0 && [triangle.element, player.element]);
  return {
    content: html("div", { class: "table-view" }, stage, html("div", { class: "beside" }, why, listing)),
    follow,
  };
}

function verdictOf({ accepted, verdict }: Table): HTMLElement {
  const reason = withArrows(verdict).replace(/, and \[ \] marks the chosen tree$/, ". One tree is underlined.");
  return banner(accepted ? "yes" : "no", html("b", {}, accepted ? "Accept: " : "Reject: "), reason);
}

/** Fills the table a cell at a time. */
class Player {
  readonly element: HTMLElement;
  readonly #slider = html("input", { type: "range", min: 0, "aria-label": "Cells filled" });
  readonly #play = button("Play", () => this.#setPlaying(this.#timer === undefined));
  readonly #back: HTMLElement[];
  readonly #forth: HTMLElement[];
  #total = 0;
  #timer?: number;

  constructor(private readonly store: Store) {
    const jump = (to: () => number) => (): void => {
      this.#setPlaying(false);
      this.#fill(to());
    };
    this.#back = [
      iconButton(
        "first",
        "Empty the table",
        jump(() => 0),
      ),
      iconButton(
        "previous",
        "Previous cell",
        jump(() => this.#filled() - 1),
      ),
    ];
    this.#forth = [
      iconButton(
        "next",
        "Next cell",
        jump(() => this.#filled() + 1),
      ),
      iconButton(
        "last",
        "Fill the table",
        jump(() => this.#total),
      ),
    ];
    this.#slider.addEventListener(
      "input",
      jump(() => this.#slider.valueAsNumber),
    );
    this.#play.classList.add("primary", "play");
    const steps = html("div", { class: "joined" }, this.#back, this.#forth);
    this.element = html(
      "div",
      { class: "player", role: "group", "aria-label": "Step by step" },
      this.#play,
      steps,
      this.#slider,
    );
    store.watch(() => this.#follow());
  }

  setTotal(total: number): void {
    this.#total = total;
    this.#setPlaying(false);
    this.#follow();
  }

  #filled(): number {
    return Math.min(this.store.state.filled ?? this.#total, this.#total);
  }

  #fill(count: number): void {
    this.store.update({ filled: count >= this.#total ? null : Math.max(0, count), cell: null });
  }

  #follow(): void {
    this.#slider.max = String(this.#total);
    this.#slider.valueAsNumber = this.#filled();
    for (const control of this.#back) setAvailable(control, this.#filled() > 0);
    for (const control of this.#forth) setAvailable(control, this.#filled() < this.#total);
  }

  #setPlaying(isPlaying: boolean): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    replace(this.#play, icon(isPlaying ? "pause" : "play"), isPlaying ? "Pause" : "Step through");
    if (!isPlaying) return;
    const advance = (): void => {
      this.#fill(this.#filled() + 1);
      if (this.#filled() === this.#total) this.#setPlaying(false);
    };
    this.#timer = setInterval(advance, Math.min(cellTime, longestPlay / this.#total));
    if (this.#filled() === this.#total) this.#fill(0);
    advance();
  }
}
