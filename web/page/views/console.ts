// The debugger's command line, and its answers.
import type { Computer } from "../computer";
import { fill, html, onSubmit, part } from "../dom";

const ANSWERS_KEPT = 300;

export function setUpConsole(computer: Computer) {
  const log = part("log");
  let scrolling = 0;
  const showEnd = () => {
    cancelAnimationFrame(scrolling);
    scrolling = requestAnimationFrame(() => (log.scrollTop = log.scrollHeight));
  };
  new ResizeObserver(showEnd).observe(log);
  computer.loaded.listen((program) => program.reloads === 0 && fill(log));
  computer.said.listen((text, kind) => {
    // A bare position is of no interest once the machine has left it, as it does many times under the slider.
    const isPosition = (line?: string | null) => /^=> .*$/.test(line ?? "");
    const last = log.lastElementChild;
    if (isPosition(text) && isPosition(last?.textContent) && !last?.previousElementSibling?.matches(".command")) last?.remove();
    log.append(html("div", { class: text.includes("\n") ? kind : `${kind} wraps` }, text));
    if (log.childElementCount > ANSWERS_KEPT) log.firstElementChild?.remove();
    showEnd();
  });

  const history: string[] = [];
  let recalled = 0;
  onSubmit(part("command-form"), async (typed, field) => {
    field.value = "";
    if (typed && typed !== history.at(-1)) history.push(typed);
    recalled = history.length;
    const line = typed || (await computer.order({ ask: "repetition", line: history.at(-1) ?? "#" }));
    if (!line) return;
    computer.said.emit(line, "command");
    await computer.command(line);
  });

  const field = part("command", HTMLInputElement);
  field.addEventListener("keydown", (event) => {
    if (event.key === "ArrowUp" || event.key === "ArrowDown") {
      event.preventDefault();
      recalled = Math.min(Math.max(recalled + (event.key === "ArrowUp" ? -1 : 1), 0), history.length);
      field.value = history[recalled] ?? "";
    } else if (event.ctrlKey && event.key === "c" && field.selectionStart === field.selectionEnd && computer.isRunning) {
      void computer.pause();
    }
  });
}
