// Keeps the state in the address, and takes it from there.

import { notify } from "../ui/notice";
import { fromLink, fromPairs, toLink, toPairs } from "./link";
import type { State } from "./state";
import type { Store } from "./store";

/** Safari refuses more than 100 changes of the history in 30 seconds. */
const pause = 350;
/** Firefox takes no address past a million characters. */
const longestLink = 900_000;
const tooLargeMark = "too-large";
const tooLargeMessage = "This is too large for a link. It outlasts a reload, but to share it, send the files.";

/** Returns the state of the address, unless it has none or is broken. */
export async function stateOfAddress(): Promise<State | undefined> {
  const link = location.hash.slice(1);
  const kept = takeKept(link);
  if (kept) {
    setAddress(await toLink(kept), "replaceState", null);
    return kept;
  }
  if (link === "") return undefined;
  if (link === tooLargeMark) {
    notify("This link has no grammar, since that was too large for a link.");
    return undefined;
  }
  const { state, trouble } = await fromLink(link);
  if (trouble) notify(trouble);
  return state;
}

// The address lags behind the typing, and cannot hold every state. So for a reload, the tab keeps
// the last state under the address that it had. A browser may refuse that, and then the address must do.

function keep(state: State): void {
  try {
    sessionStorage.setItem("cykit-state", JSON.stringify([location.pathname + location.hash, toPairs(state)]));
  } catch {
    // See above.
  }
}

function takeKept(link: string): State | undefined {
  const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  try {
    const [address, pairs] = JSON.parse(sessionStorage.getItem("cykit-state") ?? "[]") as (string | undefined)[];
    sessionStorage.removeItem("cykit-state");
    const isSame = address === location.pathname + (link && `#${link}`) && arrival?.type !== "navigate";
    return isSame && pairs ? fromPairs(pairs).state : undefined;
  } catch {
    return undefined;
  }
}

function setAddress(link: string, method: "pushState" | "replaceState", entry: number | null): void {
  const fits = link.length <= longestLink;
  if (!fits && location.hash !== `#${tooLargeMark}`) notify(tooLargeMessage);
  history[method](entry, "", `#${fits ? link : tooLargeMark}`);
}

/** Entries outlast a reload, so a counter would name some twice. */
const newEntry = Math.random;

export class Address {
  /** The writes so far, in order. */
  #writing = Promise.resolve();
  #unwritten?: State;
  #timer?: number;
  /** Counts moves through the history, after which earlier writes are void. */
  #visits = 0;
  /** The latest state of each entry of the history, which its address may lag behind or be unable to hold. */
  readonly #states = new Map<number, State>();
  #entry = 0;

  /** An address without a state stands for `first`. */
  constructor(
    private readonly store: Store,
    first: State,
  ) {
    this.#markEntry();
    store.watch((state, change) => {
      if (change === "leap" || change === "removal") {
        this.#flush();
        this.#entry = newEntry();
        this.#write(state, "pushState");
      } else if (change === "edit") {
        this.#unwritten = state;
        this.#timer ??= setTimeout(() => this.#flush(), pause);
      }
      this.#states.set(this.#entry, state);
    });
    addEventListener("pagehide", () => keep(store.state));
    addEventListener("popstate", () => void this.#visit(first));
  }

  /** Returns the address of the present state, or undefined with a message if none can hold it. */
  async share(): Promise<string | undefined> {
    this.#unwritten = this.store.state;
    this.#flush();
    await this.#writing;
    if (location.hash !== `#${tooLargeMark}`) return location.href;
    notify(tooLargeMessage);
    return undefined;
  }

  async #visit(first: State): Promise<void> {
    const visit = ++this.#visits;
    this.#unwritten = undefined;
    const known = this.#states.get(history.state as number);
    if (known) {
      this.#entry = history.state as number;
      this.store.update(known, "visit");
      this.#write(known, "replaceState");
      return;
    }
    this.#markEntry();
    const state = location.hash ? await stateOfAddress() : first;
    if (state && visit === this.#visits) this.store.update(state, "visit");
  }

  #markEntry(): void {
    this.#entry = newEntry();
    history.replaceState(this.#entry, "");
  }

  #flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#unwritten) this.#write(this.#unwritten, "replaceState");
    this.#unwritten = undefined;
  }

  #write(state: State, method: "pushState" | "replaceState"): void {
    const [visit, entry] = [this.#visits, this.#entry];
    const write = async (): Promise<void> => {
      const link = await toLink(state);
      if (visit === this.#visits) setAddress(link, method, entry);
    };
    this.#writing = this.#writing.then(write).catch(() => notify("The browser refused to update the address."));
  }
}
