// Two views of memory. Each scrolls through all of it, and asks only for the rows that are on show.
import type { Computer } from "../computer";
import { fill, html, onSubmit, part, whenChanged } from "../dom";
import type { Frame, Word } from "../protocol";

const ROW_PIXELS = 22;
const SPARE_ROWS = 8;
const FORMATS = { d: "signed", u: "unsigned", x: "hex", t: "binary", c: "text", i: "code", v: "Scheme" };

class Pane {
  private readonly rows = html("div");
  private readonly track = html("div", { class: "track" }, this.rows);
  private readonly window = html("div", { class: "rows", tabindex: 0 }, this.track);
  private readonly format: HTMLSelectElement;
  private readonly redraw: () => void;
  /** A pane that is hidden cannot be scrolled, so this waits until it is shown. */
  private wantedAddress: number | undefined;
  /** The words as they are, and as they were before the machine last moved. */
  private words = new Map<number, number>();
  private earlierWords = new Map<number, number>();
  private cycles = 0;

  constructor(
    private readonly computer: Computer,
    card: HTMLElement,
    goTo: (text: string) => unknown,
  ) {
    const options = Object.entries(FORMATS).map(([value, name]) => html("option", { value }, name));
    this.format = html("select", { "aria-label": "Format" }, ...options);
    const field = html("input", { placeholder: "Go to", "aria-label": "Address or name", spellcheck: "false", autocapitalize: "off" });
    const form = html("form", {}, field);
    onSubmit(form, goTo);
    fill(card, html("header", {}, html("h2", {}, "Memory"), form, this.format), this.window);

    this.redraw = computer.follow(this.window, (frame, program) => this.draw(frame, program.lastAddress));
    this.window.addEventListener("scroll", this.redraw);
    this.format.addEventListener("change", this.redraw);
    computer.loaded.listen(({ isScheme }) => {
      const scheme = options.find((option) => option.value === "v");
      if (scheme) scheme.disabled = !isScheme;
      if (scheme?.selected && !isScheme) this.format.value = "d";
      this.words.clear();
      this.earlierWords.clear();
    });
  }

  show(address: number) {
    this.wantedAddress = address;
    this.redraw();
  }

  private async draw(frame: Frame, lastAddress: number) {
    this.track.style.height = `${(lastAddress + 1) * ROW_PIXELS}px`;
    if (this.wantedAddress !== undefined) this.window.scrollTop = this.wantedAddress * ROW_PIXELS;
    this.wantedAddress = undefined;
    const first = Math.max(0, Math.floor(this.window.scrollTop / ROW_PIXELS) - SPARE_ROWS);
    const count = Math.ceil(this.window.clientHeight / ROW_PIXELS) + 2 * SPARE_ROWS;
    const words = await this.computer.order({ ask: "memory", first, count, format: this.format.value });
    if (frame.cycles !== this.cycles) [this.earlierWords, this.words, this.cycles] = [this.words, new Map<number, number>(), frame.cycles];

    // The rows are used again, so that a field that is being edited keeps the focus.
    while (this.rows.childElementCount < words.length) this.rows.append(this.newRow());
    while (this.rows.childElementCount > words.length) this.rows.lastElementChild?.remove();
    this.rows.style.translate = `0 ${first * ROW_PIXELS}px`;
    words.forEach((word, index) => this.update(this.rows.children[index] as HTMLElement, word, frame));
  }

  private watchers(address: number) {
    return (this.computer.frame?.markers ?? []).filter((marker) => marker.word === address).map((marker) => marker.number);
  }

  private newRow() {
    const address = () => Number(row.dataset.address);
    const toggle = () => {
      const numbers = this.watchers(address());
      return this.computer.command(numbers.length > 0 ? `delete ${numbers.join(" ")}` : `watch RAM[${address()}]`);
    };
    const value = html("input", { spellcheck: "false", autocapitalize: "off", tabindex: -1 });
    value.addEventListener("focus", () => value.select());
    value.addEventListener("blur", this.redraw);
    value.addEventListener("keydown", (event) => {
      if (event.key === "Escape") value.value = value.defaultValue;
      if (event.key === "Enter" || event.key === "Escape") value.blur();
    });
    value.addEventListener("change", () => {
      const isBinary = this.format.value === "t" && /^[01]+$/.test(value.value);
      void this.computer.command(`set RAM[${address()}] = ${isBinary ? "0b" : ""}${value.value}`);
    });
    const dot = html("button", { class: "dot watches", tabindex: -1, click: toggle });
    const row: HTMLElement = html("div", { class: "row" }, dot, html("span", { class: "number" }), html("span", { class: "name" }), value);
    return row;
  }

  private update(row: HTMLElement, { address, name, word, text }: Word, frame: Frame) {
    const [dot, number, label, value] = row.children as unknown as [HTMLElement, HTMLElement, HTMLElement, HTMLInputElement];
    // An edit belongs to the word that it was begun on.
    if (row.dataset.address !== String(address)) value.blur();
    row.dataset.address = number.textContent = String(address);
    row.classList.toggle("is-m", address === frame.a);
    row.classList.toggle("is-changed", (this.earlierWords.get(address) ?? word) !== word);
    this.words.set(address, word);
    dot.ariaPressed = String(this.watchers(address).length > 0);
    dot.title = `Watch word ${address}`;
    label.textContent = name;
    value.ariaLabel = `Word ${address}`;
    if (document.activeElement !== value) value.value = value.defaultValue = text;
  }
}

export function setUpMemory(computer: Computer) {
  const first: Pane = new Pane(computer, part("first-memory"), async (text) => first.show(await computer.order({ ask: "address", text })));
  const second: Pane = new Pane(computer, part("second-memory"), async (text) => {
    if (text) second.show(await computer.order({ ask: "address", text }));
    await computer.command(`memory ${text}`);
  });

  computer.loaded.listen(({ reloads, isScheme, board }) => {
    if (reloads > 0) return;
    // The registers, and then the heap or the variables.
    first.show(0);
    second.show(board === "flat" ? (isScheme ? 0x8000 : 0x400) : 16);
  });
  const examine = whenChanged((address: number) => first.show(address));
  const follow = whenChanged((address: number | null) => address !== null && second.show(address));
  computer.moved.listen((frame) => {
    examine(frame.examined);
    follow(frame.followed?.address ?? null);
  });
}
