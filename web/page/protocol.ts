// What the page and the module say to each other. `src/request.rs` is the other side.

export type Bytes = Uint8Array<ArrayBuffer>;
export type Board = "classic" | "flat";

export interface Recipe {
  file: string;
  board?: Board | undefined;
  keepsVariables?: boolean;
}

export type Keys =
  | { kind: "press"; key: number | string; repeats: boolean }
  | { kind: "text" | "bytes"; text: string }
  | { kind: "release" | "interrupt" };

/** Each request's parameters, and then its reply. */
interface Requests {
  write: [{ file: string }, null];
  delete: [{ file: string }, null];
  read: [{ file: string }, Bytes | null];
  changes: [object, string[]];
  decode: [object, string];
  check: [{ recipe: Recipe }, Problem[]];
  load: [{ recipe: Recipe }, Loading];
  boot: [{ name: string; romLength: number }, null];
  machine: [{ order: Order }, unknown];
}

/** The same for the requests that need a program in the machine. */
interface Orders {
  command: [{ line: string }, Progress];
  goOn: [{ allowance: { cycles: number | null; stopsForCollector: boolean } }, Progress];
  seek: [{ cycle?: number }, Progress];
  breakAt: [Line, Progress];
  keys: [{ keys: Keys }, Progress];
  repetition: [{ line: string }, string | null];
  address: [{ text: string }, number];
  save: [object, Bytes];
  rom: [{ file: string }, Bytes];
  transcript: [object, Bytes];
  program: [object, Program];
  state: [object, State];
  screenWords: [object, Bytes];
  screenPixels: [object, Bytes];
  screenText: [object, string];
  place: [object, Line | null];
  listing: [{ rows: number }, Listing];
  memory: [{ first: number; count: number; format: string }, Word[]];
  cpu: [object, Signals];
  ribs: [{ value: string }, Ribs | null];
  heapMap: [object, HeapMap];
}

type Asked<Table extends Record<keyof Table, [object, unknown]>> = {
  [Name in keyof Table]: { ask: Name } & Table[Name][0];
}[keyof Table];

export type Request = Asked<Requests>;
export type Order = Asked<Orders>;
export type Reply<R extends Request> = Requests[R["ask"]][1];
export type Answer<O extends Order> = Orders[O["ask"]][1];

export type ToWorker =
  | { module: Bytes }
  | { hertz: number | null }
  | { watchesCollection: boolean }
  | { id: number; request: Request; bytes: Bytes | undefined };

export type FromWorker =
  | { frame: Frame }
  | { file: string; bytes: Bytes | null }
  | { board: Board; prompt: Bytes }
  | { id: number; value: unknown }
  | { id: number; refusal: string }
  | { crash: string };

/** The first three are the ways of running. */
export type Activity = "running" | "napping" | "waiting" | "paused" | "hit" | "halted" | "faulted" | "tested";

export const isRunning = (activity: Activity) => ["running", "napping", "waiting"].includes(activity);

export interface Progress {
  activity: Activity;
  cycles: number;
  isCollecting: boolean;
  said: string[];
}

/** What the worker sends whenever the machine has changed. */
export interface Frame extends State {
  activity: Activity;
  said: string[];
  watchesCollection: boolean;
  /** Only if it is new. */
  program?: Program;
  /** Only if it has changed: a byte for each pixel, and the characters if the screen has any. */
  screen?: { pixels: Bytes; text: string };
}

export interface Program {
  name: string;
  isPrompt: boolean;
  isScheme: boolean;
  hasScript: boolean;
  /** The page's files that have lines in it. */
  files: string[];
  reloads: number;
  words: number;
  board: Board;
  usualHertz: number | null;
  cyclesPerInstruction: number;
  lastAddress: number;
  hasControlKeys: boolean;
  screen: { width: number; height: number; palette: [Colour, Colour] };
}

export type Colour = [red: number, green: number, blue: number];

export interface Registers {
  pc: number;
  a: number;
  d: number;
}

export interface State extends Registers {
  cycles: number;
  earliest: number;
  frontier: number;
  pendingKeys: number;
  exitStatus: number;
  markers: { number: number; description: string; place: Line | null; word: number | null }[];
  /** Where `x` last looked, and what `memory` was told to follow. */
  examined: number;
  followed: { text: string; address: number | null } | null;
  verdict: Verdict | null;
}

export interface Line {
  file: string;
  line: number;
}

export interface Problem {
  isError: boolean;
  message: string;
  hint: string | null;
  /** All of it, as the commands print it. */
  text: string;
  places: (Line & { from: number; to: number; label: string })[];
}

export interface Loading {
  isLoaded: boolean;
  problems: Problem[];
  /** Of a script that could be run, though not under the debugger. */
  verdict: Verdict | null;
}

export type Verdict =
  | { hasPassed: true; matches: number | null }
  | { hasPassed: false; message: string; rows: string[][]; wrongColumn: number | null; wrongWord: number | null };

export interface Listing {
  file: string | null;
  rows: { line: number | null; address: number | null; text: string; isCurrent: boolean; breakpoints: number[] }[];
}

export interface Word {
  address: number;
  name: string | null;
  word: number;
  text: string;
}

export interface Signals {
  word: number;
  instruction: string;
  source: string | null;
  nameOfM: string | null;
  before: Registers;
  after: Registers;
  m: number | null;
  constant: number | null;
  out: number;
  uses: Record<"a" | "d" | "m", boolean>;
  writes: Record<"a" | "d" | "m", boolean>;
  jumps: boolean;
}

export interface Field {
  text: string;
  rib: number | null;
  hasParts: boolean;
}

export interface Picture {
  roots: { heading: string | null; label: string; field: Field }[];
  ribs: Record<number, { isInstruction: boolean; fields: [Field, Field, Field] }>;
}

export interface Ribs {
  code: Picture;
  procedure: string | null;
  source: string | null;
  stack: Picture;
  deeperCells: number;
  locals: string[];
  value: Picture;
  valueText: string | null;
}

export interface HeapMap {
  first: number;
  /** A letter for each rib. */
  ribs: string;
  phase: "Mark" | "Plan" | "Update" | "Move" | null;
  cursor: number | null;
  collections: number;
}

/** The module has turned a request down, and says why. It can go on. */
export class Refusal extends Error {}
