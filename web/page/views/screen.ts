// The machine's screen, with the line below it and what can be downloaded from there.
import type { Computer } from "../computer";
import { download, fill, html, onClick, part, whenChanged } from "../dom";
import { withoutEnding } from "../files";
import { type Bytes, type Frame, isRunning, type Program } from "../protocol";
import type { Workbench } from "../workbench";
import { viewChanged } from "./tabs";

const CURSOR = /▌|█$/;

/** On a phone the focus would bring up the keyboard, so that waits for a tap. */
export function focusScreen() {
  part("monitor").scrollIntoView({ block: "nearest" });
  if (!matchMedia("(pointer: coarse)").matches) part("keys").focus({ preventScroll: true });
}

/** A narrow screen shows all of the picture, or else a part that is large enough to read. A prompt starts so. */
function setUpZoom(computer: Computer) {
  const monitor = part("monitor");
  let choice: boolean | undefined;
  const apply = () => {
    const isZoomed = choice ?? (Boolean(computer.program?.isPrompt) && document.body.dataset.view === "machine");
    part("zoom").ariaPressed = String(monitor.classList.toggle("is-zoomed", isZoomed));
  };
  onClick("zoom", () => {
    choice = !monitor.classList.contains("is-zoomed");
    apply();
  });
  computer.loaded.listen(apply);
  viewChanged.listen(apply);

  computer.moved.listen(({ screen }, program) => {
    const row = program.isPrompt ? screen?.text.split("\n").findLast((row) => CURSOR.test(row)) : undefined;
    if (row === undefined) return;
    const cellWidth = program.board === "flat" ? 9 : 8;
    monitor.scrollLeft = (row.search(CURSOR) + 6) * cellWidth - monitor.clientWidth;
  });
}

function paint(canvas: HTMLCanvasElement, pixels: Bytes, { width, height, palette }: Program["screen"]) {
  const image = new ImageData(width, height);
  const [background = 0, ink = 0] = new Uint32Array(new Uint8Array(palette.flatMap((colour) => [...colour, 255])).buffer);
  const words = new Uint32Array(image.data.buffer);
  for (let index = 0; index < words.length; index++) words[index] = pixels[index] ? ink : background;
  if (canvas.width !== width) Object.assign(canvas, { width, height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/** Enlarging by a whole number, and leaving the rest to the browser's smoothing, keeps strokes sharp and even. */
function enlarge(picture: HTMLCanvasElement, canvas: HTMLCanvasElement) {
  const scale = Math.max(1, Math.ceil((canvas.clientWidth * devicePixelRatio) / picture.width));
  const [width, height] = [picture.width * scale, picture.height * scale];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  if (!context) return;
  context.imageSmoothingEnabled = false;
  context.drawImage(picture, 0, 0, width, height);
}

/** What to say of a machine that is not running, and what its button does. */
function standstill({ activity, cycles, frontier, exitStatus }: Frame): [string, string] | null {
  if (isRunning(activity)) return null;
  if (activity === "halted") return [exitStatus === 0 ? "Halted" : `Halted with status ${exitStatus}`, "Run again"];
  if (activity === "faulted") return ["Stopped by a fault", "Run again"];
  if (activity === "tested") return ["The script has ended", "Run again"];
  return [cycles < frontier ? "In the past" : activity === "hit" ? "Stopped" : "Paused", "Run"];
}

export function setUpScreen(workbench: Workbench) {
  const { computer, busy } = workbench;
  const [canvas, picture] = [part("screen", HTMLCanvasElement), html("canvas", { width: 720, height: 350 })];
  new ResizeObserver(() => enlarge(picture, canvas)).observe(canvas);

  let hasDrawn = false;
  computer.loaded.listen((program) => {
    hasDrawn &&= program.reloads > 0;
    part("monitor").style.setProperty("--glass", `rgb(${program.screen.palette[0].join()})`);
    part("monitor").style.setProperty("--pixels", `${program.screen.width}px`);
    part("monitor").classList.toggle("is-bright", program.screen.palette[0][1] > 127);
    fill(part("program-name"), program.isPrompt ? "Scheme prompt" : program.name);
    fill(part("program-board"), `${program.board} board`);
    document.body.classList.toggle("is-scheme", program.isScheme);
  });

  const showStatus = whenChanged((status: [string, string?] | null) => {
    const run = () => {
      focusScreen();
      return workbench.resume();
    };
    fill(part("status"), status && html("span", {}, status[0]), status?.[1] && html("button", { click: run }, status[1]));
  });
  busy.listen((file) => showStatus(file === null ? (computer.frame ? standstill(computer.frame) : null) : ["Loading…"]));
  computer.moved.listen((frame, program) => {
    document.body.dataset.activity = frame.activity;
    showStatus(standstill(frame));
    // Many of the course's programs never draw, and then the room is better spent on the other views.
    hasDrawn ||= program.isScheme || Boolean(frame.screen?.pixels.includes(1));
    part("monitor").classList.toggle("is-unused", !hasDrawn);
    if (!frame.screen) return;
    paint(picture, frame.screen.pixels, program.screen);
    enlarge(picture, canvas);
    fill(part("screen-text"), frame.screen.text);
  });

  onClick("restart", () => {
    // Someone who is debugging wants to see the start.
    const runs = computer.isRunning || part("run").getClientRects().length === 0;
    if (runs) focusScreen();
    return workbench.restart(runs);
  });
  setUpZoom(computer);

  const menu = part("downloads", HTMLDetailsElement);
  const named = (ending: string) => `${withoutEnding(computer.program?.name ?? "screen")}.${ending}`;
  addEventListener("click", (event) => (menu.open &&= Boolean(menu.firstElementChild?.contains(event.target as Node))));
  menu.addEventListener("keydown", (event) => (menu.open &&= event.key !== "Escape"));
  onClick("save-screenshot", () => picture.toBlob((png) => png && download(named("png"), png)));
  onClick("save-transcript", async () => download(named("txt"), await computer.order({ ask: "transcript" })));
  for (const ending of ["rom", "hack", "hex"]) {
    onClick(`save-${ending}`, async () => download(named(ending), await computer.order({ ask: "rom", file: named(ending) })));
  }
}
