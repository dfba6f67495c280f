// The page and the `hack` command make the same ROMs, and come to the same state after the same cycles.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

import { ROOT, visiting } from "./visit.mjs";

const test = await visiting();
const HACK = process.env.HACK ?? path.join(ROOT, "target/debug/hack");

/** Gives both the same commands, and compares all that they answer. */
async function compare(visit, file, commands, folder = ROOT) {
  const options = { cwd: folder, input: commands.join("\n"), encoding: "utf8", maxBuffer: Infinity };
  const output = execFileSync(HACK, ["debug", ...file.split(" ")], options);
  // The first command moves the machine, and before its answer the command shows what the machine has printed.
  const expected = output.slice(output.indexOf("=> "));
  await visit.page.locator("#log").evaluate((log) => log.replaceChildren());
  for (const command of commands) {
    await visit.command(command);
    await visit.page.locator("#log > .answer:last-child").waitFor();
  }
  const answers = await visit.page.locator("#log > :not(.command)").allTextContents();
  assert.equal(answers.join("\n"), expected.trimEnd());
}

async function debug(visit, folder, file) {
  await visit.drop({ [file]: fs.readFileSync(path.join(folder, file)) });
  await visit.page.click("#debug-file");
  await visit.sees("#program-name", new RegExp(file));
  await visit.page.locator("#debugger").waitFor();
  await visit.sees("#cycles", /^0$/);
}

test("on stack.asm, forwards and back", async (visit) => {
  const folder = path.join(ROOT, "bench");
  await debug(visit, folder, "stack.asm");
  await compare(visit, "stack.asm", ["step 30000001", "regs", "x 0..24575", "back 1234567", "regs", "x 0..2047"], folder);
});

test("on a Scheme program that each has compiled, and on the ROMs that the page gives", async (visit) => {
  const folder = path.join(ROOT, "roms");
  await debug(visit, folder, "mandelbrot.scm");
  await compare(visit, "mandelbrot.scm", ["step 5000001", "regs", "x 0..65535", "heap", "screen"], folder);

  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "hack-page-"));
  try {
    fs.writeFileSync(path.join(scratch, "saved.rom"), await visit.downloadFromMenu("#save-rom"));
    fs.writeFileSync(path.join(scratch, "bare.hack"), await visit.downloadFromMenu("#save-hack"));
    await debug(visit, scratch, "saved.rom");
    await compare(visit, "saved.rom", ["step 2000000", "backtrace", "screen"], scratch);
    await debug(visit, scratch, "bare.hack");
    assert.equal(await visit.text("#program-board"), "flat board");
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
});

test("on the prompts' ROMs", async (visit) => {
  await visit.view("debugger");
  await visit.command("reset", /^=>/);
  await compare(visit, "repl", ["step 30000", "regs", "x 0..65535"]);

  await visit.click("classic board");
  await visit.sees("#program-board", /classic/);
  await visit.command("reset", /^=>/);
  await compare(visit, "repl --board classic", ["step 100000", "regs", "x 0..24575"]);
});
