// Opens a page in headless Chromium, types at its console, and prints what the console then shows.
//
//   node browser.js PAGE.html PROFILE_FOLDER [SCREENSHOT.png] < lines
//
// A line is typed once the program waits for input, and ended with Enter. `^D` is that key, and `^C` is that key
// pressed at once, whether the program runs or waits.
const { spawn } = require("child_process");
const fs = require("fs");
const { pathToFileURL } = require("url");

const [page, profile, screenshot] = process.argv.slice(2);
const PATIENCE_MILLISECONDS = 150000;
const CONTROL = 2;

const flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--no-first-run"];
const browser = spawn("chromium", [...flags, `--user-data-dir=${profile}`, "--remote-debugging-pipe"], {
  stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
});
process.on("exit", () => browser.kill());
setTimeout(() => {
  throw new Error("the page never settled");
}, PATIENCE_MILLISECONDS).unref();

const waiting = [];
let received = "";
browser.stdio[4].setEncoding("utf8").on("data", (text) => {
  const messages = (received + text).split("\0");
  received = messages.pop();
  for (const message of messages.map((json) => JSON.parse(json))) waiting[message.id]?.(message.result);
});

let sessionId;
const send = (method, params) =>
  new Promise((resolve) => {
    const id = waiting.push(resolve) - 1;
    browser.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
  });
const evaluate = async (expression) => (await send("Runtime.evaluate", { expression }))?.result.value;
const press = (key, modifiers) => send("Input.dispatchKeyEvent", { type: "rawKeyDown", key, modifiers });

const settle = async () => {
  while (!["waiting", "ended"].includes(await evaluate("document.getElementById('terminal')?.dataset.state"))) {
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
};

const main = async () => {
  const { targetId } = await send("Target.createTarget", { url: pathToFileURL(page).href });
  ({ sessionId } = await send("Target.attachToTarget", { targetId, flatten: true }));
  for (const line of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
    if (line !== "^C") await settle();
    if (line.startsWith("^")) {
      await press(line[1].toLowerCase(), CONTROL);
    } else {
      await send("Input.insertText", { text: line });
      await press("Enter");
    }
  }
  await settle();
  if (screenshot) fs.writeFileSync(screenshot, (await send("Page.captureScreenshot")).data, "base64");
  console.log(await evaluate("['output', 'prompt', 'status'].map((id) => document.getElementById(id).textContent).join('')"));
  sessionId = undefined;
  await send("Browser.close");
};

main();
