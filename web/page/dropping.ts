// Files that come in from the user's computer: dropped on the page, alone or in folders, or chosen in a dialog.
import { onClick, part } from "./dom";
import { faultOfName } from "./files";
import type { Bytes } from "./protocol";
import { notify } from "./views/notice";
import type { Workbench } from "./workbench";

const MOST_FILES = 200;
const MOST_MEGABYTES = 16;

type Arrival = [name: string, File];
type Item = DataTransferItem & { getAsFileSystemHandle?: () => Promise<FileSystemHandle | null> };

const isHidden = (name: string) => name.startsWith(".");

/** Chromium reads a folder in this way when the page comes from a disk, and in no other. */
async function* filesOfHandle(handle: FileSystemHandle, path = handle.name): AsyncGenerator<Arrival> {
  if (handle instanceof FileSystemFileHandle) yield [path, await handle.getFile()];
  if (!(handle instanceof FileSystemDirectoryHandle)) return;
  for await (const [name, inner] of handle) if (!isHidden(name)) yield* filesOfHandle(inner, `${path}/${name}`);
}

async function* filesOfEntry(entry: FileSystemEntry): AsyncGenerator<Arrival> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    yield [entry.fullPath.slice(1), file];
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return;
    for (const inner of entries) if (!isHidden(inner.name)) yield* filesOfEntry(inner);
  }
}

/** The items can be looked at only during their event, so this takes them all before its first wait. */
function dropped(items: DataTransferItemList): AsyncIterable<Arrival> {
  const taken = [...items].map((item: Item) => {
    const folder = [item.webkitGetAsEntry()].find((entry) => entry?.isDirectory);
    return { folder, handle: folder && item.getAsFileSystemHandle?.(), file: item.getAsFile() };
  });
  return (async function* () {
    for (const { folder, handle, file } of taken) {
      const opened = await handle;
      if (folder) yield* opened ? filesOfHandle(opened) : filesOfEntry(folder);
      else if (file) yield [file.name, file] satisfies Arrival;
    }
  })();
}

/** It takes all of them, or none. */
async function take(arrivals: AsyncIterable<Arrival> | Arrival[], workbench: Workbench) {
  const contents = new Map<string, Bytes>();
  try {
    for await (const [name, file] of arrivals) {
      const fault = faultOfName(name);
      if (fault) return notify(fault);
      if (contents.size === MOST_FILES) return notify(`The page takes ${MOST_FILES} files at a time.`);
      if (file.size > MOST_MEGABYTES << 20) return notify(`${name} is larger than ${MOST_MEGABYTES} MB.`);
      contents.set(name, new Uint8Array(await file.arrayBuffer()));
    }
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
    return notify(`The files cannot be read: ${error.message}`);
  }
  await workbench.receive(contents);
}

export function acceptFiles(workbench: Workbench) {
  const veil = part("drop-veil");
  const listen = (type: "dragover" | "dragleave" | "drop", action: (event: DragEvent, data: DataTransfer) => void) => {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      // The editor would paste a file's text.
      event.stopPropagation();
      action(event, event.dataTransfer);
    };
    addEventListener(type, listener, { capture: true });
  };
  listen("dragover", () => (veil.hidden = false));
  listen("dragleave", (event) => (veil.hidden = event.relatedTarget === null));
  listen("drop", (_, data) => {
    veil.hidden = true;
    void take(dropped(data.items), workbench);
  });

  const chooser = part("file-chooser", HTMLInputElement);
  onClick("choose-files", () => chooser.click());
  chooser.addEventListener("change", () => {
    void take([...(chooser.files ?? [])].map((file) => [file.name, file]), workbench);
    chooser.value = "";
  });
}
