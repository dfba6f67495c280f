// How a test script has ended: that it has passed, or its first wrong row.
import { fill, grouped, html, part, whenChanged } from "../dom";
import type { Verdict } from "../protocol";
import type { Workbench } from "../workbench";
import { icon } from "./icons";

function table(rows: string[][], wrongColumn: number | null) {
  const cell = (text: string, column: number, isHeader: boolean) =>
    html(isHeader || column === 0 ? "th" : "td", { class: column > 0 && column === wrongColumn && "wrong" }, text);
  const row = (cells: string[]) => html("tr", {}, ...cells.map((text, column) => cell(text, column, cells[0] === "")));
  return html("div", { class: "scrolls" }, html("table", {}, ...rows.map(row)));
}

export function setUpVerdict(workbench: Workbench) {
  const { computer } = workbench;
  const card = part("verdict");
  const show = (script: string, verdict: Verdict | null, isInMachine: boolean) => {
    card.hidden = verdict === null;
    if (!verdict) return;
    queueMicrotask(() => card.scrollIntoView({ block: "nearest" }));
    card.classList.toggle("has-passed", verdict.hasPassed);
    const again = html("button", { click: () => workbench.run(script) }, icon("restart"), "Test again");
    if (verdict.hasPassed) {
      const { matches } = verdict;
      const rows = matches === null ? "it has nothing to compare" : matches === 1 ? "1 row matches" : `${grouped(matches)} rows match`;
      return fill(card, html("p", {}, html("strong", {}, `${script} has passed:`), ` ${rows}.`), again);
    }
    const goBack = () => computer.command("reverse-continue");
    fill(
      card,
      html("p", {}, html("strong", {}, `${script} has failed:`), ` ${verdict.message}.`),
      again,
      verdict.rows.length > 0 && table(verdict.rows, verdict.wrongColumn),
      isInMachine && verdict.wrongWord !== null && html("button", { click: goBack }, icon("rewind"), "Go back to its last write"),
    );
  };
  const follow = whenChanged(([script, , verdict]: [string, number, Verdict | null]) => show(script, verdict, true));
  computer.moved.listen((frame, program) => follow([program.name, program.reloads, frame.verdict]));
  workbench.judged.listen((script, verdict) => show(script, verdict, false));
}
