import { chosenInput, differences, sourceOf, type State } from "./state";

/**
 * An edit replaces the history's entry. A removal is an edit that adds one, so that Back undoes it. So does a
 * leap, which brings another subject. A visit comes from the history.
 */
export type Change = "edit" | "removal" | "leap" | "visit";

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
    this.state = { ...this.state, ...outdatedPlaces(this.state, { ...this.state, ...patch }), ...patch };
    for (const listener of this.#listeners) listener(this.state, change);
  }
}

/** A place within one result means nothing in another. Returns the first place in each result that changes. */
function outdatedPlaces(old: State, next: State): Partial<State> {
  const grammar = differences(sourceOf(old), sourceOf(next)) > 0;
  const input = chosenInput(old) !== chosenInput(next);
  const order = old.order !== next.order;
  // Someone who is filling a table by hand wants the next input's table empty too.
  const filled = old.filled === null || grammar ? null : 0;
  return {
    ...((grammar || input || order) && { filled, cell: null }),
    ...((grammar || input) && { tree: 1, zoom: null }),
    ...((grammar || input || old.tree !== next.tree || old.collapse !== next.collapse) && { folded: null }),
    ...((grammar || order || old.goal !== next.goal) && { step: null }),
  };
}
