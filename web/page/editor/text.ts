// The open file's text, in CodeMirror. Every change is saved at once.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit } from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import { EditorState, StateEffect } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, type ViewUpdate } from "@codemirror/view";

import { encode } from "../bytes";
import { counted, fill, html, part } from "../dom";
import { endingOf, isRunnable, isScheme } from "../files";
import { Remote } from "../remote";
import type { Workbench } from "../workbench";
import { languageOf } from "./languages";
import { breakpointLines, margin, setBreakpoints, setCurrentLine } from "./margin";
import { checking } from "./problems";

export class TextEditor {
  private readonly view = new EditorView();
  private readonly checker: Remote;
  /** The file that the view has, and what it had for each other one, with its undo history. */
  private file: string | undefined;
  private readonly states = new Map<string, EditorState>();
  private currentLine: number | null = null;
  private readonly followMachine: () => void;

  constructor(private readonly workbench: Workbench) {
    const { files, breakpoints, computer } = workbench;
    this.checker = new Remote(files);
    files.changed.listen((file, author) => {
      if (author === "editor") return;
      this.states.delete(file);
      if (file === this.file) this.file = undefined;
      if (file === workbench.file) void this.show();
    });
    breakpoints.changed.listen((file) => file === this.file && queueMicrotask(() => this.showBreakpoints()));
    workbench.opened.listen(() => this.show());
    this.followMachine = computer.follow(part("text"), () => this.showCurrentLine());
    void this.show();
  }

  /** Shows the open file, and checks it afresh. */
  async show() {
    const { file, files } = this.workbench;
    const bytes = file === undefined ? undefined : files.get(file);
    if (this.file !== undefined) this.states.set(this.file, this.view.state);
    if (file === undefined || !bytes) return this.showInstead(null);

    let state = this.states.get(file);
    if (!state) {
      this.showInstead(null);
      const doc = endingOf(file) === "rom" ? null : await this.checker.ask({ ask: "decode" }, bytes);
      if (file !== this.workbench.file || bytes !== files.get(file)) return;
      if (doc === null || doc.includes("\0")) {
        return this.showInstead(`${doc === null ? "A ROM image" : "A file that is not text"}, of ${counted(bytes.length, "byte")}.`);
      }
      state = EditorState.create({ doc });
    }
    this.file = file;
    this.currentLine = null;
    this.view.setState(state.update({ effects: StateEffect.reconfigure.of(this.extensions(file)) }).state);
    this.view.dispatch({ effects: setCurrentLine.of(null) });
    if (!this.view.dom.isConnected) fill(part("text"), this.view.dom);
    fill(part("problems"));
    this.showBreakpoints();
    this.followMachine();
  }

  private showInstead(remark: string | null) {
    this.file = undefined;
    fill(part("text"), remark !== null && html("p", { class: "remark" }, remark));
    fill(part("problems"));
  }

  private extensions(file: string) {
    const { workbench } = this;
    const run = () => {
      if (isRunnable(file)) void workbench.run(file);
      return true;
    };
    return [
      margin((line) => void workbench.breakpoints.toggle(file, line)),
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      indentOnInput(),
      indentUnit.of(isScheme(file) ? "  " : "    "),
      languageOf(file),
      checking(file, workbench, this.checker),
      keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap, ...searchKeymap, indentWithTab]),
      EditorView.contentAttributes.of({ "aria-label": `${file}. Esc and then Tab leaves the editor.` }),
      EditorView.updateListener.of((update) => this.save(file, update)),
    ];
  }

  private save(file: string, { docChanged, state }: ViewUpdate) {
    if (!docChanged) return;
    this.workbench.files.put(file, encode(state.doc.toString()), "editor");
    this.workbench.breakpoints.set(file, breakpointLines(state));
  }

  private showBreakpoints() {
    if (this.file !== undefined) this.view.dispatch({ effects: setBreakpoints.of(this.workbench.breakpoints.of(this.file)) });
  }

  /** At full speed the line would only flicker. */
  private async showCurrentLine() {
    const { computer, breakpoints } = this.workbench;
    const isSlow = !computer.isRunning || (computer.hertz ?? Infinity) <= 1000;
    const place = isSlow && this.file !== undefined && breakpoints.isLoaded(this.file) ? await computer.order({ ask: "place" }) : null;
    const line = place && place.file === this.file && place.line <= this.view.state.doc.lines ? place.line : null;
    if (line === this.currentLine) return;
    this.currentLine = line;
    this.view.dispatch({ effects: setCurrentLine.of(line) });
    if (line === null || computer.frame?.activity === "halted") return;
    // Only the editor scrolls, and not the page around it.
    const { top, bottom } = this.view.lineBlockAt(this.view.state.doc.line(line).from);
    const scroller = this.view.scrollDOM;
    if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight) scroller.scrollTop = top - scroller.clientHeight / 3;
  }
}
