// Making elements. A string always becomes a text node, so nothing that a user writes is ever read as HTML.

export type Child = Node | string | null | false | undefined;
type Attributes = Record<string, string | number | boolean | null | undefined | (() => unknown)>;

/** A function among the attributes handles clicks. */
function filled<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener("click", () => void value());
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]) {
  element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function html<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Attributes = {}, ...children: Child[]) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes = {}, ...children: Child[]) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** An element of index.html. */
export function part<E extends HTMLElement = HTMLElement>(id: string, type = HTMLElement as new () => E): E {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no #${id}`);
  return element;
}

export function onClick(id: string, action: () => unknown) {
  part(id).addEventListener("click", () => void action());
}

/** Hands the text of a form's one field to an action. */
export function onSubmit(form: HTMLElement, action: (text: string, field: HTMLInputElement) => unknown) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const field = form.querySelector("input");
    if (field) void action(field.value.trim(), field);
  });
}

/** Gives a function that draws only when what it is given has changed, which leaves focus and clicks alone. */
export function whenChanged<T>(draw: (value: T) => void): (value: T) => void {
  let last: string | undefined;
  return (value) => {
    const text = JSON.stringify([value]);
    if (text !== last) draw(value);
    last = text;
  };
}

export function download(name: string, contents: BlobPart) {
  const url = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  html("a", { href: url, download: name.split("/").at(-1) }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export const signed = (word: number) => (word << 16) >> 16;
export const grouped = (count: number) => count.toLocaleString("en");
export const counted = (count: number, noun: string) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
