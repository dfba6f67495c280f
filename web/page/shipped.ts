// What `build.mjs` has put into the page.
import { fromBase64, through } from "./bytes";
import type { Board, Bytes } from "./protocol";

export interface Demo {
  file: string;
  text: string;
  summary: string;
  board?: Board;
}

declare const SHIPPED: {
  /** The worker's script. */
  worker: string;
  /** A digest of the prompt's ROM for each board. */
  prompts: Record<Board, string>;
  demos: Demo[];
  /** HTML. */
  tutorial: string;
};

export const shipped = SHIPPED;

const assets = new Map<string, Promise<Bytes>>();

/** The module, or the prompt's ROM for a board. */
export function asset(name: "module" | Board): Promise<Bytes> {
  const unpack = () => {
    const packed = fromBase64(document.getElementById(`asset-${name}`)?.textContent ?? "");
    return through(packed, new DecompressionStream("gzip"));
  };
  const bytes = assets.get(name) ?? unpack();
  assets.set(name, bytes);
  return bytes;
}
