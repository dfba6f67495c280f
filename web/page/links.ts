// A link that carries a file: `#file=NAME&text=BASE64`, where the text is deflated. What follows `#` reaches no server.
import { fromBase64, through } from "./bytes";
import { grouped } from "./dom";
import { faultOfName } from "./files";
import type { Bytes } from "./protocol";
import { notify } from "./views/notice";
import { showView } from "./views/tabs";
import type { Workbench } from "./workbench";

/** Mail and chat programs cut longer links. It also bounds what a link can unpack to, at about 6 MB. */
const LONGEST_TEXT = 8000;

export async function copyLink(file: string, bytes: Bytes) {
  const packed = await through(bytes, new CompressionStream("deflate"));
  const length = Math.ceil(packed.length / 3) * 4;
  if (length > LONGEST_TEXT) {
    return notify(`${file} would take ${grouped(length)} characters, and a link holds ${grouped(LONGEST_TEXT)}. Download it instead.`);
  }
  const text = btoa(String.fromCharCode(...packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const link = new URL(`#${new URLSearchParams({ file, text }).toString()}`, location.href).href;
  try {
    await navigator.clipboard.writeText(link);
    notify(`Copied a link that holds ${file}.`);
  } catch {
    // A page from a plain http server has no clipboard.
    prompt(`Copy this link, which holds ${file}:`, link);
  }
}

/** The file is opened and not run, since a Scheme program can write over the user's other files. */
export async function followLink(workbench: Workbench) {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [file, text] = [fields.get("file"), fields.get("text") ?? ""];
  if (file === null) return;
  history.replaceState(null, "", location.href.split("#")[0]);
  const fault = text.length > LONGEST_TEXT ? "This link is too long." : faultOfName(file);
  if (fault) return notify(fault);
  let bytes;
  try {
    bytes = await through(fromBase64(text.replaceAll("-", "+").replaceAll("_", "/")), new DecompressionStream("deflate"));
  } catch {
    return notify(`This link to ${file} is damaged. Perhaps it was cut short.`);
  }
  workbench.open(workbench.files.adopt(file, bytes));
  showView("editor");
}
