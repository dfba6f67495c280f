// Line drawings on a grid of 16 by 16.
import { svg } from "../dom";

const PATHS = {
  run: "M4.5 2.8v10.4L13 8z",
  pause: "M5 3v10M11 3v10",
  step: "M3.5 3.5v9L10 8zM12.5 3.5v9",
  back: "M12.5 3.5v9L6 8zM3.5 3.5v9",
  next: "M2.5 10.5a5.5 5.5 0 0 1 10.4-2.5M13.5 4.5v4h-4M8 12.5v.1",
  rewind: "M8 4v8L2.5 8zM14 4v8L8.5 8z",
  restart: "M3 8a5 5 0 1 0 1.6-3.7M2.8 2.5v3.2H6",
  download: "M8 2.5v8M4.8 7.5 8 10.7l3.2-3.2M3 13.5h10",
  upload: "M8 11V3M4.8 6 8 2.8 11.2 6M3 13.5h10",
  link: "M6.6 9.4l2.8-2.8M7.3 4.4l1-1a3 3 0 0 1 4.3 4.3l-1 1M8.7 11.6l-1 1a3 3 0 0 1-4.3-4.3l1-1",
  delete: "M3 4.5h10M6 4.5v-2h4v2M4.3 4.5l.6 9h6.2l.6-9",
  add: "M8 3v10M3 8h10",
  close: "M4 4l8 8M12 4l-8 8",
  zoom: "M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM10.3 10.3l3.2 3.2M5.2 7h3.6M7 5.2v3.6",
  theme: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2v12M8 5h5M8 8h6M8 11h5",
};

export const icon = (name: keyof typeof PATHS) =>
  svg("svg", { class: "glyph", viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: PATHS[name] }));

/** Gives each element of index.html the icon that it names. */
export function drawIcons() {
  for (const element of document.querySelectorAll<HTMLElement>("[data-icon]")) {
    element.prepend(icon(element.dataset.icon as keyof typeof PATHS));
    if (element.title && !element.textContent.trim()) element.ariaLabel = element.title;
  }
}
