// Ribs as boxes and arrows. The rest of a list lies to the right and its elements below, as in the textbooks.
// The next instruction lies below, and the other side of a branch to the right.
import { svg } from "../dom";
import type { Field, Picture } from "../protocol";

const CHARACTER = 7.25;
const CELL_HEIGHT = 26;
const CAPTION_HEIGHT = 16;
const NARROWEST = 32;
const ARROW = 20;
const DROP = 18 + CAPTION_HEIGHT;
const MARGIN = 10;

type Point = [x: number, y: number];

/** The bottom right corner of several things. */
const around = (...corners: Point[]): Point => [Math.max(...corners.map(([x]) => x)), Math.max(...corners.map(([, y]) => y))];
const widthOf = (text: string) => Math.max(NARROWEST, Math.ceil(text.length * CHARACTER) + 14);

/** `choose` is called with the rib that the user clicks. */
export function drawBoxes({ roots, ribs }: Picture, choose: (rib: number) => void): SVGElement {
  const [boxes, arrows] = [svg("g"), svg("g", { class: "arrows" })];
  /** The top left corner of each rib's cells. */
  const placed = new Map<number, Point>();
  let right = 0;

  const target = (field: Field) => (field.hasParts && field.rib !== null && field.rib in ribs ? field.rib : null);
  const cellWidth = (field: Field) => (target(field) === null ? widthOf(field.text) : NARROWEST);

  function cell(field: Field, x: number, y: number, width: number) {
    const { rib, text } = field;
    const isLink = rib !== null && target(field) === null;
    right = Math.max(right, x + width);
    boxes.append(
      svg(
        "g",
        { class: isLink ? "cell is-link" : "cell", click: isLink && (() => choose(rib)) },
        svg("rect", { x, y, width, height: CELL_HEIGHT }),
        target(field) === null && svg("text", { x: x + width / 2, y: y + 17 }, text),
      ),
    );
  }

  function arrow(x: number, y: number, path: string, tip: Point, angle: number, isShared = false) {
    arrows.append(
      svg("circle", { cx: x, cy: y, r: 3 }),
      svg("path", { class: isShared ? "shaft is-shared" : "shaft", d: `M${x} ${y}${path}` }),
      svg("path", { d: "M0 0l-7 -3.5v7z", transform: `translate(${tip.join(" ")}) rotate(${angle})` }),
    );
  }

  /** Draws a field's arrow from a point, and its rib at `[x, y]` unless that is drawn already. Gives its far corner. */
  function follow(field: Field, from: Point, [x, y]: Point, isDown: boolean): Point {
    const rib = target(field);
    if (rib === null) return from;
    const known = placed.get(rib);
    if (known) {
      const [toX, toY] = [known[0] + 6, known[1] + CELL_HEIGHT];
      // It keeps out of the boxes of its own row.
      const low = Math.max(from[1], toY) + (from[1] > toY ? 0 : 26);
      arrow(...from, `C${from[1] > toY ? toX : from[0]} ${low} ${toX} ${low} ${toX} ${toY + 5}`, [toX, toY], -90, true);
      return from;
    }
    if (isDown) arrow(...from, `V${y - CAPTION_HEIGHT - 5}`, [from[0], y - CAPTION_HEIGHT], 90);
    else arrow(...from, `H${x - 5}`, [x, from[1]], 0);
    return place(rib, x, y);
  }

  function place(rib: number, x: number, y: number): Point {
    const drawn = ribs[rib];
    if (!drawn) return [x, y];
    placed.set(rib, [x, y]);
    const [first, second, third] = drawn.fields;
    const caption = drawn.isInstruction ? `rib ${rib}` : third.text;
    const firstWidth = cellWidth(first);
    const isBare = drawn.isInstruction && !second.text;
    const width = Math.max(firstWidth + (isBare ? 0 : cellWidth(second)), widthOf(caption) * 0.85);
    boxes.append(
      svg(
        "g",
        { class: "caption", click: () => choose(rib) },
        svg("title", {}, `rib ${rib}`),
        svg("rect", { x, y: y - CAPTION_HEIGHT, width, height: CAPTION_HEIGHT }),
        svg("text", { x: x + width / 2, y: y - 4.5 }, caption),
      ),
    );
    cell(first, x, y, isBare ? width : firstWidth);
    if (!isBare) cell(second, x + firstWidth, y, width - firstWidth);

    const [middle, foot] = [y + CELL_HEIGHT / 2, y + CELL_HEIGHT];
    const across = (left: number) => follow(second, [x + (firstWidth + width) / 2, middle], [left + ARROW, y], false);
    const down = (field: Field, from: number, top: number) => follow(field, [x + NARROWEST / 2, from], [x, top + DROP], true);
    // Code grows downwards, so it makes room for a branch below. A list makes room for an element beside it.
    if (drawn.isInstruction) {
      const branch = across(x + width);
      return around([x + width, foot], branch, down(third, foot, Math.max(foot, branch[1])));
    }
    const element = down(first, middle, foot);
    return around([x + width, foot], element, across(Math.max(x + width, element[0])));
  }

  const x = MARGIN + Math.max(0, ...roots.map((root) => Math.min(root.label.length, 16))) * CHARACTER + 8;
  let y = MARGIN;
  for (const { heading, label, field } of roots) {
    if (heading !== null) {
      boxes.append(svg("text", { class: "heading", x: MARGIN, y: y + 20 }, heading));
      right = Math.max(right, widthOf(heading));
      y += CELL_HEIGHT;
    }
    const opens = target(field) !== null && !placed.has(target(field) ?? 0);
    if (opens) y += CAPTION_HEIGHT + (y > MARGIN && heading === null ? 6 : 0);
    boxes.append(svg("text", { class: "label", x: x - 8, y: y + 17 }, label.slice(0, 16)));
    const width = cellWidth(field);
    cell(field, x, y, width);
    y = Math.max(y + CELL_HEIGHT, follow(field, [x + width / 2, y + CELL_HEIGHT / 2], [x + width + ARROW, y], false)[1]);
  }
  return svg("svg", { class: "boxes", width: right + MARGIN, height: y + 2 * MARGIN }, boxes, arrows);
}
