// The manual's tutorial, with a button that types each piece at the prompt.
import { fill, html, part } from "../dom";
import { shipped } from "../shipped";
import type { Workbench } from "../workbench";
import { icon } from "./icons";

const isComment = (line: string) => line.startsWith(";");
const formsOf = (code: string) => code.split("\n").filter((line) => line && !isComment(line)).join("\n").split(/\n(?=\()/);
const definedBy = (form: string) => /^\(define \(?([^\s)]+)/.exec(form)?.[1];

export function setUpTutorial(workbench: Workbench) {
  const { computer } = workbench;
  const article = part("tutorial-text");
  // This is the one piece of HTML that is not made by `html`. It is ours, from the build.
  article.innerHTML = shipped.tutorial;

  const isDefined = async (name: string) => (await computer.order({ ask: "ribs", value: name }))?.value.roots.length === 1;
  /** A reader who has skipped ahead gets the earlier definitions that the piece needs. */
  const type = async (forms: string[], earlier: string[]) => {
    if (!computer.program?.isPrompt || computer.program.board !== "flat") await computer.showPrompt("flat");
    const all = [...forms];
    for (const form of earlier.toReversed()) {
      const name = definedBy(form);
      if (name && all.join(" ").split(/[\s()]+/).includes(name) && !(await isDefined(name))) all.unshift(form);
    }
    await workbench.typeAtPrompt(`${all.join("\n")}\n`);
  };

  const seen: string[] = [];
  for (const block of article.querySelectorAll("pre")) {
    const [code, earlier] = [block.textContent.trimEnd(), [...seen]];
    seen.push(...formsOf(code));
    fill(block, ...code.split("\n").map((line) => html("span", { class: isComment(line) && "muted" }, `${line}\n`)));
    const piece = html("div", { class: "piece" });
    block.replaceWith(piece);
    fill(piece, block, html("button", { click: () => type(formsOf(code), earlier) }, icon("run"), "Type it"));
  }
}
