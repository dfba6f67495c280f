// Makes target/web/hack-scheme.html: the module, the ROMs, the demos and the page's own code, in one file.
//
//   node web/build.mjs
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";

import { buildModule } from "./build/module.mjs";

const LARGEST_PAGE = 4_000_000;

const web = import.meta.dirname;
const root = path.dirname(web);
const read = (...parts) => fs.readFileSync(path.join(...parts), "utf8");

function installPackages() {
  const changed = (file) => fs.statSync(path.join(web, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed("node_modules/.package-lock.json") >= changed("package-lock.json")) return;
  execFileSync("npm", ["ci", "--silent"], { cwd: web, stdio: "inherit", shell: process.platform === "win32" });
}

installPackages();
const { build } = await import("esbuild");
const { readDemos, readTutorial } = await import("./build/content.mjs");

async function bundle(entry, options) {
  const common = { bundle: true, minify: true, write: false, target: "es2022" };
  return (await build({ entryPoints: [path.join(web, "page", entry)], ...common, ...options })).outputFiles[0].text;
}

/** The module compiles the prompt's ROMs itself, so that they need no second build of the compiler. */
async function compilePrompts(module) {
  const { Core } = await import(`data:text/javascript,${encodeURIComponent(await bundle("worker/core.ts", { format: "esm" }))}`);
  const core = await Core.start(module);
  const file = "roms/repl.scm";
  core.ask({ ask: "write", file }, fs.readFileSync(path.join(root, file)));
  const compile = (board) => {
    const { isLoaded, problems } = core.ask({ ask: "load", recipe: { file, board } });
    if (!isLoaded) throw new Error(problems.map((problem) => problem.text).join("\n"));
    return [board, core.order({ ask: "rom", file: "repl.rom" })];
  };
  return ["flat", "classic"].map(compile);
}

const module = fs.readFileSync(buildModule(root));
const prompts = await compilePrompts(module);
const digest = (data) => createHash("sha256").update(data).digest("base64");

const shipped = {
  worker: await bundle("worker/main.ts"),
  prompts: Object.fromEntries(prompts.map(([board, rom]) => [board, digest(rom)])),
  demos: readDemos(path.join(root, "roms")),
  tutorial: readTutorial(read(root, "docs/tutorial.md")),
};
const script = await bundle("main.ts", { define: { SHIPPED: JSON.stringify(shipped) } });
const asset = ([name, bytes]) =>
  `<script type="application/gzip" id="asset-${name}">${gzipSync(bytes, { level: 9 }).toString("base64")}</script>`;

const parts = {
  licences: `<!--\nHack Scheme\n\n${read(root, "LICENSE")}\nCodeMirror\n\n${read(web, "node_modules/@codemirror/view/LICENSE")}-->`,
  // The browser itself holds the page to making no request, and to running no code but this.
  policy: `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${digest(script)}' 'wasm-unsafe-eval'; worker-src blob:">`,
  style: `<style>${await bundle("style/main.css")}</style>`,
  assets: [["module", module], ...prompts].map(asset).join("\n"),
  script: `<script>${script}</script>`,
};
const page = read(web, "page/index.html").replace(/<!-- (\w+) -->/g, (_, name) => parts[name]);

const size = Buffer.byteLength(page);
if (size >= LARGEST_PAGE) throw new Error(`the page has ${size} bytes, and must have fewer than ${LARGEST_PAGE}`);
const output = path.join(root, "target/web/hack-scheme.html");
fs.mkdirSync(path.dirname(output), { recursive: true });
fs.writeFileSync(output, page);
console.log(`${path.relative(process.cwd(), output)}: ${size.toLocaleString("en")} bytes`);
