// The CPU as the book draws it, with the values and the wires of the instruction that runs next.
import type { Computer } from "../computer";
import { fill, html, part, signed, svg, whenChanged } from "../dom";
import type { Signals } from "../protocol";

type Point = [x: number, y: number];

const text = (kind: string, [x, y]: Point, words: string) => svg("text", { class: kind, x, y }, words);
const number = (word: number) => String(signed(word));
const clipped = (words: string, most: number) => (words.length > most ? `${words.slice(0, most - 1)}…` : words);

function wire(name: string, isUsed: boolean, ...points: Point[]) {
  const [[fromX, fromY], [x, y]] = points.slice(-2) as [Point, Point];
  const angle = (Math.atan2(y - fromY, x - fromX) * 180) / Math.PI;
  const end: Point = [x - 6 * Math.sign(x - fromX), y - 6 * Math.sign(y - fromY)];
  return svg(
    "g",
    { class: isUsed ? "wire is-used" : "wire", "data-wire": name },
    svg("polyline", { points: [...points.slice(0, -1), end].join(" ") }),
    svg("path", { d: "M0 0l-8 -4.5v9z", transform: `translate(${x} ${y}) rotate(${angle})` }),
  );
}

/** The value on a wire. */
function tag([x, y]: Point, value: string) {
  const width = value.length * 7.3 + 12;
  return svg("g", { class: "tag" }, svg("rect", { x: x - width / 2, y: y - 9, width, height: 18, rx: 9 }), text("", [x, y + 4], value));
}

/** A part that holds a word. `next` is what the instruction puts into it. */
function register([x, y]: Point, width: number, name: string, value: string, isRead: boolean, next: string | false) {
  const middle = x + width / 2;
  return svg(
    "g",
    { class: `part${isRead || next ? " is-used" : ""}${next ? " is-written" : ""}` },
    svg("rect", { x, y, width, height: 68, rx: 8 }),
    text("name", [middle, y + 18], name),
    text("value", [middle, y + (next ? 39 : 45)], value),
    next && text("next", [middle, y + 58], `→ ${next}`),
  );
}

function multiplexer([x, y]: Point, isUsed: boolean) {
  const shape = svg("path", { d: `M${x - 30} ${y}h60l-10 18h-40z` });
  return svg("g", { class: isUsed ? "part is-used" : "part" }, shape, text("small", [x, y + 13], "mux"));
}

function diagram({ instruction, nameOfM, before, after, m, constant, out, uses, writes, jumps }: Signals) {
  const [computes, loads] = [constant === null, constant !== null];
  const [, computation = "", condition] = /^(?:\w+=)?([^;]*)(?:;(\w+))?$/.exec(instruction) ?? [];
  const [usesY, touchesM] = [uses.a || uses.m, uses.m || writes.m];
  const sign = signed(out) < 0 ? "< 0" : out === 0 ? "= 0" : "> 0";
  const wires = [
    wire("fetch", true, [128, 28], [180, 28]),
    wire("constant", loads, [206, 76], [206, 124]),
    wire("into-a", loads || writes.a, [220, 142], [220, 168]),
    wire("jump", jumps, [168, 190], [150, 190], [150, 58], [128, 58]),
    wire("address", touchesM, [272, 202], [300, 202]),
    wire("from-d", uses.d, [76, 236], [76, 350]),
    wire("from-a", uses.a, [206, 236], [206, 292]),
    wire("from-m", uses.m, [352, 236], [352, 262], [234, 262], [234, 292]),
    wire("y", usesY, [220, 310], [220, 350]),
    wire("flags", condition !== undefined, [243, 385], [300, 385]),
    wire("to-d", writes.d, [148, 420], [148, 456], [8, 456], [8, 140], [76, 140], [76, 168]),
    wire("to-m", writes.m, [148, 420], [148, 456], [420, 456], [420, 100], [352, 100], [352, 168]),
    wire("to-a", writes.a, [148, 420], [148, 456], [420, 456], [420, 100], [234, 100], [234, 124]),
  ];
  return svg(
    "svg",
    { viewBox: "0 0 428 474", role: "img", "aria-labelledby": "cpu-story" },
    // Where wires share their way, one that is used lies on top.
    ...wires.sort((one, other) => one.classList.length - other.classList.length),
    register([24, 8], 104, "PC", String(before.pc), true, String(after.pc)),
    register([180, 8], 224, `ROM[${before.pc}]`, instruction, true, false),
    multiplexer([220, 124], loads || writes.a),
    register([24, 168], 104, "D", number(before.d), uses.d, writes.d && number(after.d)),
    register([168, 168], 104, "A", number(before.a), uses.a || touchesM || jumps, (loads || writes.a) && number(after.a)),
    register([300, 168], 104, `M: ${clipped(nameOfM ?? `RAM[${before.a}]`, 11)}`, m === null ? "none" : number(m), uses.m, writes.m && number(out)),
    multiplexer([220, 292], usesY),
    svg(
      "g",
      { class: computes ? "part is-used" : "part" },
      svg("path", { d: "M32 350h98l18 16 18-16h98l-42 70h-148z" }),
      text("name", [148, computes ? 385 : 397], "ALU"),
      computes && text("value", [148, 407], computation),
    ),
    register([300, 351], 104, condition ?? "Jump", condition ? (jumps ? "taken" : "not taken") : "", condition !== undefined, false),
    constant !== null && tag([206, 96], number(constant)),
    jumps && tag([150, 116], String(before.a)),
    uses.d && tag([76, 292], number(before.d)),
    usesY && tag([220, 326], number(uses.m ? (m ?? 0) : before.a)),
    computes && (writes.a || writes.d || writes.m) && tag([148, 440], number(out)),
    condition !== undefined && text("small", [274, 377], sign),
  );
}

/** The word's bits, in their groups. */
function bits({ word, constant }: Signals) {
  const groups: [string, number][] =
    constant === null ? [["compute", 3], ["a", 1], ["ALU control", 6], ["A D M", 3], ["< = >", 3]] : [["load", 1], ["value", 15]];
  const digits = [...word.toString(2).padStart(16, "0")];
  return groups.map(([name, length]) => {
    const cells = digits.splice(0, length).map((digit) => html("span", { class: digit === "1" && "is-set" }, digit));
    return html("div", { style: `flex: ${length}` }, html("div", {}, ...cells), html("small", {}, name));
  });
}

function story({ before, after, m, constant, out, uses, writes, jumps, word }: Signals): string {
  if (constant !== null) return `A gets ${constant}, straight from the instruction.`;
  if (m === null && (uses.m || writes.m)) return `There is no word at address ${before.a}, so this is a fault.`;
  const list = (items: (string | false)[]) => new Intl.ListFormat("en").format(items.filter((item) => item !== false));
  const inputs = list([uses.d && "D", uses.a && "A", uses.m && `RAM[${before.a}]`]);
  const places = list([writes.a && "A", writes.d && "D", writes.m && `RAM[${before.a}]`]);
  const jump = jumps ? ` The PC takes A, and jumps to ${after.pc}.` : word & 7 ? " The jump is not taken." : "";
  return `The ALU makes ${number(out)}${inputs && ` from ${inputs}`}${places && `, which goes to ${places}`}.${jump}`;
}

export function setUpCpu(computer: Computer) {
  const draw = whenChanged((signals: Signals) => {
    fill(part("cpu-source"), signals.source);
    fill(part("cpu-bits"), ...bits(signals));
    fill(part("cpu-story"), story(signals));
    fill(part("cpu-diagram"), diagram(signals));
  });
  computer.follow(part("cpu"), async () => draw(await computer.order({ ask: "cpu" })));
}
