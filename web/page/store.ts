// What survives a reload, in the browser's IndexedDB.
import type { Board, Bytes } from "./protocol";
import { notify } from "./views/notice";

interface Tables {
  files: Bytes;
  /** By board: the machine at its prompt, and the digest of the ROM that it fits. */
  prompts: { rom: string; state: Bytes };
  /** By file. */
  breakpoints: number[];
  boards: Board;
  settings: string;
}

const TABLES: (keyof Tables)[] = ["files", "prompts", "breakpoints", "boards", "settings"];

function result<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("IndexedDB has failed"));
  });
}

async function open() {
  const request = indexedDB.open("hack-scheme", 1);
  request.onupgradeneeded = () => TABLES.forEach((table) => request.result.createObjectStore(table));
  return result(request);
}

/** A browser may forbid storage. The page then works, and warns once there is a file to lose. */
const database = open().catch(() => null);

export async function recall<T extends keyof Tables>(table: T): Promise<Map<string, Tables[T]>> {
  const store = (await database)?.transaction(table).objectStore(table);
  if (!store) return new Map();
  const [keys, values] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
  return new Map(keys.map((key, index) => [key as string, values[index] as Tables[T]]));
}

/** With no value, it forgets. */
export async function remember<T extends keyof Tables>(table: T, key: string, value: Tables[T] | undefined) {
  const warn = () => {
    if (table === "files") notify("This browser will not keep your files. Download them before you leave.");
  };
  const transaction = (await database)?.transaction(table, "readwrite");
  if (!transaction) return warn();
  transaction.onabort = warn;
  if (value === undefined) transaction.objectStore(table).delete(key);
  else transaction.objectStore(table).put(value, key);
  transaction.commit();
}
