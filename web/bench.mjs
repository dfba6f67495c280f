// Prints the figures of docs/web.md: the time to the prompt, and the speed on stack.asm beside bench/baseline.c.
//
//   node web/bench.mjs
//
// Speed is by processor time, which for the page is that of all of Chromium's processes.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

import { launch, ROOT, Visit } from "./tests/visit.mjs";

const INSTRUCTIONS = 1_000_000_000;
const ROUNDS = 3;

const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1];
const inTarget = (name) => path.join(ROOT, "target/web", name);

/** Runs in the page, before all else. */
function notePromptTime() {
  const look = () => document.body.dataset.activity === "waiting" && (globalThis.promptTime ??= performance.now());
  new MutationObserver(look).observe(document, { subtree: true, attributeFilter: ["data-activity"] });
}

const browser = await launch();
const devTools = await browser.newBrowserCDPSession();
const processorSeconds = async () =>
  (await devTools.send("SystemInfo.getProcessInfo")).processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);

const starts = [];
let visit;
for (let round = 0; round < ROUNDS; round++) {
  await visit?.page.context().close();
  visit = await Visit.start(browser, { script: notePromptTime });
  starts.push(await visit.page.evaluate(() => globalThis.promptTime));
}
console.log(`From opening the file to the prompt: ${median(starts).toFixed(0)} ms`);

await visit.page.waitForTimeout(2000);
const beforeRest = await processorSeconds();
await visit.page.waitForTimeout(5000);
console.log(`Waiting at the prompt: ${(((await processorSeconds()) - beforeRest) * 20).toFixed(1)}% of a core`);

await visit.drop({ "stack.asm": fs.readFileSync(path.join(ROOT, "bench/stack.asm")) });
await visit.reaches("napping");
await visit.page.selectOption("#clock", "");
fs.writeFileSync(inTarget("stack.hack"), await visit.downloadFromMenu("#save-hack"));
execFileSync("cc", ["-O2", "-o", inTarget("baseline"), path.join(ROOT, "bench/baseline.c")]);

const [inPage, inC] = [[], []];
for (let round = 0; round < ROUNDS; round++) {
  await visit.command("reset", /^=>/);
  const before = await processorSeconds();
  await visit.command(`step ${INSTRUCTIONS}`);
  await visit.page.locator("#log > .answer:last-child").waitFor({ state: "attached" });
  inPage.push((await processorSeconds()) - before);
  const report = execFileSync(inTarget("baseline"), ["classic", inTarget("stack.hack"), String(INSTRUCTIONS)], { encoding: "utf8" });
  inC.push(Number(/seconds: (\S+)/.exec(report)[1]));
}
const [page, c] = [median(inPage), median(inC)];
console.log(`${await visit.text("#cycles")} instructions of stack.asm: ${page.toFixed(2)} s, and ${c.toFixed(2)} s in C: ${(c / page).toFixed(2)} times its speed`);
await browser.close();
