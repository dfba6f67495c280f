// The programs that ship, and the line on what to try.
import { encode } from "../bytes";
import { fill, html, part } from "../dom";
import { withoutEnding } from "../files";
import type { Board, Program } from "../protocol";
import { type Demo, shipped } from "../shipped";
import type { Workbench } from "../workbench";
import { focusScreen } from "./screen";

const FIRST_TRIES: Record<Board, [string, string]> = {
  flat: ["(expt 2 100)", "(poke 1024 65)"],
  classic: ["(+ 1 2)", "(draw-line 0 255 511 0)"],
};

export function setUpPrograms(workbench: Workbench) {
  const { computer, files } = workbench;
  /** The demos that have been opened, by the name that their copy got. */
  const copies = new Map<string, Demo>();
  const chips: [HTMLElement, (program: Program) => boolean][] = [];
  const chip = (text: string, title: string, click: () => unknown, isCurrent: (program: Program) => boolean) => {
    const button = html("button", { title, click }, text);
    chips.push([button, isCurrent]);
    return button;
  };

  const promptChip = (board: Board) => {
    const start = () => {
      focusScreen();
      return computer.showPrompt(board);
    };
    return chip(`${board} board`, `The Scheme prompt on the ${board} board`, start, (now) => now.isPrompt && now.board === board);
  };
  const demoChip = (demo: Demo) => {
    const start = () => {
      const file = files.adopt(demo.file, encode(demo.text));
      copies.set(file, demo);
      if (demo.board) workbench.setBoard(file, demo.board);
      workbench.open(file);
      return workbench.run(file);
    };
    return chip(withoutEnding(demo.file), demo.summary, start, (now) => !now.isPrompt && copies.get(now.name) === demo);
  };
  part("prompts").append(...(Object.keys(shipped.prompts) as Board[]).map(promptChip));
  part("demos").append(...shipped.demos.map(demoChip));

  computer.loaded.listen((program) => {
    for (const [button, isCurrent] of chips) button.ariaCurrent = String(isCurrent(program));
    if (!program.isPrompt) return fill(part("hint"), copies.get(program.name)?.summary);
    const [first, second] = FIRST_TRIES[program.board].map((code) =>
      html("button", { class: "code", click: () => workbench.typeAtPrompt(`${code}\n`, program.board) }, code),
    );
    fill(part("hint"), "Type ", first, " and press Enter, or write on the screen with ", second);
  });
}
