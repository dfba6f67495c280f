// The debugger in the editor: breakpoints in the margin, and the line that runs next.
import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type BlockInfo, Decoration, EditorView, gutter, GutterMarker, keymap, lineNumbers } from "@codemirror/view";

import { html } from "../dom";

export const setBreakpoints = StateEffect.define<number[]>();
export const setCurrentLine = StateEffect.define<number | null>();

const dot = new (class extends GutterMarker {
  override toDOM = () => html("span", { class: "dot is-set" });
})();

const starts = ({ doc }: EditorState, lines: number[]) =>
  lines.filter((line) => line >= 1 && line <= doc.lines).map((line) => doc.line(line).from);

/** Each breakpoint is kept as the end of its line's indentation, and so stays with the line's text through edits. */
const breakpoints = StateField.define<number[]>({
  create: () => [],
  update(positions, { effects, changes, state }) {
    const lines = effects.find((effect) => effect.is(setBreakpoints))?.value;
    if (!lines) return changes.empty ? positions : positions.map((position) => changes.mapPos(position, 1));
    return starts(state, lines).map((start) => start + state.doc.lineAt(start).text.search(/\S|$/));
  },
});

export const breakpointLines = (state: EditorState) =>
  state.field(breakpoints).map((position) => state.doc.lineAt(position).number);

const currentLine = StateField.define({
  create: () => Decoration.none,
  update(old, { effects, docChanged, state }) {
    const line = effects.find((effect) => effect.is(setCurrentLine))?.value;
    if (line === undefined) return docChanged ? Decoration.none : old;
    const mark = Decoration.line({ class: "is-current" });
    return Decoration.set(starts(state, line === null ? [] : [line]).map((start) => mark.range(start)));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function margin(toggle: (line: number) => void): Extension {
  const toggleAt = ({ state }: EditorView, position: number) => {
    toggle(state.doc.lineAt(position).number);
    return true;
  };
  const domEventHandlers = { mousedown: (view: EditorView, line: BlockInfo) => toggleAt(view, line.from) };
  return [
    breakpoints,
    currentLine,
    gutter({
      class: "breakpoints",
      markers: ({ state }) => RangeSet.of(starts(state, breakpointLines(state)).map((start) => dot.range(start)), true),
      renderEmptyElements: true,
      domEventHandlers,
    }),
    lineNumbers({ domEventHandlers }),
    keymap.of([{ key: "F9", run: (view) => toggleAt(view, view.state.selection.main.head) }]),
  ];
}
