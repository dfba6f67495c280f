// What the user does with files: opening, running, loading at the prompt, and bringing them in.
import type { Breakpoints } from "./breakpoints";
import { areEqual } from "./bytes";
import { type Computer, LONGEST_TYPING } from "./computer";
import { counted } from "./dom";
import { endingOf, type Files, isRunnable, isScheme } from "./files";
import type { Board, Bytes, Problem, Recipe, Verdict } from "./protocol";
import { Signal } from "./signal";
import { remember } from "./store";
import { notify, withdrawNotice } from "./views/notice";
import { focusScreen } from "./views/screen";
import { showView } from "./views/tabs";

/** Of several files that arrive together, the one to run is the first with such an ending. */
const RUN_FIRST = ["tst", "asm", "scm", "ss", "sps", "rom", "hack", "hex"];

export class Workbench {
  readonly opened = new Signal();
  readonly busy = new Signal<[file: string | null]>();
  readonly judged = new Signal<[script: string, Verdict]>();
  private loads = 0;

  constructor(
    readonly files: Files,
    readonly computer: Computer,
    readonly breakpoints: Breakpoints,
    private readonly boards: Map<string, Board>,
    /** The file in the editor. */
    public file: string | undefined,
  ) {
    const keepOneOpen = () => {
      if (this.file === undefined || !files.has(this.file)) this.open(files.names()[0]);
    };
    keepOneOpen();
    files.changed.listen((name) => {
      if (!files.has(name)) this.setBoard(name, undefined);
      keepOneOpen();
    });
  }

  open(file: string | undefined) {
    this.file = file;
    void remember("settings", "file", file);
    this.opened.emit();
  }

  recipe = (file: string): Recipe => ({ file, board: this.boards.get(file) });

  setBoard(file: string, board: Board | undefined) {
    if (board) this.boards.set(file, board);
    else this.boards.delete(file);
    void remember("boards", file, board);
  }

  async run(file: string) {
    if (!(await this.load(file, false))) return;
    // A script may have come to its verdict before the first instruction.
    if (!this.computer.hasEnded) await this.computer.command("continue");
    if (!this.computer.program?.hasScript) focusScreen();
  }

  async debug(file: string) {
    if (await this.load(file, true)) showView("debugger");
  }

  /** Runs on. A program that has come to its end starts again. */
  resume = () => (this.computer.hasEnded ? this.restart(true) : this.computer.command("continue"));

  /** Switches the machine off and on, with the program as its files have it now. */
  async restart(runs: boolean) {
    const { program } = this.computer;
    const isEdited = program && !program.isPrompt && (program.hasScript || ![program.name, ...program.files].every(this.breakpoints.isLoaded));
    if (isEdited && this.files.has(program.name)) {
      if (!(await this.load(program.name, !runs))) return;
    } else {
      await this.computer.command("reset");
    }
    if (runs && !this.computer.hasEnded) await this.computer.command("continue");
  }

  /** The classic board has no disk, so there the file's text is typed. */
  async loadAtPrompt(file: string) {
    const { computer } = this;
    const board = this.boards.get(file) ?? (computer.program?.isPrompt ? computer.program.board : "flat");
    if (board === "flat") return this.typeAtPrompt(`(load "${file.replace(/["\\]/g, "\\$&")}")\n`);
    const text = await computer.decode(this.files.get(file));
    if (text.length > LONGEST_TYPING) return notify(`${file} is too long to be typed at the classic board's prompt.`);
    await this.typeAtPrompt(`${text.trimEnd()}\n`, board);
  }

  /** Whatever the prompt was doing gives way, unless that is typing. */
  async typeAtPrompt(text: string, board: Board = "flat") {
    const { computer } = this;
    const wasBusy = computer.program?.isPrompt && computer.program.board === board && !computer.hasEnded && computer.frame?.activity !== "waiting";
    await computer.showPrompt(board);
    if (computer.frame?.pendingKeys === 0 && wasBusy) await computer.type({ kind: "interrupt" });
    // Ctrl-E and Ctrl-U erase a line that has been begun.
    else if (computer.frame?.pendingKeys === 0 && board === "flat") await computer.type({ kind: "bytes", text: "\x05\x15" });
    await computer.type({ kind: board === "flat" ? "bytes" : "text", text });
    focusScreen();
  }

  /** Takes in files that were dropped or chosen, and starts the one that the others seem to serve. */
  async receive(arrivals: Map<string, Bytes>) {
    const replaced = [...arrivals].flatMap(([name, bytes]) => {
      const old = this.files.get(name);
      return old && !areEqual(old, bytes) ? [{ name, old }] : [];
    });
    arrivals.forEach((bytes, name) => this.files.put(name, bytes));
    if (replaced.length > 0) {
      const what = replaced.length === 1 ? replaced[0]?.name : counted(replaced.length, "file");
      notify(`Replaced ${what}.`, () => replaced.forEach(({ name, old }) => this.files.put(name, old)));
    }

    const names = [...arrivals.keys()].sort();
    const main = RUN_FIRST.flatMap((ending) => names.filter((name) => endingOf(name) === ending))[0] ?? names[0];
    if (main === undefined) return;
    this.open(main);
    showView("editor");
    if (isScheme(main) && this.computer.program?.isPrompt) await this.loadAtPrompt(main);
    else if (isRunnable(main)) await this.run(main);
    // What there is to mend is in the program, and not in its script.
    const program = this.computer.program;
    if (program?.hasScript && program.name === main && program.files[0]) this.open(program.files[0]);
  }

  /** Gives whether the file is in the machine, with no later load on its way. */
  private async load(file: string, isForDebugging: boolean): Promise<boolean> {
    const keepsVariables = isForDebugging || this.breakpoints.of(file).length > 0;
    const number = ++this.loads;
    withdrawNotice();
    this.busy.emit(file);
    const load = () => this.computer.load({ ...this.recipe(file), keepsVariables });
    const { isLoaded, problems, verdict } = await this.breakpoints.across(load).finally(() => this.busy.emit(null));
    if (verdict) this.judged.emit(file, verdict);
    else this.report(problems);
    return isLoaded && number === this.loads;
  }

  private report(problems: Problem[]) {
    for (const { text, isError } of problems) this.computer.said.emit(text, isError ? "error" : "answer");
    const error = problems.find((problem) => problem.isError);
    if (!error) return;
    this.open(error.places[0]?.file ?? this.file);
    showView("editor");
    notify(`It cannot run: ${error.message}`);
  }
}
