// A short message at the foot of the page.
import { fill, html, part } from "../dom";
import { icon } from "./icons";

const SHOWN_MILLISECONDS = 7000;
let timer: number | undefined;

export const withdrawNotice = () => fill(part("notice"));

/** A message that offers to undo something has a place of its own, and stays until it is closed or replaced. */
export function notify(text: string, undo?: () => void) {
  const notice = part(undo ? "undo-notice" : "notice");
  const close = () => fill(notice);
  const takeBack = () => {
    close();
    undo?.();
  };
  fill(
    notice,
    html("span", {}, text),
    undo && html("button", { click: takeBack }, "Undo"),
    html("button", { click: close, class: "icon", "aria-label": "Close" }, icon("close")),
  );
  if (undo) return;
  clearTimeout(timer);
  timer = setTimeout(close, SHOWN_MILLISECONDS);
}
