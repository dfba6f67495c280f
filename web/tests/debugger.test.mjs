// The debugger's buttons, its command line and its views, with the two pictures.
import assert from "node:assert/strict";

import { product } from "./course.mjs";
import { visiting } from "./visit.mjs";

const test = await visiting();

const word = (pane, address) => `#${pane}-memory .row[data-address="${address}"]`;
const usedWires = (page) => page.locator(".wire.is-used").evaluateAll((wires) => wires.map((wire) => wire.dataset.wire).sort());

async function debugProduct(visit, page) {
  await visit.drop({ "Mult.asm": product() });
  await visit.reaches("halted");
  await page.click("#debug-file");
  await visit.sees("#cycles", /^0$/);
  await page.fill(`${word("first", 0)} input`, "6");
  await page.keyboard.press("Enter");
  await visit.command("set R1 = 7");
}

test("it steps forwards and back, slides through the past, and stops at breakpoints and watchpoints", async (visit, page) => {
  await debugProduct(visit, page);
  for (let steps = 0; steps < 4; steps++) await visit.click("Step");
  await visit.sees(".registers", /PC 4\s+A 1\s+D 6\s+cycle 4\s*$/);
  await visit.click("Back");
  await visit.sees(".registers", /PC 3\s+A 1\s+D 0\s+cycle 3 of 4/);
  await visit.sees("#listing .is-current", /MD=M-1/);

  await page.click(`${word("first", 2)} .dot`);
  await page.click("#run");
  await visit.sees("#log", /Watchpoint 1: 2 <R2> goes from 0 to 6/);
  await page.click("#markers button");
  await page.click("#listing [title='Breakpoint at line 16']");
  await page.click("#run");
  await visit.sees("#listing .is-current", /^16/);
  await visit.command("print R2", /^R2 = 42$/);
  await page.locator("#past").fill("22");
  await visit.sees(".registers", /cycle 22 of 76/);
  await page.locator(`${word("first", 2)} input[value="12"]`).waitFor();
  await visit.command("memory SCREEN");
  await page.locator(word("second", 16384)).waitFor();
  await visit.command("nonsense", /^error: there is no command/);

  // The breakpoint is in the editor's margin too, and moves with its line.
  await visit.view("editor");
  await page.locator(".cm-line").first().click();
  await page.keyboard.press("Enter");
  await page.locator(".cm-lineNumbers .cm-gutterElement", { hasText: /^6$/ }).click();
  await page.click("#run-file");
  await visit.sees(".cm-line.is-current", /@R1/);
  await page.click("#run");
  await visit.sees(".cm-line.is-current", /@END/);
  await visit.command("info", /^Breakpoint 2 at .*Mult.asm:17\nBreakpoint 3 at .*Mult.asm:6$/);
});

test("a run can be paused, slowed and sped up, and a long step too", async (visit, page) => {
  await visit.drop({ "count.asm": "(LOOP)\n@count\nM=M+1\n@LOOP\n0;JMP\n" });
  await visit.reaches("napping");
  assert.equal(await page.inputValue("#clock"), "4000000");
  await page.selectOption("#clock", "");
  await visit.reaches("running");
  await page.click("#run");
  await visit.reaches("paused");
  await visit.command("step 1000000000000");
  await visit.reaches("running");
  await page.click("#run");
  await visit.reaches("paused");

  await page.click("#restart");
  await visit.sees("#cycles", /^0$/);
  await page.selectOption("#clock", "4");
  await page.click("#run");
  await visit.sees("#cycles", /^\d{0,2}[1-9]$/);
});

test("the CPU's picture has the values and the wires of the next instruction", async (visit, page) => {
  await debugProduct(visit, page);
  await visit.view("cpu");
  await visit.sees("#cpu-story", /^A gets 2/);
  assert.deepEqual(await usedWires(page), ["constant", "fetch", "into-a"]);
  await visit.command("step 19");
  await visit.sees("#cpu-story", /^The ALU makes 12 from D and RAM\[2\], which goes to RAM\[2\]\.$/);
  assert.deepEqual(await usedWires(page), ["address", "fetch", "from-d", "from-m", "to-m", "y"]);
  await visit.command("step 2");
  await visit.sees("#cpu-story", /jumps to 2/);
  assert.deepEqual(await usedWires(page), ["fetch", "flags", "jump"]);
});

test("the Scheme level has boxes and arrows, and a collection can be watched", async (visit, page) => {
  const texts = (picture) => page.locator(`${picture} .cell text`).allTextContents();
  await visit.view("scheme");
  await visit.command("break walk", /^Breakpoint 1/);
  await visit.enter("(define (walk items count) (if (null? items) count (walk (cdr items) (+ count 1))))");
  await visit.enter("(define ring (list '(7) 'b)) (set-cdr! (cdr ring) ring) (walk ring 0)");
  await visit.sees("#rib-place", /^in walk$/);
  assert.deepEqual((await texts("#rib-code")).slice(0, 3), ["local", "1", "if_null"]);
  assert.deepEqual((await texts("#rib-stack")).slice(0, 2), ["0", "0"]);
  await visit.click("items");
  await visit.sees("#rib-value .quote", /^\(\(7\) b \(7\) b/);
  assert.deepEqual(await texts("#rib-value"), ["7", "()", "b"]);
  assert.equal(await page.locator("#rib-value .is-shared").count(), 1);

  await page.click("#restart");
  await page.click("#run");
  await visit.reaches("waiting");
  await page.click("#watch-collection");
  await visit.sees("#heap-phase", /^Marking|^Planning|^Updating|^Sliding/);
  await visit.sees("#heap-phase", /after 1 collection\./);
  await visit.reaches("paused");
  await visit.sees("[data-use=garbage]", /^\d{1,3}garbage/);
});
