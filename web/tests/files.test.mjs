// The editor and the disk: mistakes, dropped files, scripts, links, and what survives a reload.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

import { product, ROWS, SCRIPT } from "./course.mjs";
import { Visit, visiting } from "./visit.mjs";

const test = await visiting();

async function replaceLine(page, old, text) {
  await page.locator(".cm-line", { hasText: old }).click();
  for (const key of ["End", "Shift+Home"]) await page.keyboard.press(key);
  await page.keyboard.insertText(text);
}

test("a mistake in assembly is shown in place, and the mended file runs and survives a reload", async (visit, page) => {
  await visit.view("editor");
  await page.click("#new-asm");
  await replaceLine(page, "M=D+M", "/* 😀 */ M=D*M");
  await visit.sees("#problems", /^Line 12`D\*M` is not a computation/);
  await visit.sees(".cm-lintRange-error", /^D\*M$/);
  await page.click("#run-file");
  await visit.sees("#notice", /It cannot run/);
  assert.equal(await visit.text("#program-name"), "Scheme prompt");

  await replaceLine(page, "M=D*M", "M=M-D");
  await visit.sees("#problems", /^$/);
  await page.keyboard.press("Control+Enter");
  await visit.reaches("halted");
  await visit.command("print R0", /^R0 = -55$/);

  await visit.reload();
  await visit.sees(".cm-content", /M=M-D/);
});

test("Scheme's errors and warnings are shown in place, and a program too deep for the browser is refused", async (visit, page) => {
  await visit.view("editor");
  await page.click("#new-scm");
  await replaceLine(page, "(newline)", "(let ((x)) x)");
  await visit.sees("#problems .error", /^Line 7/);
  await replaceLine(page, "(let", "(define (later) (fibb 1)) (if (eq? (peek 0) 'never) (later))");
  await visit.sees("#problems", /^Line 7.*fibb/);
  await visit.sees(".cm-lintRange", /^fibb$/);

  await replaceLine(page, "later", "(define-macro (twice x) (list 'begin x x)) (twice (display '!))");
  await page.click("#run-file");
  await visit.screenShows(/^\(5 55 610 6765\)!!/);

  await visit.drop({ "deep.scm": `(define (f x) (cond ${"((eq? x 1) (f x))".repeat(9000)})) (f (peek 0))` });
  await visit.sees("#problems", /nested too deeply|too large/);
  await visit.click("flat board");
  await visit.enter("(* 6 7)");
  await visit.screenShows(/\n42\n/);
});

test("a dropped script shows its first wrong row, leads back to the cause, and passes once that is mended", async (visit, page) => {
  const asWindowsSavesIt = Buffer.from(`\uFEFF${product("D|M").replaceAll("\n", "\r\n")}`, "utf16le");
  await visit.drop({ "Mult.asm": asWindowsSavesIt, "Mult.tst": SCRIPT, "Mult.cmp": ROWS });
  await visit.sees("#verdict", /Mult.tst has failed: row 3 is wrong at RAM\[2\]/);
  assert.deepEqual(await page.locator("#verdict .wrong").allTextContents(), ["RAM[2]", "8", "2"]);
  await visit.click("Go back to its last write");
  await visit.sees(".cm-line.is-current", /M=D\|M/);

  await replaceLine(page, "M=D|M", "M=D+M");
  await visit.click("Test again");
  await visit.sees("#verdict", /Mult.tst has passed: 3 rows match/);

  await visit.drop({ "Mult.asm": product("D") });
  await visit.sees(".cm-content", /M=D {4}@LOOP/);
  await visit.click("Undo");
  await visit.sees(".cm-content", /M=D\+M/);

  await visit.drop({ "Two.tst": "load Mult.asm; ticktock; load Other.asm; ticktock;", "Other.asm": "@1" });
  await visit.sees("#verdict", /Two.tst has passed/);
  await visit.drop({ "Lost.tst": "load Lost.asm;" });
  await visit.sees("#problems", /^Line 1.*Lost\.asm/);
});

test("a folder can be dropped, and its files find each other", async (visit, page) => {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "hack-page-"));
  try {
    const files = { "Mult.asm": '.include "parts/body.asm"', "parts/body.asm": product(), "Mult.tst": SCRIPT, "Mult.cmp": ROWS, ".hidden": "" };
    fs.mkdirSync(path.join(scratch, "mult/parts"), { recursive: true });
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(scratch, "mult", name), text);
    const devTools = await page.context().newCDPSession(page);
    const data = { items: [], files: [path.join(scratch, "mult")], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) await devTools.send("Input.dispatchDragEvent", { type, x: 500, y: 300, data });
    await visit.sees("#verdict", /mult\/Mult.tst has passed/);
    assert.equal(await page.locator("#files button").count(), 4);
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
});

test("the machine reads and writes the page's files, whose names and texts stay text", async (visit, page) => {
  const name = `<img src=x onerror="alert(1)">é".scm`;
  await visit.drop({ [name]: '(display "<b>loaded</b>") ; </script><i>' });
  await visit.screenShows(/<b>loaded<\/b>/);
  await visit.enter('(call-with-output-file "out.txt" (lambda (port) (write (list 1 2) port)))');
  await visit.sees("#files", /out\.txt5 B/);
  assert.deepEqual(await page.locator("#files span").allTextContents(), [name, "out.txt"]);
  await visit.enter('(open-output-file "../out.txt")');
  await visit.screenShows(/error: .*out/);

  await page.click("#debug-file");
  await visit.sees("#program-name", /^<img/);
  assert.equal(await page.locator("img, main i:not(.heap i)").count(), 0);

  await visit.reload();
  await visit.view("editor");
  await page.click("#files [title='out.txt']");
  await page.fill("#file-name", "data.txt");
  await page.keyboard.press("Enter");
  assert.equal((await visit.download(() => page.click("#download-file"))).toString(), "(1 2)");
  await visit.enter('(apply + (call-with-input-file "data.txt" read))');
  await visit.screenShows(/\n3\n/);
  await page.click("#delete-file");
  await visit.sees("#files", /^<img[^]*B$/);
  assert.equal(await page.locator("#files button").count(), 1);
});

test(
  "a link carries a program, which neither runs nor replaces a file",
  async (visit, page) => {
    await visit.drop({ "shared.asm": product() });
    await page.click("#link-file");
    await visit.sees("#notice", /Copied/);
    const link = await page.evaluate(() => navigator.clipboard.readText());

    const friend = await Visit.start(page.context().browser(), {}, link);
    await friend.sees(".cm-content", /Multiplies R0/);
    assert.equal(await friend.text("#program-name"), "Scheme prompt");
    await replaceLine(friend.page, "Multiplies", "// Mine.");
    await friend.page.goto(link);
    await friend.sees("#files", /shared-2\.asm/);
    await friend.page.goto(link.slice(0, -9));
    await friend.sees("#notice", /damaged/);
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);
