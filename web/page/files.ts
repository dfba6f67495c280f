// The page's files, which are also the machine's disk.
import { areEqual } from "./bytes";
import type { Bytes } from "./protocol";
import { Signal } from "./signal";
import { remember } from "./store";

/** Who has made a change. It need not be told of it. */
export type Author = "user" | "editor" | "machine" | "another tab";

export const endingOf = (name: string) => /\.([^./]+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
export const withoutEnding = (name: string) => name.replace(/\.[^./]+$/, "");
export const isScheme = (name: string) => ["scm", "ss", "sps"].includes(endingOf(name));
export const isRunnable = (name: string) => isScheme(name) || ["asm", "hack", "hex", "rom", "tst"].includes(endingOf(name));

/** Why a text cannot be a file's name, if it cannot. */
export function faultOfName(name: string): string | undefined {
  if (name.length > 255) return "A file's name may have 255 characters.";
  if (/\p{Cc}/u.test(name)) return "A file's name may not have control characters.";
  if (name.split("/").some((step) => ["", ".", ".."].includes(step))) return `“${name}” is not a name for a file.`;
  return undefined;
}

export class Files {
  readonly changed = new Signal<[name: string, author: Author]>();
  private readonly otherTabs = new BroadcastChannel("hack-scheme files");

  constructor(private readonly contents: Map<string, Bytes>) {
    this.otherTabs.onmessage = ({ data }: MessageEvent<[string, Bytes | undefined]>) => this.put(...data, "another tab");
  }

  names = () => [...this.contents.keys()].sort((one, other) => one.localeCompare(other));
  get = (name: string) => this.contents.get(name);
  has = (name: string) => this.contents.has(name);

  /** With no bytes, it deletes. */
  put(name: string, bytes: Bytes | undefined, author: Author = "user") {
    if (bytes) this.contents.set(name, bytes);
    else this.contents.delete(name);
    if (author !== "another tab") {
      void remember("files", name, bytes);
      this.otherTabs.postMessage([name, bytes]);
    }
    this.changed.emit(name, author);
  }

  /** Adds a file without harm to any other, and gives the name that it got. A copy that is there already will do. */
  adopt(wanted: string, bytes: Bytes): string {
    const stem = withoutEnding(wanted);
    let name = wanted;
    for (let number = 2; this.has(name) && !areEqual(this.get(name), bytes); number++) {
      name = `${stem}-${number}${wanted.slice(stem.length)}`;
    }
    if (!this.has(name)) this.put(name, bytes);
    return name;
  }
}
