// The heap, with a square for each rib.
import { counted, fill, grouped, html, onClick, part } from "../dom";
import type { HeapMap } from "../protocol";
import type { Workbench } from "../workbench";

/** By their letters in the map. */
const USES = { y: "symbols", l: "live", u: "unmarked", g: "garbage", f: "free", s: "stack" };
const PHASES = {
  Mark: "Marking the ribs that the program can still reach.",
  Plan: "Planning where each marked rib will go.",
  Update: "Updating every reference to a rib that will move.",
  Move: "Sliding the live ribs down over the garbage.",
};
/** The map is about so many times as wide as it is high. */
const SHAPE = 4;
/** Fills the heap with ribs to keep between ribs to drop, and defines nothing. */
const litter = (ribs: number) =>
  `(do ((i 0 (+ i 1)) (kept '() (cons (make-vector 40) kept)))\n    ((= i ${Math.ceil(ribs / 120)}) 'done)\n  (make-vector 80))\n`;

export function setUpHeapMap(workbench: Workbench, choose: (rib: number) => void) {
  const { computer } = workbench;
  const [canvas, cursor] = [part("heap-map", HTMLCanvasElement), part("heap-cursor")];
  const legend = Object.entries(USES).map(([letter, name]) => {
    const [swatch, count] = [html("i", { class: name }), html("b")];
    return { letter, swatch, count, item: html("span", { "data-use": name }, swatch, count, name) };
  });
  fill(part("heap-legend"), ...legend.map((entry) => entry.item));
  let map: HeapMap | undefined;

  const draw = ({ first, ribs, phase, cursor: at, collections }: HeapMap) => {
    const columns = Math.ceil(Math.sqrt(ribs.length * SHAPE));
    Object.assign(canvas, { width: columns, height: Math.ceil(ribs.length / columns) });
    const context = canvas.getContext("2d");
    if (!context) return;
    for (const { letter, swatch, count, item } of legend) {
      context.fillStyle = getComputedStyle(swatch).backgroundColor;
      let total = 0;
      for (const { index, 0: run } of ribs.matchAll(new RegExp(`${letter}+`, "g"))) {
        total += run.length;
        // A run goes on from row to row.
        for (let start = index; start < index + run.length; start += columns - (start % columns)) {
          context.fillRect(start % columns, Math.floor(start / columns), index + run.length - start, 1);
        }
      }
      fill(count, grouped(total));
      item.hidden = letter === (phase === "Mark" ? "g" : "u");
    }
    cursor.hidden = at === null;
    const index = (at ?? first) - first;
    cursor.style.left = `${(((index % columns) + 0.5) / columns) * 100}%`;
    cursor.style.top = `${((Math.floor(index / columns) + 0.5) / canvas.height) * 100}%`;
    fill(part("heap-phase"), phase ? PHASES[phase] : `${counted(ribs.length, "rib")}, after ${counted(collections, "collection")}.`);
  };
  const redraw = computer.follow(canvas, async () => draw((map = await computer.order({ ask: "heapMap" }))));
  onClick("theme", redraw);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);

  canvas.addEventListener("click", ({ offsetX, offsetY }) => {
    const scale = canvas.width / canvas.clientWidth;
    const index = Math.floor(offsetY * scale) * canvas.width + Math.floor(offsetX * scale);
    if (map && index < map.ribs.length) choose(map.first + index);
  });

  const button = part("watch-collection");
  computer.moved.listen((frame) => (button.ariaPressed = String(frame.watchesCollection)));
  onClick("watch-collection", async () => {
    const { frame, program } = computer;
    computer.watchCollection(!frame?.watchesCollection);
    if (frame?.watchesCollection) return;
    // A prompt that only waits would never need one.
    if (program?.isPrompt && frame?.activity === "waiting" && map) await workbench.typeAtPrompt(litter(map.ribs.length), program.board);
    else await workbench.resume();
    part("heap-legend").scrollIntoView({ block: "nearest" });
  });
  onClick("show-prompt", () => computer.showPrompt("flat"));
}
