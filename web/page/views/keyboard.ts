// Typing on the machine. A text field that cannot be seen lies over the screen, and has the focus.
//
// A real keyboard tells when each key goes down and up, which games need. A dead key, an input method and a
// phone's keyboard only change the field's text, so the machine is sent the difference.
import { type Computer, LONGEST_TYPING } from "../computer";
import { grouped, part } from "../dom";
import { notify } from "./notice";

/** From code 128 on, as docs/machine.md lists them. Tab is not among them, and so it leads out of the screen. */
const NAMED_KEYS = [
  ...["Enter", "Backspace", "ArrowLeft", "ArrowUp", "ArrowRight", "ArrowDown"],
  ...["Home", "End", "PageUp", "PageDown", "Insert", "Delete", "Escape"],
  ...Array.from({ length: 12 }, (_, index) => `F${index + 1}`),
];
const FIRST_NAMED_KEY = 128;
/** A phone reports Backspace only if there is something to delete. */
const PADDING = " ".repeat(64);

/** Undoes what phones and word processors do to text. */
const plain = (text: string) =>
  text.replace(/\r\n?/g, "\n").replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replaceAll("\u00A0", " ").replaceAll("\uFEFF", "").normalize();

/** The letter of a Ctrl chord. On a layout with no Latin letters, it goes by the key's place. */
function chordLetter({ key, code }: KeyboardEvent): string | undefined {
  if (/^[a-z]$/i.test(key)) return key.toLowerCase();
  return /^\p{L}$/u.test(key) ? /^Key([A-Z])$/.exec(code)?.[1]?.toLowerCase() : undefined;
}

/** What a key gives the machine: a code, a character, or nothing if it is the browser's. */
function meaning(event: KeyboardEvent, hasControlKeys: boolean): number | string | undefined {
  // Some systems report AltGr as Ctrl with Alt, and a Mac types characters with Alt alone.
  const isAltGraph = event.getModifierState("AltGraph") || (event.altKey && (event.ctrlKey || navigator.userAgent.includes("Mac")));
  if (event.isComposing || event.metaKey || (event.altKey && !isAltGraph)) return undefined;
  if (event.shiftKey && event.key === "Insert") return undefined;
  if (NAMED_KEYS.includes(event.key)) return FIRST_NAMED_KEY + NAMED_KEYS.indexOf(event.key);
  if (event.ctrlKey && !isAltGraph) {
    const letter = chordLetter(event);
    return letter && letter !== "v" && hasControlKeys && !event.shiftKey ? letter.charCodeAt(0) - 96 : undefined;
  }
  const character = plain(event.key);
  return [...character].length === 1 ? character : undefined;
}

export function setUpKeyboard(computer: Computer) {
  const field = part("keys", HTMLTextAreaElement);
  /** The keyboard has one word, so only the latest key can be down. */
  let held: string | undefined;
  /** The field's text, as far as the machine has had it. */
  let sent = "";

  const clear = () => {
    field.value = sent = PADDING;
    field.setSelectionRange(PADDING.length, PADDING.length);
  };
  const press = (place: string, key: number | string, repeats = false) => {
    held = place;
    void computer.type(key === 3 ? { kind: "interrupt" } : { kind: "press", key, repeats });
  };
  const release = (place = held) => {
    if (held === undefined || place !== held) return;
    held = undefined;
    void computer.type({ kind: "release" });
  };
  const type = (text: string) => {
    if (text.length > LONGEST_TYPING) notify(`That is more than ${grouped(LONGEST_TYPING)} characters. Drop it on the page as a file.`);
    else if (text) void computer.type({ kind: "text", text: plain(text) });
  };
  const sendDifference = (isComposing: boolean) => {
    // An accent that waits for its letter may be several keys to the machine, and could not be taken back.
    if (isComposing && /[^\n -~]/.test(field.value.slice(-1))) return;
    const [before, after] = [[...sent], [...field.value]];
    let same = 0;
    while (same < before.length && before[same] === after[same]) same++;
    type("\b".repeat(before.length - same) + after.slice(same).join(""));
    sent = field.value;
    if (!isComposing) clear();
  };

  field.addEventListener("keydown", (event) => {
    const key = meaning(event, computer.program?.hasControlKeys ?? false);
    if (key === undefined) return;
    event.preventDefault();
    if (sent !== PADDING) clear();
    press(event.code, key, event.repeat);
  });
  field.addEventListener("keyup", (event) => release(event.code));
  field.addEventListener("blur", () => release());
  field.addEventListener("focus", clear);
  field.addEventListener("click", clear);
  field.addEventListener("input", (event) => sendDifference(event.isComposing));
  field.addEventListener("compositionend", () => sendDifference(false));
  field.addEventListener("paste", (event) => {
    event.preventDefault();
    type(event.clipboardData?.getData("text/plain") ?? "");
  });

  // The keys that a phone lacks, or hides.
  for (const button of part("key-bar").querySelectorAll("button")) {
    const named = NAMED_KEYS.indexOf(button.value);
    const key = button.value === "Interrupt" ? 3 : named < 0 ? button.value : FIRST_NAMED_KEY + named;
    button.addEventListener("pointerdown", () => press(button.value, key));
    // The field keeps the focus, and so the phone's keyboard stays up.
    button.addEventListener("mousedown", (event) => event.preventDefault());
    for (const end of ["pointerup", "pointerleave", "pointercancel"]) button.addEventListener(end, () => release(button.value));
  }
}
