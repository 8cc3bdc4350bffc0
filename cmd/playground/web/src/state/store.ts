import { chosenInput, noPlaces, sourceOf, type State } from "./state";

/** An edit replaces the history's entry, a leap adds one that Back undoes, and a visit comes from the history. */
export type Change = "edit" | "leap" | "visit";

type Listener = (state: State, change: Change) => void;

/** Holds the state, and tells the parts of the page when it changes. */
export class Store {
  readonly #listeners: Listener[] = [];

  constructor(public state: State) {}

  /** Calls the listener now, and after each change. */
  watch(listener: Listener): void {
    this.#listeners.push(listener);
    listener(this.state, "visit");
  }

  update(patch: Partial<State>, change: Change = "edit"): void {
    const next = { ...this.state, ...patch };
    if (next.tree !== this.state.tree || next.collapse !== this.state.collapse) next.folded = null;
    const isSameResult = subjectOf(next) === subjectOf(this.state);
    this.state = { ...next, ...(isSameResult ? {} : noPlaces), ...patch };
    for (const listener of this.#listeners) listener(this.state, change);
  }
}

function subjectOf(state: State): string {
  return JSON.stringify([sourceOf(state), chosenInput(state), state.order, state.goal]);
}
