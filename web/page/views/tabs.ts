// The header: which view stands beside the screen, and light or dark.
import { onClick, part } from "../dom";
import { Signal } from "../signal";
import { remember } from "../store";

export type View = "machine" | "tutorial" | "editor" | "debugger" | "cpu" | "scheme";

export const viewChanged = new Signal();

const tabs = () => [...part("tabs").querySelectorAll("button")];

export function showView(view: View) {
  document.body.dataset.view = view;
  for (const tab of tabs()) tab.ariaCurrent = tab.value === view ? "page" : null;
  for (const panel of document.querySelectorAll<HTMLElement>(".panel")) panel.hidden = panel.id !== view;
  void remember("settings", "view", view);
  viewChanged.emit();
}

export function setUpTabs(settings: Map<string, string>) {
  for (const tab of tabs()) tab.addEventListener("click", () => showView(tab.value as View));
  showView((tabs().find((tab) => tab.value === settings.get("view"))?.value ?? "machine") as View);

  const { style } = document.documentElement;
  style.colorScheme = settings.get("theme") ?? "";
  onClick("theme", () => {
    // Going back to the system's choice follows the system again.
    const other = matchMedia("(prefers-color-scheme: dark)").matches ? "light" : "dark";
    style.colorScheme = style.colorScheme === other ? "" : other;
    void remember("settings", "theme", style.colorScheme);
  });
}
