// The machine in its worker: what the views can do to it, and what they know of it.
import type { Files } from "./files";
import {
  type Answer,
  type Board,
  type Bytes,
  type Frame,
  type FromWorker,
  isRunning,
  type Keys,
  type Order,
  type Program,
  type Recipe,
  Refusal,
} from "./protocol";
import { Remote } from "./remote";
import { asset, shipped } from "./shipped";
import { Signal } from "./signal";
import { remember } from "./store";
import { notify } from "./views/notice";

/** A view of a running machine is drawn no more often than this. */
const REDRAW_MILLISECONDS = 40;

/** So many characters can be pasted, or typed for the user, at once. */
export const LONGEST_TYPING = 100_000;

export class Computer {
  readonly loaded = new Signal<[Program]>();
  readonly moved = new Signal<[Frame, Program]>();
  readonly said = new Signal<[text: string, kind: "answer" | "error" | "command"]>();
  program?: Program;
  frame?: Frame;
  hertz: number | null = null;
  private readonly remote: Remote;

  constructor(
    private readonly files: Files,
    private readonly prompts: Map<string, { rom: string; state: Bytes }>,
  ) {
    this.remote = new Remote(files, "machine");
    this.remote.heard.listen((message) => this.hear(message));
    this.remote.wake();
  }

  get isRunning() {
    return this.frame !== undefined && isRunning(this.frame.activity);
  }

  get hasEnded() {
    return ["halted", "faulted", "tested"].includes(this.frame?.activity ?? "");
  }

  order<O extends Order>(order: O): Promise<Answer<O>> {
    return this.remote.ask({ ask: "machine", order }) as Promise<Answer<O>>;
  }

  /** Gives an order whose refusal is shown among the debugger's answers. */
  async attempt(order: Order) {
    try {
      await this.order(order);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.said.emit(`error: ${error.message}`, "error");
    }
  }

  command = (line: string) => this.attempt({ ask: "command", line });
  type = (keys: Keys) => this.attempt({ ask: "keys", keys });
  pause = () => this.attempt({ ask: "seek" });
  load = (recipe: Recipe) => this.remote.ask({ ask: "load", recipe });
  decode = (bytes?: Bytes) => this.remote.ask({ ask: "decode" }, bytes);
  watchCollection = (watchesCollection: boolean) => this.remote.tell({ watchesCollection });

  setClock(hertz: number | null) {
    this.hertz = hertz;
    this.remote.tell({ hertz });
  }

  /** Goes to the Scheme prompt, as the user last left it. */
  async showPrompt(board: Board) {
    if (!this.program?.isPrompt || this.program.board !== board) await this.boot(board);
    else if (this.hasEnded) await this.command("reset");
    if (!this.isRunning) await this.command("continue");
  }

  /** Calls `draw` whenever the machine has changed while `element` is on show, and never twice at once. */
  follow(element: Element, draw: (frame: Frame, program: Program) => Promise<void>): () => void {
    let [isDrawing, isStale] = [false, false];
    const redraw = async () => {
      isStale = true;
      if (isDrawing) return;
      isDrawing = true;
      try {
        while (isStale && this.frame && this.program && element.getClientRects().length > 0) {
          isStale = false;
          // The program may change under a question, and then another frame is on its way.
          await draw(this.frame, this.program).catch((error: unknown) => {
            if (!(error instanceof Refusal)) throw error;
          });
          if (this.isRunning) await new Promise((resolve) => setTimeout(resolve, REDRAW_MILLISECONDS));
        }
      } finally {
        isDrawing = false;
      }
    };
    this.moved.listen(redraw);
    new ResizeObserver(() => void redraw()).observe(element);
    return () => void redraw();
  }

  private async boot(board: Board) {
    const [rom, saved] = [await asset(board), this.prompts.get(board)];
    const state = saved && saved.rom === shipped.prompts[board] ? saved.state : [];
    const bytes = new Uint8Array(rom.length + state.length);
    bytes.set(rom);
    bytes.set(state, rom.length);
    await this.remote.ask({ ask: "boot", name: "repl", romLength: rom.length }, bytes);
  }

  private hear(message: FromWorker) {
    if ("frame" in message) {
      this.show(message.frame);
    } else if ("file" in message) {
      this.files.put(message.file, message.bytes ?? undefined, "machine");
    } else if ("prompt" in message) {
      const saved = { rom: shipped.prompts[message.board], state: message.prompt };
      this.prompts.set(message.board, saved);
      void remember("prompts", message.board, saved);
    } else if ("crash" in message) {
      notify(message.crash);
      // A module that never ran would only fail again.
      if (!this.program) return;
      delete this.program;
      void this.showPrompt("flat");
    }
  }

  private show(frame: Frame) {
    this.frame = frame;
    if (frame.program) {
      const isAnother = frame.program.reloads === 0;
      this.program = frame.program;
      // The classic board's programs count on its clock rate, but a test script counts cycles.
      if (isAnother) this.setClock(frame.program.hasScript ? null : frame.program.usualHertz);
      this.loaded.emit(frame.program);
    }
    for (const text of frame.said) this.said.emit(text, text.startsWith("error") ? "error" : "answer");
    if (this.program) this.moved.emit(frame, this.program);
  }
}
