// The code around what runs next, and the list of breakpoints and watchpoints.
import type { Computer } from "../computer";
import { fill, html, onSubmit, part, whenChanged } from "../dom";
import type { Frame, Listing } from "../protocol";
import { icon } from "./icons";

const ROWS = 120;

export function setUpListing(computer: Computer) {
  const pane = part("listing");
  const draw = whenChanged(({ file, rows }: Listing) => {
    fill(part("listing-file"), file ?? "ROM");
    const drawn = rows.map(({ line, address, text, isCurrent, breakpoints }) => {
      const toggle = () => {
        if (breakpoints.length > 0) return computer.command(`delete ${breakpoints.join(" ")}`);
        return file !== null && line !== null ? computer.attempt({ ask: "breakAt", file, line }) : computer.command(`break *${address}`);
      };
      const label = `Breakpoint at ${line === null ? `address ${address}` : `line ${line}`}`;
      return html(
        "div",
        { class: isCurrent ? "row is-current" : "row" },
        html("button", { class: "dot", tabindex: -1, click: toggle, title: label, "aria-pressed": String(breakpoints.length > 0) }),
        line !== null && html("span", { class: "number", title: "Line" }, String(line)),
        html("span", { class: "number address", title: "Address" }, String(address ?? "")),
        html("span", {}, text),
      );
    });
    fill(pane, ...drawn);
  });

  let shownAt: string | undefined;
  computer.follow(pane, async (frame) => {
    draw(await computer.order({ ask: "listing", rows: ROWS }));
    // The user may scroll away, until the machine moves.
    const moment = `${frame.cycles} ${frame.pc} ${pane.clientHeight}`;
    const current = pane.querySelector<HTMLElement>(".is-current");
    if (current && moment !== shownAt) pane.scrollTop = current.offsetTop - pane.clientHeight / 3;
    shownAt = moment;
  });

  const list = whenChanged((markers: Frame["markers"]) => {
    const item = ({ number, description }: Frame["markers"][0]) =>
      html(
        "li",
        {},
        html("span", {}, description),
        html("button", { class: "icon", "aria-label": `Delete ${description}`, click: () => computer.command(`delete ${number}`) }, icon("close")),
      );
    fill(part("markers"), ...markers.map(item));
  });
  computer.moved.listen((frame) => list(frame.markers));

  for (const command of ["break", "watch"]) {
    onSubmit(part(`${command}-form`), (text, field) => {
      field.value = "";
      return computer.command(`${command} ${text}`);
    });
  }
}
