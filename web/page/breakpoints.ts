// The breakpoints in the editor's margin.
//
// While a file is in the machine as it stands, the debugger has the last word, and the margin shows what it says.
// At other times the margin keeps them, and hands them over when the file is next loaded.
import type { Computer } from "./computer";
import type { Files } from "./files";
import { Signal } from "./signal";
import { remember } from "./store";

export class Breakpoints {
  readonly changed = new Signal<[file: string]>();
  private readonly editedSinceLoad = new Set<string>();
  private loads = 0;

  constructor(
    private readonly computer: Computer,
    files: Files,
    private readonly lines: Map<string, number[]>,
  ) {
    files.changed.listen((file) => {
      this.editedSinceLoad.add(file);
      if (!files.has(file)) this.set(file, []);
    });
    computer.loaded.listen(() => this.editedSinceLoad.clear());
    computer.moved.listen(() => this.followDebugger());
  }

  of = (file: string) => this.lines.get(file) ?? [];

  /** Whether the machine has this file as it is now. */
  isLoaded = (file: string) => !this.editedSinceLoad.has(file) && Boolean(this.computer.program?.files.includes(file));

  set(file: string, lines: number[]) {
    const sorted = [...new Set(lines)].sort((one, other) => one - other);
    if (sorted.join() === this.of(file).join()) return;
    this.lines.set(file, sorted);
    void remember("breakpoints", file, sorted.length > 0 ? sorted : undefined);
    this.changed.emit(file);
  }

  async toggle(file: string, line: number) {
    const others = this.of(file).filter((other) => other !== line);
    const lines = others.length < this.of(file).length ? others : [...others, line];
    if (this.isLoaded(file)) await this.handOver(file, lines);
    else this.set(file, lines);
  }

  /** Carries out a load, and gives the new program the margins' breakpoints. */
  async across<T>(load: () => Promise<T>): Promise<T> {
    this.loads++;
    try {
      const outcome = await load();
      for (const file of this.computer.program?.files.filter(this.isLoaded) ?? []) await this.handOver(file, this.of(file));
      return outcome;
    } finally {
      this.loads--;
      this.followDebugger();
    }
  }

  private inDebugger(file: string) {
    const markers = this.computer.frame?.markers ?? [];
    return markers.flatMap(({ number, place }) => (place?.file === file ? [{ number, line: place.line }] : []));
  }

  private async handOver(file: string, lines: number[]) {
    const present = this.inDebugger(file);
    for (const { number, line } of present) {
      if (!lines.includes(line)) await this.computer.command(`delete ${number}`);
    }
    for (const line of lines) {
      if (!present.some((marker) => marker.line === line)) await this.computer.attempt({ ask: "breakAt", file, line });
    }
  }

  private followDebugger() {
    if (this.loads > 0) return;
    for (const file of this.computer.program?.files.filter(this.isLoaded) ?? []) {
      this.set(file, this.inDebugger(file).map((marker) => marker.line));
    }
  }
}
