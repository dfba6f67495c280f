// Colours for the editor. Only the assembler and the compiler judge a program.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { scheme } from "@codemirror/legacy-modes/mode/scheme";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

import { endingOf, isScheme } from "../files";

const languageData = { commentTokens: { line: "//" } };
const comments = [
  { regex: /\/\/.*/, token: "comment" },
  { regex: /\/\*/, token: "comment", next: "comment" },
  { regex: /"[^"]*"?/, token: "string" },
];
const comment = [
  { regex: /.*?\*\//, token: "comment", next: "start" },
  { regex: /.*/, token: "comment" },
];

const assembly = simpleMode({
  start: [
    ...comments,
    { regex: /\s*\([^()\s]+\)/, token: "def", sol: true },
    { regex: /\s*\.\w+/, token: "keyword", sol: true },
    { regex: /@\d\w*|\d\w*/, token: "number" },
    { regex: /@[\w.$:%]*/, token: "atom" },
    { regex: /J(?:GT|EQ|GE|LT|NE|LE|MP)\b/, token: "keyword" },
    { regex: /[\w.$:%]+/, token: "variable" },
  ],
  comment,
  languageData,
});

const script = simpleMode({
  start: [
    ...comments,
    { regex: /(?:load|output-file|compare-to|output-list|output|set|ticktock|repeat|while|echo)\b/, token: "keyword" },
    { regex: /%[A-Z][\d.]*|-?\d+/, token: "number" },
    { regex: /[\w.-]+/, token: "variable" },
  ],
  comment,
  languageData,
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)" },
  { tag: [tags.keyword, tags.standard(tags.variableName)], color: "var(--violet)" },
  { tag: tags.number, color: "var(--amber)" },
  { tag: tags.atom, color: "var(--blue)" },
  { tag: tags.string, color: "var(--accent)" },
  { tag: tags.definition(tags.variableName), color: "var(--accent)", fontWeight: "600" },
]);

export function languageOf(file: string): Extension {
  const mode = isScheme(file) ? scheme : { asm: assembly, tst: script, sld: scheme }[endingOf(file)];
  return mode && "token" in mode ? [StreamLanguage.define(mode), syntaxHighlighting(colours)] : [];
}
