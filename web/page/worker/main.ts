// A worker: the module, and the loop that runs its machine.
import { type FromWorker, Refusal, type ToWorker } from "../protocol";
import { Core } from "./core";
import { Runner } from "./runner";

const send = (message: FromWorker) => postMessage(message);

/** Only the compiler recurses so deeply. */
function crash(error: unknown) {
  const isTooDeep = error instanceof RangeError || /recursion|out of bounds/.test(String(error));
  send({
    crash: isTooDeep
      ? "The program is nested too deeply for a browser's stack. The rsc command can compile it."
      : `The page's module has failed: ${String(error)}`,
  });
}

let started: Promise<Runner>;

function obey(runner: Runner, message: ToWorker) {
  if ("hertz" in message) runner.setClock(message.hertz);
  if ("watchesCollection" in message) runner.watchCollection(message.watchesCollection);
  if (!("request" in message)) return;
  try {
    send({ id: message.id, value: runner.ask(message.request, message.bytes) });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    send({ id: message.id, refusal: error.message });
  }
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) started = Core.start(data.module).then((core) => new Runner(core, send));
  started.then((runner) => obey(runner, data)).catch(crash);
});
addEventListener("error", (event) => crash(event.error));
