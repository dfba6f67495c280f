// Errors and warnings: marked in the text as the user types, and listed below it.
import { type Diagnostic, linter } from "@codemirror/lint";
import type { Extension, Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";

import { fill, grouped, html, part } from "../dom";
import { isRunnable } from "../files";
import { type Problem, Refusal } from "../protocol";
import type { Remote } from "../remote";
import type { Workbench } from "../workbench";

const PAUSE_MILLISECONDS = 350;
const MOST_LISTED = 50;

type Place = Problem["places"][0];

function rangeOf({ line, from, to }: Place, text: Text) {
  const { from: start, length } = text.line(Math.min(line, text.lines));
  return { from: start + Math.min(from, length), to: start + Math.min(to, length) };
}

function marks(problem: Problem, file: string, text: Text): Diagnostic[] {
  return problem.places.flatMap((place, index) => {
    if (place.file !== file) return [];
    const severity = index > 0 ? "info" : problem.isError ? "error" : "warning";
    const lines = index > 0 ? [place.label || problem.message] : [problem.message, place.label, problem.hint];
    return [{ ...rangeOf(place, text), severity, message: lines.filter(Boolean).join("\n") }];
  });
}

function list(problems: Problem[], file: string, view: EditorView, workbench: Workbench) {
  const item = ({ isError, message, hint, places: [place] }: Problem) => {
    const visit = () => {
      if (place?.file !== file) return workbench.open(place?.file ?? file);
      const { from, to } = rangeOf(place, view.state.doc);
      view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
      view.focus();
    };
    return html(
      "button",
      { class: isError ? "error" : "warning", click: visit },
      html("b", {}, place ? (place.file === file ? `Line ${place.line}` : `${place.file}:${place.line}`) : isError ? "Error" : "Warning"),
      html("span", {}, message, hint !== null && html("small", {}, hint)),
    );
  };
  const more = problems.length - MOST_LISTED;
  fill(part("problems"), ...problems.slice(0, MOST_LISTED).map(item), more > 0 && html("p", { class: "remark" }, `and ${grouped(more)} more`));
}

/** The checker is a worker of its own, so that compiling does not hold up a running machine. */
export function checking(file: string, workbench: Workbench, checker: Remote): Extension {
  const check = async (view: EditorView) => {
    const text = view.state.doc;
    const problems = await checker.ask({ ask: "check", recipe: workbench.recipe(file) }).catch((error: unknown): Problem[] => {
      if (!(error instanceof Refusal)) throw error;
      return [{ isError: true, message: error.message, text: error.message, hint: null, places: [] }];
    });
    if (workbench.file === file) list(problems, file, view, workbench);
    return problems.flatMap((problem) => marks(problem, file, text));
  };
  return isRunnable(file) ? linter(check, { delay: PAUSE_MILLISECONDS }) : [];
}
