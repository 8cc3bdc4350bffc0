import type { Lane } from "../engine/lane";
import type { Answer, Fault, GrammarQuestion } from "../engine/protocol";
import { choices, sourceOf, type State } from "../state/state";
import type { Store } from "../state/store";
import { banner } from "../ui/banner";
import { button } from "../ui/controls";
import { type Content, html, replace } from "../ui/dom";
import { Exports } from "../ui/exports";
import { sentence } from "../ui/words";
import type { View } from "../views/view";

type ViewName = State["view"];

/** Work that ends within so many milliseconds gets no progress bar, which would only flicker. */
const briefWork = 250;

/** The tabs, and the view that is open. It asks the view's question whenever that changes. */
export class ResultPanel {
  readonly element: HTMLElement;
  readonly #tabs = html("div", { class: "tabs", role: "tablist", "aria-label": "Views" });
  readonly #controls = html("div", { class: "controls" });
  readonly #work = html("div", { class: "work", hidden: true });
  readonly #progress = html("progress", { "aria-label": "Working" });
  readonly #fault = html("div", { class: "fault", role: "status" });
  readonly #body = html("div", { class: "result-body" });
  readonly #panel: HTMLElement;
  readonly #exports: Exports;
  #open?: ViewName;
  #question?: GrammarQuestion;
  #asked = "";
  /** What the body shows. An answer that adds nothing to it is not drawn, so the focus and the folds stay. */
  #drawn = "";
  #timer?: number;

  constructor(
    private readonly store: Store,
    private readonly lane: Lane,
    private readonly views: Record<ViewName, View>,
  ) {
    this.#exports = new Exports(async (save) => this.#question && lane.ask({ ...this.#question, save }));
    for (const view of choices.view) {
      const tab = { type: "button", role: "tab", id: `tab-${view}`, "aria-controls": "view" };
      this.#tabs.append(html("button", { ...tab, click: () => store.update({ view }) }, views[view].title));
    }
    this.#tabs.addEventListener("keydown", (event) => this.#press(event));
    const content = html("div", { class: "content" }, this.#controls, this.#work, this.#fault, this.#body);
    this.#panel = html("div", { id: "view", class: "panel", role: "tabpanel" }, content, this.#exports.element);
    this.element = html(
      "section",
      { id: "result", class: "card result", "aria-label": "Result" },
      this.#tabs,
      this.#panel,
    );
    this.#offerStop();
    store.watch((state, change) => {
      if (state.view !== this.#open) this.#openView(state.view);
      // After a link or an example, the last result is of no use, even if it is the same: its places differ.
      else if (change === "leap" || change === "visit") this.#clear();
      void this.#refresh();
    });
  }

  /** Shows a bar until the library has come. If it fails to, the lanes say so. */
  showLoading(bar: HTMLProgressElement, program: Promise<WebAssembly.Module>): void {
    replace(this.#work, html("span", {}, "Loading the parser…"), bar);
    program.then(
      () => this.#offerStop(),
      () => this.#offerStop(),
    );
  }

  #offerStop(): void {
    const stop = button("Stop", () => this.lane.stop(), "no");
    replace(this.#work, html("span", {}, "Working…"), this.#progress, stop);
  }

  #openView(name: ViewName): void {
    if (this.#open) this.views[this.#open].close?.();
    this.#open = name;
    for (const tab of this.#tabs.children) {
      const isOpen = tab.id === `tab-${name}`;
      tab.setAttribute("aria-selected", String(isOpen));
      tab.setAttribute("tabindex", isOpen ? "0" : "-1");
    }
    this.#panel.setAttribute("aria-labelledby", `tab-${name}`);
    this.#panel.dataset.view = name;
    replace(this.#controls, this.views[name].controls);
    this.#clear();
  }

  #clear(): void {
    this.#asked = "";
    this.#drawn = "";
    if (this.#open) this.views[this.#open].close?.();
    replace(this.#fault);
    replace(this.#body);
    this.#exports.show({}, undefined);
  }

  #press(event: KeyboardEvent): void {
    const index = choices.view.indexOf(this.store.state.view);
    const to = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    this.store.update({ view: choices.view.at(to % choices.view.length) });
    this.#focusTab();
  }

  #focusTab(): void {
    this.#tabs.querySelector<HTMLElement>("[aria-selected=true]")?.focus();
  }

  async #refresh(): Promise<void> {
    const { state } = this.store;
    const view = this.views[state.view];
    const question = { ...view.topic(state), grammar: sourceOf(state) };
    const asked = JSON.stringify(question);
    if (asked === this.#asked) return;
    this.#asked = asked;
    this.#question = question;
    this.#setBusy(true);
    const glance = view.glances ? await this.lane.ask({ ...question, glance: true }) : {};
    if (!glance) return;
    if (glance.finding) {
      this.#show(view, glance);
      this.#body.classList.remove("outdated");
    }
    const wasStopped = glance.fault?.cause === "stopped";
    const answer = wasStopped ? glance : await this.lane.ask(question, (done) => (this.#progress.value = done));
    if (!answer) return;
    this.#setBusy(false);
    if (glance.finding && answer.fault?.cause === "stopped") {
      // What the glance found stands, and can be saved.
      this.#question = { ...question, glance: true };
      replace(this.#fault, this.#explain(answer.fault, view));
    } else {
      this.#show(view, answer);
    }
  }

  #setBusy(isBusy: boolean): void {
    this.#panel.setAttribute("aria-busy", String(isBusy));
    this.#body.classList.toggle("outdated", isBusy);
    this.#exports.element.inert = isBusy;
    this.#progress.removeAttribute("value");
    if (isBusy) {
      this.#timer ??= setTimeout(() => {
        this.#work.hidden = false;
        replace(this.#fault);
      }, briefWork);
      return;
    }
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#work.contains(document.activeElement)) this.#focusTab();
    this.#work.hidden = true;
  }

  #show(view: View, answer: Answer): void {
    const { fault } = answer;
    const { state } = this.store;
    // A grammar is wrong at most keystrokes. The last result then stays, greyed out, so that the page does not jump.
    const keepsLast = fault?.cause === "grammar" && state.grammar.trim() !== "" && this.#body.hasChildNodes();
    this.#body.inert = keepsLast;
    this.#fault.classList.toggle("above", keepsLast);
    replace(this.#fault, fault && this.#explain(fault, view));
    if (fault) view.close?.();
    // A table is drawn the same, whether or not it is to be saved blank.
    const drawn = JSON.stringify([
      { ...this.#question, blank: false },
      { ...answer, commands: [] },
    ]);
    if (!keepsLast && drawn !== this.#drawn) replace(this.#body, !fault && view.show(answer));
    this.#drawn = drawn;
    this.#exports.show(answer, !fault && this.#body.hasChildNodes() ? state.view : undefined);
  }

  #explain({ cause, message }: Fault, view: View): Content {
    const again = button("Try again", () => {
      this.#focusTab();
      this.store.update({}, "visit"); // at which every part of the page asks again
    });
    const advice = view.advice?.(cause);
    const more = advice && html("p", {}, advice);
    switch (cause) {
      case "grammar":
        return this.store.state.grammar.trim() === ""
          ? banner("open", "Type a grammar, open a file, or pick an example.")
          : banner("no", html("b", {}, "The grammar has an error."), " It is marked below the grammar's text.");
      case "rejected":
        return banner("no", html("b", {}, "The chosen test string is rejected"), ` at ${message}`, more);
      case "limit":
      case "rules":
        return banner(
          "warning",
          html("b", {}, "A limit was reached:"),
          ` ${message}. The command may go further.`,
          more,
        );
      case "none":
        return banner("open", html("b", {}, "No result:"), ` ${message}`, more);
      case "stopped":
      case "engine":
        return banner("warning", html("p", {}, `${sentence(message)}.`), again);
    }
  }
}
