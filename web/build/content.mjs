// The demos and the tutorial, from the same files that the command and the manual use.
import fs from "node:fs";
import path from "node:path";

import { Marked } from "marked";

export function readDemos(folder) {
  const demo = (file) => {
    const text = fs.readFileSync(path.join(folder, file), "utf8");
    const summary = text.split("\n")[0].replace(/^[;/ ]+/, "");
    // Scheme has no way to name its board but in words.
    return { file, text, summary, board: file.endsWith(".scm") && summary.includes("classic board") ? "classic" : undefined };
  };
  const files = fs.readdirSync(folder).filter((file) => /\.(scm|asm)$/.test(file) && file !== "repl.scm");
  return files.sort().map(demo);
}

/** The sections that have something to type. The others are about the command. */
export function readTutorial(markdown) {
  // The other pages of the manual are not in this one, so a link is only its text.
  const marked = new Marked({ renderer: { link: ({ text }) => text } });
  const sections = markdown.split(/^(?=## )/m).filter((section) => section.includes("```scheme"));
  return marked.parse([markdown.split("\n")[0], ...sections].join("\n"));
}
