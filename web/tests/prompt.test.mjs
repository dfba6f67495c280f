// The first visit: the prompt, the keyboard, the demos and the tutorial.
import assert from "node:assert/strict";
import fs from "node:fs";
import http from "node:http";

import { PAGE, Visit, visiting } from "./visit.mjs";

const test = await visiting();
const FIB = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";
const PHONE = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true };

/** How many pixels of the top left cell are not the background's colour. */
const inkInCorner = (page) =>
  page.locator("#screen").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width / 80, canvas.height / 25);
    return data.filter((byte, index) => index % 4 === 1 && byte > 127).length;
  });

test("a first visitor defines and calls fib, draws with poke, and finds both after a reload", async (visit, page) => {
  assert.equal(await page.locator(".panel:visible, .tool:visible").count(), 0);
  await page.keyboard.type(`${FIB}\n(fib 15)\n`);
  await visit.screenShows(/\n610\n> ▌/);

  await visit.enter("(begin (clear-screen) (move-cursor 0 5))");
  await visit.screenShows(/^\n{5}/);
  assert.equal(await inkInCorner(page), 0);
  await visit.enter("(poke 1024 65)");
  await visit.screenShows(/^A\n/);
  assert.ok((await inkInCorner(page)) > 0);
  const picture = await visit.downloadFromMenu("#save-screenshot");
  assert.deepEqual([picture.toString("latin1", 1, 4), picture.readUInt32BE(16), picture.readUInt32BE(20)], ["PNG", 720, 350]);
  assert.match((await visit.downloadFromMenu("#save-transcript")).toString(), /610/);

  await visit.click("hello");
  await visit.reaches("halted");
  await visit.reload();
  await visit.enter("(fib 16)");
  await visit.screenShows(/^A\n[^]*\n987\n/);
  await page.click("#restart");
  await visit.screenShows(/^Hack Scheme.*\n> ▌\n/);
});

test("the classic board has a prompt too, and each prompt keeps its definitions", async (visit, page) => {
  await visit.enter("(define where 'flat)");
  await visit.screenShows(/flat\)\n> ▌/);
  await visit.reaches("waiting");
  await visit.click("classic board");
  await visit.sees("#program-board", /classic/);
  await page.keyboard.type('(define where "Classic")\n');
  await visit.drop({ "fib.scm": `${FIB}\r\n(list (fib 10) where)` });
  await visit.screenShows(/\(55 "Classic"\)/);

  await visit.view("scheme");
  await page.fill("#value-name", "fib");
  await page.press("#value-name", "Enter");
  await visit.sees("#rib-value", /procedure/);
  await visit.reaches("waiting");
  await page.click("#watch-collection");
  await visit.sees("#log", /The collection is over/);
  await visit.click("flat board");
  await visit.enter("where");
  await visit.screenShows(/\nflat\n/);
});

test("it works from a static server, and asks it for nothing else", async (_, page) => {
  const asked = [];
  const server = http.createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("Content-Type", "text/html").end(fs.readFileSync(PAGE));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    const visit = await Visit.start(page.context().browser(), {}, `http://127.0.0.1:${server.address().port}/`);
    await visit.click("(expt 2 100)");
    await visit.screenShows(/1267650600228229401496703205376/);
    assert.deepEqual([asked, visit.complaints], [["/"], []]);
  } finally {
    server.close().closeAllConnections();
  }
});

test("other layouts, dead keys and pasting reach the machine, and its keys stay out of the browser", async (visit, page) => {
  /** Gives whether the browser would still get the key. */
  const press = (init) =>
    page.locator("#keys").evaluate((field, init) => {
      const send = (type) => field.dispatchEvent(new KeyboardEvent(type, { ...init, bubbles: true, cancelable: true }));
      return [send("keydown"), send("keyup")][0];
    }, init);
  await press({ key: "(", code: "Digit5" });
  await page.keyboard.insertText('list "');
  await press({ key: "@", code: "KeyQ", ctrlKey: true, altKey: true });
  await press({ key: "ü", code: "BracketLeft" });
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("Input.imeSetComposition", { text: "´", selectionStart: 1, selectionEnd: 1 });
  await devTools.send("Input.insertText", { text: "é" });
  await page.locator("#keys").evaluate((field) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "”\r\n\t’x)\r\n");
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
  });
  await visit.screenShows(/\n\("@üé" x\)\n/);

  for (const key of ["Backspace", "F5", "PageDown", " ", "/"]) assert.equal(await press({ key }), false, key);
  // Ctrl-U, on a Russian keyboard.
  assert.equal(await press({ key: "г", code: "KeyU", ctrlKey: true }), false);
  await visit.enter("(let loop () (loop))");
  await visit.screenShows(/\n> \(let loop \(\) \(loop\)\)\n/);
  await visit.view("debugger");
  await page.focus("#keys");
  await page.keyboard.press("Control+c");
  await visit.screenShows(/error: interrupted\n> ▌/);
  await page.keyboard.press("Tab");
  assert.notEqual(await page.evaluate(() => document.activeElement.id), "keys");

  await visit.reaches("waiting");
  const cycles = await visit.text("#cycles");
  await page.waitForTimeout(200);
  assert.equal(await visit.text("#cycles"), cycles);
});

test(
  "a phone's keyboard can change its mind, and every view fits the phone",
  async (visit, page) => {
    await page.tap("#keys");
    const devTools = await page.context().newCDPSession(page);
    await page.tap("#key-bar [value='(']");
    for (const text of ["l", "le", "les", "lis"]) {
      await devTools.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
    }
    await devTools.send("Input.insertText", { text: "list 123" });
    await page.evaluate(() => document.execCommand("delete"));
    await page.keyboard.insertText(")\n");
    await visit.screenShows(/> \(list 12\)\n\(12\)\n/);

    for (const view of ["tutorial", "editor", "debugger", "cpu", "scheme", "machine"]) {
      await visit.view(view);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390, view);
    }
  },
  PHONE,
);

test("a piece of the tutorial brings the definitions that it needs, and every demo starts", async (visit, page) => {
  await visit.view("tutorial");
  await page.locator(".piece button").last().click();
  await visit.screenShows(/^┌─+┐\n[^]*☻/);
  await page.locator(".piece button").first().click();
  await visit.screenShows(/^A /);

  await visit.view("machine");
  for (const demo of await page.locator("#demos button").all()) {
    await demo.click();
    await visit.sees("#program-name", new RegExp(`^${await demo.textContent()}\\.`));
  }
  assert.equal(await visit.text("#notice"), "");
});
