import type { Store } from "../state/store";
import { button, iconButton, setAvailable } from "../ui/controls";
import { html, replace } from "../ui/dom";
import { icon } from "../ui/icons";

/** A cell takes so many milliseconds while playing, unless the whole would then take more than a minute. */
const cellTime = 900;
const longestPlay = 60_000;

/** Fills the CYK table a cell at a time. */
export class Player {
  readonly element: HTMLElement;
  readonly #slider = html("input", { type: "range", min: 0, "aria-label": "Cells filled" });
  readonly #play = button("Play", () => this.#setPlaying(this.#timer === undefined));
  readonly #back = [
    iconButton("first", "Empty the table", () => this.#jump(0)),
    iconButton("previous", "Previous cell", () => this.#jump(this.#filled() - 1)),
  ];
  readonly #forth = [
    iconButton("next", "Next cell", () => this.#jump(this.#filled() + 1)),
    iconButton("last", "Fill the table", () => this.#jump(null)),
  ];
  #total = 0;
  #timer?: number;

  constructor(private readonly store: Store) {
    this.#slider.addEventListener("input", () => this.#jump(this.#slider.valueAsNumber));
    this.#play.classList.add("primary", "play");
    const controls = [this.#play, html("div", { class: "joined" }, this.#back, this.#forth), this.#slider];
    this.element = html("div", { class: "player", role: "group", "aria-label": "Step by step" }, controls);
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

  /** Null fills it at once. A table that was filled in steps is followed by an empty one for the next input. */
  #fill(count: number | null): void {
    this.store.update({ filled: count === null ? null : Math.min(Math.max(0, count), this.#total), cell: null });
  }

  #jump(count: number | null): void {
    this.#setPlaying(false);
    this.#fill(count);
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
    replace(this.#play, icon(isPlaying ? "pause" : "play"), isPlaying ? "Pause" : "Play");
    if (!isPlaying) return;
    const advance = (): void => {
      this.#fill(this.#filled() + 1);
      if (this.#filled() === this.#total) this.#setPlaying(false);
    };
    this.#timer = setInterval(advance, Math.min(cellTime, longestPlay / this.#total));
    this.#fill(this.#filled() === this.#total ? 1 : this.#filled() + 1);
  }
}
