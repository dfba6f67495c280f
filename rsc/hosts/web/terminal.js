// A console on a web page, for a VM that reads and writes bytes.
//
// The VM gives `start` a function that runs it. That function returns when `read` has nothing yet or `wantsPause`
// says so, and is called again when there is more to do.
globalThis.terminal = (() => {
  const SLICE_MILLISECONDS = 30;
  const SCROLLBACK_CHARACTERS = 200000;

  const style = document.head.appendChild(document.createElement("style"));
  style.textContent = `
    html { color-scheme: light dark; }
    body { margin: 0; }
    #terminal { box-sizing: border-box; min-height: 100vh; padding: 1em; font: 16px/1.4 ui-monospace, monospace; }
    #terminal * { font: inherit; white-space: pre-wrap; overflow-wrap: anywhere; }
    #last-line { display: flex; }
    #input { flex: 1; min-width: 10ch; margin: 0; padding: 0; border: 0; outline: 0; background: none; resize: none; }
    #status { margin-top: 1em; opacity: 0.6; }`;

  const add = (parent, tag, id) => Object.assign(parent.appendChild(document.createElement(tag)), { id });
  const screen = add(document.body, "main", "terminal");
  const output = add(screen, "div", "output");
  const lastLine = add(screen, "div", "last-line");
  const prompt = add(lastLine, "span", "prompt");
  const input = add(lastLine, "textarea", "input");
  const status = add(screen, "div", "status");
  Object.assign(input, { rows: 1, spellcheck: false, autocapitalize: "off", ariaLabel: "Input" });
  output.role = "log";

  const decoder = new TextDecoder();
  const history = [];
  let recalled = 0;
  let typed = [];
  let consumed = 0;
  let written = [];
  let state = "running";
  let interrupted = false;
  let deadline = 0;
  let run;

  // The unfinished last line stays beside the input field, as its prompt.
  const show = (text) => {
    const all = prompt.textContent + text;
    const end = all.lastIndexOf("\n") + 1;
    if (end) output.textContent = (output.textContent + all.slice(0, end)).slice(-SCROLLBACK_CHARACTERS);
    prompt.textContent = all.slice(end).slice(-SCROLLBACK_CHARACTERS);
    if (text) status.scrollIntoView({ block: "nearest" });
  };

  const showWritten = () => {
    show(decoder.decode(new Uint8Array(written), { stream: true }));
    written = [];
  };

  const resume = () => {
    state = "running";
    deadline = performance.now() + SLICE_MILLISECONDS;
    try {
      run();
    } catch (error) {
      state = "ended";
      status.textContent = `The program crashed: ${error}`;
    }
    screen.dataset.state = state;
    input.hidden = state === "ended";
    if (state === "running") setTimeout(resume);
  };

  const send = (bytes) => {
    typed = [...typed.slice(consumed), ...bytes];
    consumed = 0;
    if (state === "waiting") resume();
  };

  const setInput = (text) => {
    input.value = text;
    input.rows = text.split("\n").length;
  };

  const takeLine = () => {
    if (input.value) history.push(input.value);
    recalled = history.length;
    setInput("");
  };

  // While the program waits, Ctrl-C with a selection still copies it.
  const hasSelection = () => input.selectionStart < input.selectionEnd || !getSelection().isCollapsed;

  input.oninput = () => (input.rows = input.value.split("\n").length);
  input.onkeydown = (event) => {
    const { key, ctrlKey, shiftKey } = event;
    const text = input.value;
    if (key === "Enter" && !shiftKey && !event.isComposing) {
      takeLine();
      show(`${text}\n`);
      send(new TextEncoder().encode(`${text}\n`));
    } else if (key === "ArrowUp" && !text.slice(0, input.selectionStart).includes("\n") && recalled > 0) {
      setInput(history[--recalled]);
    } else if (key === "ArrowDown" && !text.slice(input.selectionEnd).includes("\n") && recalled < history.length) {
      setInput(history[++recalled] ?? "");
    } else if (ctrlKey && key === "c" && (state === "running" || !hasSelection())) {
      takeLine();
      interrupted = true;
      consumed = typed.length;
      send([]);
    } else if (ctrlKey && key === "d" && !text) {
      send([-1]);
    } else {
      return;
    }
    event.preventDefault();
  };
  screen.onclick = () => getSelection().isCollapsed && input.focus();
  input.focus();

  return {
    start(action) {
      run = action;
      status.textContent = "Enter sends a line. Ctrl-C interrupts, and Ctrl-D ends the input.";
      resume();
    },
    // The next byte, -1 at the end of the input, or undefined if the VM must return and wait.
    read() {
      if (consumed < typed.length) return typed[consumed] < 0 ? -1 : typed[consumed++];
      state = "waiting";
      return undefined;
    },
    write(byte) {
      if (written.push(byte) === 1) queueMicrotask(showWritten);
    },
    exit(code) {
      state = "ended";
      status.textContent = code ? `The program ended with status ${code}.` : "The program has ended.";
    },
    wantsPause: () => performance.now() > deadline,
    // Whether Ctrl-C was pressed since the last call.
    takeInterrupt() {
      const pressed = interrupted;
      interrupted = false;
      return pressed;
    },
  };
})();
