// The CYK table: its settings, and the parts that show it.

import type { Table } from "../engine/protocol";
import { chosenInput, type State } from "../state/state";
import type { Store } from "../state/store";
import { banner } from "../ui/banner";
import { labelled, menu, segments } from "../ui/controls";
import { type Content, html, replace } from "../ui/dom";
import { ruleList } from "../ui/rules";
import { withArrow } from "../ui/working";
import { explainCell } from "./table-cell";
import { Player } from "./table-player";
import { Triangle } from "./table-triangle";
import { compactAdvice, inputMenu, orderMenu, type Page, type View } from "./view";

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
    topic: (state) => ({
      kind: "table",
      input: chosenInput(state),
      classic: state.order === "classic",
      blank: state.filled === 0,
    }),
    advice: (cause) => compactAdvice(store, cause),
    close: () => {
      follow = undefined;
      order.hidden = false;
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
    const beginning = html(
      "p",
      {},
      "The table is filled from the single tokens up to the whole input. Press Play, or › for one cell.",
    );
    replace(why, cell ? explainCell(table, cell, (split) => triangle.showSplit(split)) : total > 0 && beginning);
    if (table.whole) replace(rules, ruleList(table.rules, new Set(cell?.reasons.map(([, rule]) => rule))));
  };
  const stage = html(
    "div",
    { class: "stage" },
    verdict,
    total > 0 && [triangle.element, triangle.caption, player.element],
  );
  return {
    content: html("div", { class: "table-view" }, stage, html("div", { class: "beside" }, why, listing)),
    follow,
  };
}

function verdictOf({ accepted, verdict, cells }: Table): HTMLElement {
  const key = accepted && cells.length > 0 && " One tree is underlined.";
  return banner(
    accepted ? "yes" : "no",
    html("b", {}, accepted ? "Accept: " : "Reject: "),
    `${withArrow(verdict)}.`,
    key,
  );
}
