// The list of files, and the buttons for the open one.
import { encode } from "../bytes";
import { download, fill, html, onClick, onSubmit, part, whenChanged } from "../dom";
import { endingOf, faultOfName, isRunnable, isScheme } from "../files";
import { copyLink } from "../links";
import type { Board, Bytes } from "../protocol";
import { notify } from "../views/notice";
import type { Workbench } from "../workbench";
import { TextEditor } from "./text";

const FIRST_TEXTS = {
  asm: `// Adds up the numbers from 1 to 10, and leaves the sum in R0.
    @10
    D=A
    @count
    M=D
    @R0
    M=0
(LOOP)
    @count
    D=M
    @R0
    M=D+M
    @count
    MD=M-1
    @LOOP
    D;JGT
(END)
    @END
    0;JMP
`,
  scm: `(define (fib n)
  (if (< n 2)
      n
      (+ (fib (- n 1)) (fib (- n 2)))))

(display (map fib '(5 10 15 20)))
(newline)
`,
};

const sizeOf = (bytes: number) => (bytes < 1000 ? `${bytes} B` : `${Math.round(bytes / 1000)} kB`);

export function setUpEditor(workbench: Workbench) {
  const { files, breakpoints } = workbench;
  const [name, board] = [part("file-name", HTMLInputElement), part("file-board", HTMLSelectElement)];

  // A first visitor never pays for CodeMirror, or for the checker's worker.
  let editor: TextEditor | undefined;
  new ResizeObserver(() => part("text").clientWidth > 0 && (editor ??= new TextEditor(workbench))).observe(part("text"));

  const drawList = whenChanged((entries: [file: string, size: string, isOpen: boolean][]) => {
    const item = ([file, size, isOpen]: (typeof entries)[0]) =>
      html("button", { title: file, "aria-current": String(isOpen), click: () => workbench.open(file) }, html("span", {}, file), html("small", {}, size));
    fill(part("files"), ...entries.map(item));
  });
  const showList = () => drawList(files.names().map((file) => [file, sizeOf(files.get(file)?.length ?? 0), file === workbench.file]));
  const showOpen = () => {
    const file = workbench.file ?? "";
    part("open-file").hidden = !file;
    part("no-files").hidden = Boolean(file);
    name.value = file;
    part("run-file").hidden = part("debug-file").hidden = !isRunnable(file);
    part("load-file").hidden = !isScheme(file);
    board.hidden = !isScheme(file) && !["hack", "hex"].includes(endingOf(file));
    part("likely-board").hidden = isScheme(file);
    board.value = workbench.recipe(file).board ?? (isScheme(file) ? "flat" : "");
    showList();
    part("files").scrollTop = (part("files").querySelector<HTMLElement>("[aria-current=true]")?.offsetTop ?? 0) - 36;
  };
  files.changed.listen(showList);
  workbench.opened.listen(showOpen);
  showOpen();

  const withOpen = (action: (file: string, bytes: Bytes) => unknown) => () => {
    const bytes = files.get(workbench.file ?? "");
    return workbench.file !== undefined && bytes && action(workbench.file, bytes);
  };
  for (const [ending, text] of Object.entries(FIRST_TEXTS)) {
    onClick(`new-${ending}`, () => workbench.open(files.adopt(`program.${ending}`, encode(text))));
  }
  onClick("run-file", withOpen((file) => workbench.run(file)));
  onClick("debug-file", withOpen((file) => workbench.debug(file)));
  onClick("load-file", withOpen((file) => workbench.loadAtPrompt(file)));
  onClick("link-file", withOpen(copyLink));
  onClick("download-file", withOpen(download));

  const remove = (file: string, bytes: Bytes) => {
    files.put(file, undefined);
    notify(`Deleted ${file}.`, () => workbench.open(files.adopt(file, bytes)));
  };
  onClick("delete-file", withOpen(remove));

  const rename = (file: string, bytes: Bytes) => {
    const wanted = name.value.trim();
    if (wanted === file) return;
    const fault = faultOfName(wanted) ?? (files.has(wanted) ? `There is a file called ${wanted} already.` : undefined);
    if (fault) {
      name.value = file;
      return notify(fault);
    }
    files.put(wanted, bytes);
    breakpoints.set(wanted, breakpoints.of(file));
    if (endingOf(wanted) === endingOf(file)) workbench.setBoard(wanted, workbench.recipe(file).board);
    workbench.open(wanted);
    files.put(file, undefined);
  };
  name.addEventListener("change", withOpen(rename));
  onSubmit(part("name-form"), () => name.blur());

  const chooseBoard = (file: string) => {
    workbench.setBoard(file, (board.value || undefined) as Board | undefined);
    return editor?.show();
  };
  board.addEventListener("change", withOpen(chooseBoard));
}
