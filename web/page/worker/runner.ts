// Keeps the machine going, a slice at a time and to its clock, and tells the page what has changed.
// A machine that waits for a key has no timer set, and so costs nothing.
import { areEqual } from "../bytes";
import {
  type Bytes,
  type Frame,
  type FromWorker,
  isRunning,
  type Program,
  type Progress,
  Refusal,
  type Request,
} from "../protocol";
import type { Core } from "./core";

const FRAME_MILLISECONDS = 16;
/** While only the registers change, they are sent less often, which leaves more time for the machine. */
const QUIET_FRAME_MILLISECONDS = 80;
const NAP_MILLISECONDS = 4;
/** A run that is further behind than this gives up the lost time, and does not rush to make it good. */
const LONGEST_LAG_SECONDS = 0.1;
/** At this clock a collection takes a few seconds. */
const COLLECTION_HERTZ = 160_000;
/** The prompt is saved once the user has stopped typing for so long. */
const SAVE_MILLISECONDS = 150;
/** A file that a running machine is writing is sent to the page no more often than this. */
const FILE_MILLISECONDS = 1000;
/** A script can say more than anyone could read. */
const MOST_ANSWERS = 300;
const MOVES = ["command", "seek", "breakAt", "keys"];

export class Runner {
  private program?: Program;
  private isProgramNew = false;
  private progress: Progress = { activity: "paused", cycles: 0, isCollecting: false, said: [] };
  private screenWords: Bytes = new Uint8Array();
  private shownAt = 0;
  private shownCycles = 0;
  private lookedAt = 0;
  private filesSentAt = 0;

  private hertz: number | null = null;
  /** The cycles that the clock has allowed and the machine has not yet run, and when that was worked out. */
  private credit = 0;
  private creditedAt = 0;
  private watch: "nothing" | "for a collection" | "the collection" = "nothing";

  /** A timer of 0 waits 4 ms, and a message does not. */
  private readonly alarm = new MessageChannel();
  private isAlarmSet = false;
  private nap?: number;
  private saving: number | undefined;

  constructor(
    private readonly core: Core,
    private readonly send: (message: FromWorker) => void,
  ) {
    this.alarm.port2.onmessage = () => {
      this.isAlarmSet = false;
      this.runSlice();
    };
  }

  ask(request: Request, bytes?: Bytes): unknown {
    if (request.ask === "load" || request.ask === "boot") return this.load(request, bytes);
    const reply = this.core.ask(request, bytes);
    if (request.ask === "machine" && MOVES.includes(request.order.ask)) {
      if (!this.isBusy()) [this.credit, this.creditedAt] = [0, performance.now()];
      if (request.order.ask === "command") this.noteProgram(false);
      this.note(reply as Progress);
      this.show();
    }
    return reply;
  }

  setClock(hertz: number | null) {
    this.hertz = hertz;
  }

  /** The machine runs on until a collection starts, goes through that slowly, and stops after it. */
  watchCollection(isWanted: boolean) {
    this.watch = isWanted ? "for a collection" : "nothing";
    this.show();
  }

  private load(request: Request & { ask: "load" | "boot" }, bytes?: Bytes) {
    if (this.saving !== undefined) this.savePrompt();
    const reply = this.core.ask(request, bytes);
    if (reply === null || reply.isLoaded) {
      this.watch = "nothing";
      this.noteProgram(true);
      this.note(this.core.order({ ask: "command", line: "" }));
      this.show();
    }
    return reply;
  }

  private isBusy = () => this.progress.activity === "running" || this.progress.activity === "napping";

  private runSlice() {
    if (!this.isBusy()) return;
    const before = this.progress.cycles;
    const allowance = { cycles: this.allowedCycles(), stopsForCollector: this.watch === "for a collection" };
    try {
      this.note(this.core.order({ ask: "goOn", allowance }));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.note({ ...this.progress, activity: "paused", said: [`error: ${error.message}`] });
    }
    this.credit = Math.max(0, this.credit - (this.progress.cycles - before));

    if (this.watch === "for a collection" && this.progress.isCollecting) {
      [this.watch, this.credit] = ["the collection", 0];
    } else if (this.watch === "the collection" && !this.progress.isCollecting) {
      this.watch = "nothing";
      this.progress.said.push("The collection is over.");
      this.note(this.core.order({ ask: "command", line: "rib" }));
    }
    if (!this.isBusy() || this.isFrameDue()) this.show();
  }

  private isFrameDue() {
    const now = performance.now();
    if (now < this.lookedAt + FRAME_MILLISECONDS) return false;
    this.lookedAt = now;
    const isSlow = this.watch === "the collection" || (this.hertz ?? Infinity) < COLLECTION_HERTZ;
    if (isSlow) return this.progress.cycles !== this.shownCycles;
    return now >= this.shownAt + QUIET_FRAME_MILLISECONDS || !areEqual(this.screenWords, this.core.order({ ask: "screenWords" }));
  }

  private allowedCycles(): number | null {
    const hertz = this.watch === "the collection" ? COLLECTION_HERTZ : this.hertz;
    const seconds = (performance.now() - this.creditedAt) / 1000;
    this.creditedAt += seconds * 1000;
    if (hertz === null) return null;
    const most = hertz * LONGEST_LAG_SECONDS + (this.program?.cyclesPerInstruction ?? 1);
    this.credit = Math.min(this.credit + hertz * seconds, most);
    return Math.floor(this.credit);
  }

  /** Takes note of where the machine has got to, and arranges what comes next. */
  private note(progress: Progress) {
    this.progress = { ...progress, said: [...this.progress.said, ...progress.said].slice(-MOST_ANSWERS) };
    clearTimeout(this.nap);
    clearTimeout(this.saving);
    this.saving = undefined;
    if (progress.activity === "running" && !this.isAlarmSet) {
      this.isAlarmSet = true;
      this.alarm.port1.postMessage(null);
    } else if (progress.activity === "napping") {
      this.nap = setTimeout(() => this.runSlice(), NAP_MILLISECONDS);
    } else if (progress.activity === "waiting" && this.program?.isPrompt) {
      this.saving = setTimeout(() => this.savePrompt(), SAVE_MILLISECONDS);
    } else if (!isRunning(progress.activity) && this.watch === "for a collection" && progress.activity !== "paused") {
      this.watch = "nothing";
    }
  }

  private noteProgram(isLoaded: boolean) {
    const program = this.core.order({ ask: "program" });
    if (!isLoaded && program.reloads === this.program?.reloads) return;
    [this.program, this.isProgramNew, this.screenWords] = [program, true, new Uint8Array()];
  }

  private savePrompt() {
    clearTimeout(this.saving);
    this.saving = undefined;
    if (this.program) this.send({ board: this.program.board, prompt: this.core.order({ ask: "save" }) });
  }

  private show() {
    const { core, progress } = this;
    [this.shownAt, this.shownCycles] = [performance.now(), progress.cycles];
    if (!this.isBusy() || this.shownAt >= this.filesSentAt + FILE_MILLISECONDS) {
      this.filesSentAt = this.shownAt;
      for (const file of core.ask({ ask: "changes" })) this.send({ file, bytes: core.ask({ ask: "read", file }) });
    }

    const frame: Frame = {
      ...core.order({ ask: "state" }),
      activity: progress.activity,
      said: progress.said.splice(0),
      watchesCollection: this.watch !== "nothing",
    };
    if (this.isProgramNew && this.program) frame.program = this.program;
    this.isProgramNew = false;
    const words = core.order({ ask: "screenWords" });
    if (!areEqual(this.screenWords, words)) {
      frame.screen = { pixels: core.order({ ask: "screenPixels" }), text: core.order({ ask: "screenText" }) };
    }
    this.screenWords = words;
    this.send({ frame });
  }
}
