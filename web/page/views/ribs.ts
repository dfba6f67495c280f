// The Scheme level: the instruction that the VM is at, its stack, and a value of the user's choice.
import type { Computer } from "../computer";
import { counted, fill, html, onSubmit, part, whenChanged } from "../dom";
import type { Ribs } from "../protocol";
import { drawBoxes } from "./boxes";

/** Gives a function that shows a rib as the chosen value. */
export function setUpRibs(computer: Computer): (rib: number) => void {
  const field = part("value-name", HTMLInputElement);
  let name = "";
  const choose = (text: string) => {
    field.value = name = text;
    redraw();
  };
  const chooseRib = (rib: number) => choose(`rib ${rib}`);
  const remark = (text: string) => html("p", { class: "remark" }, text);

  const draw = whenChanged((ribs: Ribs | null) => {
    if (!ribs) {
      for (const id of ["rib-code", "rib-stack", "rib-value"]) fill(part(id), remark("The collector is at work on the ribs."));
      for (const id of ["rib-place", "rib-locals"]) fill(part(id));
      return;
    }
    fill(part("rib-place"), ribs.procedure && `in ${ribs.procedure}`);
    fill(part("rib-code"), ribs.source !== null && html("p", { class: "quote" }, ribs.source), drawBoxes(ribs.code, chooseRib));
    fill(part("rib-stack"), drawBoxes(ribs.stack, chooseRib), ribs.deeperCells > 0 && remark(`and ${counted(ribs.deeperCells, "more cell")}`));
    fill(part("rib-locals"), ...ribs.locals.map((local) => html("button", { class: "code", click: () => choose(local) }, local)));
    const shown =
      ribs.value.roots.length > 0
        ? [html("p", { class: "quote" }, ribs.valueText), drawBoxes(ribs.value, chooseRib)]
        : [remark(ribs.valueText ?? "Name a variable, or click a box or a place in the heap.")];
    fill(part("rib-value"), ...shown);
  });
  const redraw = computer.follow(part("rib-code"), async () => draw(await computer.order({ ask: "ribs", value: name })));
  onSubmit(part("value-form"), choose);
  return chooseRib;
}
