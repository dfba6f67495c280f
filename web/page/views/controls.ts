// The debugger's buttons, the clock, the slider through the past, and the registers.
import { fill, grouped, onClick, part, signed, whenChanged } from "../dom";
import type { Workbench } from "../workbench";
import { icon } from "./icons";

export function setUpControls(workbench: Workbench) {
  const { computer } = workbench;
  onClick("run", () => (computer.isRunning ? computer.pause() : workbench.resume()));
  const showRun = whenChanged((isRunning: boolean) => fill(part("run"), icon(isRunning ? "pause" : "run"), isRunning ? "Pause" : "Run"));
  for (const button of document.querySelectorAll<HTMLElement>("[data-command]")) {
    button.addEventListener("click", () => void computer.command(button.dataset.command ?? ""));
  }

  const clock = part("clock", HTMLSelectElement);
  clock.addEventListener("change", () => computer.setClock(Number(clock.value) || null));
  computer.loaded.listen(() => (clock.value = String(computer.hertz ?? "")));

  // The slider can ask faster than the machine can go, so only its latest wish is kept.
  const slider = part("past", HTMLInputElement);
  let wish: number | undefined;
  let isSeeking = false;
  const seek = async () => {
    wish = slider.valueAsNumber;
    if (isSeeking) return;
    isSeeking = true;
    while (wish !== undefined) {
      const cycle = wish;
      wish = undefined;
      await computer.attempt({ ask: "seek", cycle });
    }
    isSeeking = false;
  };
  slider.addEventListener("input", () => void seek());

  computer.moved.listen(({ pc, a, d, cycles, earliest, frontier }, program) => {
    showRun(computer.isRunning);
    for (const [name, value] of Object.entries({ pc, a: signed(a), d: signed(d) })) fill(part(`register-${name}`), String(value));
    fill(part("cycles"), grouped(cycles));
    fill(part("frontier"), cycles < frontier && ` of ${grouped(frontier)}`);
    if (!isSeeking) Object.assign(slider, { min: earliest, max: frontier, step: program.cyclesPerInstruction, value: cycles });
    slider.disabled = earliest === frontier;
  });
}
