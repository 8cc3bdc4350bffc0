// A state as the text after the # of an address: name=value pairs, which are deflated if they are long.

import { type Companion, roles } from "../engine/protocol";
import { messageOf } from "../ui/words";
import { blank, choices, maxFiles, maxInput, maxInputs, maxText, type State } from "./state";

const longestPlain = 1_500;
/** The most that the pairs may take, so that a small link cannot unpack into gigabytes. */
const maxPairs = 12 * maxText;
const packedPrefix = "z=";
/** The name of the first pair, which has the length of the rest. It shows a link that was cut short. */
const sizeKey = "n";

/** Turns the values of one name into a field, or throws. */
type Reader<Value> = (values: string[]) => Value;

function text(longest: number): Reader<string> {
  return ([value = ""]) => {
    if (value.length > longest) throw new Error(`is longer than ${longest.toLocaleString("en")} characters`);
    return value;
  };
}

function whole(least: number, most: number): Reader<number> {
  return ([value = ""]) => {
    if (!/^\d+$/.test(value) || +value < least || +value > most) throw new Error(`is not from ${least} to ${most}`);
    return +value;
  };
}

function oneOf<Value extends string>(allowed: readonly Value[]): Reader<Value> {
  return ([value]) => {
    const found = allowed.find((choice) => choice === value);
    if (found === undefined) throw new Error("has an unknown value");
    return found;
  };
}

function list<Value>(item: Reader<Value>, most: number): Reader<Value[]> {
  return (values) => {
    if (values.length > most) throw new Error(`comes more than ${most} times`);
    return values.map((value) => item([value]));
  };
}

const flag: Reader<boolean> = (values) => oneOf(["true", "false"])(values) === "true";
const count = whole(0, 1_000_000);
const counts: Reader<number[]> = ([value]) => (value ? list(count, 20_000)(value.split(",")) : []);
const setting = text(1_000);

/** A name goes into a command and a download, so it has no folder. */
const fileName: Reader<string> = (values) => {
  const name = text(255)(values);
  if (/[/\\\p{Cc}]/u.test(name)) throw new Error("is not the name of a file");
  return name;
};

/** A file is role/name/text. */
const companion: Reader<Companion> = ([value = ""]) => {
  const [role = "", name = ""] = value.split("/", 2);
  const rest = value.slice(role.length + name.length + 2);
  return { role: oneOf(roles)([role]), name: fileName([name]), text: text(maxText)([rest]) };
};

const readers: { [Key in keyof State]: Reader<State[Key]> } = {
  grammar: text(maxText),
  name: fileName,
  file: list(companion, maxFiles),
  notation: oneOf(choices.notation),
  start: setting,
  tokens: oneOf(choices.tokens),
  ignore: setting,
  indent: setting,
  acceptBy: oneOf(choices.acceptBy),
  ignorePrecedence: flag,
  input: list(text(maxInput), maxInputs),
  chosen: count,
  crlf: flag,
  view: oneOf(choices.view),
  order: oneOf(choices.order),
  layout: oneOf(choices.layout),
  filled: count,
  cell: count,
  cells: oneOf(choices.cells),
  show: oneOf(choices.show),
  collapse: flag,
  tree: whole(1, 1_000_000),
  folded: counts,
  zoom: whole(5, 400),
  goal: oneOf(choices.goal),
  step: count,
  automaton: oneOf(choices.automaton),
  words: oneOf(choices.words),
  length: whole(0, 1_000),
  seed: whole(0, Number.MAX_SAFE_INTEGER),
  seconds: whole(1, 3_600),
  other: text(maxText),
  otherName: fileName,
  otherNotation: oneOf(choices.notation),
  otherStart: setting,
  parser: oneOf(choices.parser),
};

const keys = Object.keys(readers) as (keyof State)[];

function valuesOf(state: State, key: keyof State): string[] {
  if (key === "input") return state.input;
  if (key === "file") return state.file.map((file) => `${file.role}/${file.name}/${file.text}`);
  const value = state[key];
  return value === null ? [] : [String(value)];
}

/** Leaves out what is as in a blank state. */
export function toPairs(state: State): string {
  const pairs = new URLSearchParams();
  for (const key of keys) {
    const values = valuesOf(state, key);
    if (JSON.stringify(values) === JSON.stringify(valuesOf(blank, key))) continue;
    for (const value of values) pairs.append(key, value);
  }
  const rest = pairs.toString();
  return `${sizeKey}=${rest.length}&${rest}`;
}

export async function toLink(state: State): Promise<string> {
  const pairs = toPairs(state);
  if (pairs.length <= longestPlain) return pairs;
  const packed = new Response(new Blob([pairs]).stream().pipeThrough(new CompressionStream("deflate")));
  const digits = toBase64(new Uint8Array(await packed.arrayBuffer()));
  return packedPrefix + digits.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** What a link holds, and what was wrong with it. A link that is beyond use has no state. */
export interface Opened {
  state?: State;
  trouble?: string;
}

export async function fromLink(link: string): Promise<Opened> {
  const tooLarge = { trouble: "This link holds more than the playground can take." };
  if (link.length > maxPairs) return tooLarge;
  if (!link.startsWith(packedPrefix)) return fromPairs(link);
  let pairs: string | undefined;
  try {
    pairs = await unpack(link.slice(packedPrefix.length));
  } catch {
    return { trouble: "This link is broken. It may have been cut short on its way." };
  }
  return pairs === undefined ? tooLarge : fromPairs(pairs);
}

/** Gives undefined past the limit. */
async function unpack(digits: string): Promise<string | undefined> {
  const bytes = Uint8Array.from(atob(digits.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const reader = stream.pipeThrough(new TextDecoderStream()).getReader();
  let pairs = "";
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    pairs += next.value;
    if (pairs.length > maxPairs) {
      await reader.cancel();
      return undefined;
    }
  }
  return pairs;
}

export function fromPairs(link: string): Opened {
  const pairs = new URLSearchParams(link);
  if (!pairs.has(sizeKey) && !keys.some((key) => pairs.has(key))) {
    return { trouble: "This link holds nothing that the playground knows." };
  }
  const state = { ...blank };
  const faults: string[] = [];
  for (const key of keys.filter((key) => pairs.has(key))) {
    try {
      Object.assign(state, { [key]: readers[key](pairs.getAll(key)) });
    } catch (error) {
      faults.push(`“${key}” ${messageOf(error)}`);
    }
  }
  state.chosen = Math.min(state.chosen, state.input.length - 1);
  // Mail programs escape links in their own ways, so it is our own spelling that is measured.
  const size = Number(pairs.get(sizeKey));
  pairs.delete(sizeKey);
  if (pairs.toString().length < size) {
    return { state, trouble: "This link was cut short on its way. Here is what is left of it." };
  }
  return { state, trouble: faults.length > 0 ? `A part of this link was left out: ${faults.join("; ")}.` : undefined };
}
