// Puts the page together, and switches the machine on.
import { Breakpoints } from "./breakpoints";
import { Computer } from "./computer";
import { acceptFiles } from "./dropping";
import { setUpEditor } from "./editor/panel";
import { Files } from "./files";
import { followLink } from "./links";
import { Refusal } from "./protocol";
import { asset } from "./shipped";
import { recall } from "./store";
import { setUpConsole } from "./views/console";
import { setUpControls } from "./views/controls";
import { setUpCpu } from "./views/cpu";
import { setUpHeapMap } from "./views/heap-map";
import { drawIcons } from "./views/icons";
import { setUpKeyboard } from "./views/keyboard";
import { setUpListing } from "./views/listing";
import { setUpMemory } from "./views/memory";
import { notify } from "./views/notice";
import { setUpPrograms } from "./views/programs";
import { setUpRibs } from "./views/ribs";
import { focusScreen, setUpScreen } from "./views/screen";
import { setUpTabs } from "./views/tabs";
import { setUpTutorial } from "./views/tutorial";
import { setUpVerdict } from "./views/verdict";
import { Workbench } from "./workbench";

addEventListener("unhandledrejection", (event) => {
  if (event.reason instanceof Refusal) event.preventDefault();
  notify(event.reason instanceof Error ? event.reason.message : String(event.reason));
});

async function main() {
  // These are unpacked while the storage is read and the worker starts.
  for (const name of ["module", "flat"] as const) void asset(name);
  drawIcons();
  const [contents, prompts, lines, boards, settings] = await Promise.all([
    recall("files"),
    recall("prompts"),
    recall("breakpoints"),
    recall("boards"),
    recall("settings"),
  ]);
  const files = new Files(contents);
  const computer = new Computer(files, prompts);
  const booting = computer.showPrompt("flat");
  const workbench = new Workbench(files, computer, new Breakpoints(computer, files, lines), boards, settings.get("file"));

  setUpTabs(settings);
  setUpScreen(workbench);
  setUpKeyboard(computer);
  setUpPrograms(workbench);
  setUpTutorial(workbench);
  setUpEditor(workbench);
  setUpControls(workbench);
  setUpConsole(computer);
  setUpVerdict(workbench);
  setUpListing(computer);
  setUpMemory(computer);
  setUpCpu(computer);
  setUpHeapMap(workbench, setUpRibs(computer));
  acceptFiles(workbench);
  focusScreen();

  addEventListener("hashchange", () => void followLink(workbench));
  await Promise.all([booting, followLink(workbench)]);
}

void main();
