// A visit to the page in headless Chromium. `tests/interface/page.rs` runs these tests, and says where the tools are.
import assert from "node:assert/strict";
import path from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

export const ROOT = path.join(import.meta.dirname, "../..");
export const PAGE = path.join(ROOT, "target/web/hack-scheme.html");
/** Only a hang reaches this limit: it is no measure of speed. */
const PATIENCE_MILLISECONDS = 60_000;

export const launch = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  });

export class Visit {
  /** The page's uncaught errors, and its requests for anything but itself. */
  complaints = [];

  /** `script` runs before the page's own, and `options` are Playwright's. Each visit has a storage of its own. */
  static async start(browser, { script, ...options } = {}, url = pathToFileURL(PAGE).href) {
    const visit = new Visit();
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
    context.setDefaultTimeout(PATIENCE_MILLISECONDS);
    context.on("request", (request) => {
      if (!request.isNavigationRequest() && !request.url().startsWith("blob:")) visit.complaints.push(request.url());
    });
    if (script) await context.addInitScript(script);
    visit.page = await context.newPage();
    visit.page.on("pageerror", (error) => visit.complaints.push(error.message));
    visit.page.on("console", (message) => message.type() === "error" && visit.complaints.push(message.text()));
    await visit.page.goto(url);
    await visit.reaches("waiting");
    return visit;
  }

  text = (selector) => this.page.locator(selector).first().textContent();
  view = (name) => this.page.click(`#tabs button[value=${name}]`);
  click = (name) => this.page.getByRole("button", { name, exact: true }).first().click();
  reaches = (activity) => this.page.locator(`body[data-activity=${activity}]`).waitFor();

  /** Waits until the text of the first element that a selector finds matches a pattern. */
  async sees(selector, pattern) {
    const deadline = Date.now() + PATIENCE_MILLISECONDS;
    let text = await this.text(selector);
    for (; !pattern.test(text) && Date.now() < deadline; text = await this.text(selector)) {
      await new Promise((resolve) => setTimeout(resolve, 30));
    }
    assert.match(text, pattern);
  }

  screenShows = (pattern) => this.sees("#screen-text", pattern);

  /** Types a line on the machine's screen. */
  async enter(line) {
    await this.page.focus("#keys");
    await this.page.keyboard.insertText(line);
    await this.page.keyboard.press("Enter");
  }

  /** Gives the debugger a command, and waits until its log ends with the answer. */
  async command(line, answer = /(?:)/) {
    await this.page.fill("#command", line);
    await this.page.press("#command", "Enter");
    await this.sees("#log > :last-child", answer);
  }

  /** Drops files on the page. Each is text, or bytes. */
  async drop(files) {
    const encoded = Object.entries(files).map(([name, contents]) => [name, Buffer.from(contents).toString("base64")]);
    await this.page.evaluate((encoded) => {
      const dataTransfer = new DataTransfer();
      for (const [name, base64] of encoded) {
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
      }
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, encoded);
  }

  /** The bytes of the file that an action downloads. */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return Buffer.concat(await (await download.createReadStream()).toArray());
  }

  async downloadFromMenu(id) {
    await this.page.click("#downloads summary");
    return this.download(() => this.page.click(id));
  }

  async reload() {
    await this.page.reload();
    await this.reaches("waiting");
  }
}

let browser;

/** Starts a browser for the tests of a file, and gives a `test` whose body gets a fresh visit. */
export async function visiting() {
  browser = await launch();
  after(() => browser.close());
  return (name, body, options) =>
    test(name, async () => {
      const visit = await Visit.start(browser, options);
      try {
        await body(visit, visit.page);
        assert.deepEqual(visit.complaints, []);
      } finally {
        await visit.page.context().close();
      }
    });
}
