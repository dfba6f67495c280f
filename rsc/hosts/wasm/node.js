// Runs the WASI module in `encoded` under Node, with the files that any other program could reach.
/* global encoded */

// Node warns that its WASI is experimental.
process.removeAllListeners("warning");
// Node 20 crashes if it collects garbage inside one of WASI's fast calls, as it does once memory has grown.
require("node:v8").setFlagsFromString("--no-turbo-fast-api-calls");
const { WASI } = require("node:wasi");

const ROOT_FOLDER = 4;
const wasi = new WASI({
  version: "preview1",
  args: process.argv.slice(1),
  env: process.env,
  preopens: { ".": ".", "/": "/" },
});

// WASI lets no path lead out of its folder, so each is made absolute, in the VM's own buffer for paths.
const PATH_BUFFER_SIZE = 4096;
const fromRoot = (folder, start, length) => {
  if (folder === ROOT_FOLDER || length === 0) return [folder, start, length];
  const buffer = Buffer.from(vm.exports.memory.buffer, start, PATH_BUFFER_SIZE);
  const path = Buffer.concat([Buffer.from(`.${process.cwd()}/`), buffer.subarray(0, length)]);
  return [ROOT_FOLDER, start, path.length > PATH_BUFFER_SIZE ? 0 : path.copy(buffer)];
};

const isTyped = require("node:tty").isatty(0);
const calls = {
  ...wasi.wasiImport,
  proc_exit: process.exit,
  fd_read(file, buffer, ...rest) {
    // Once Node has opened it, a terminal or a pipe says that it is busy instead of blocking.
    if (file === 0 && vm.exports.interrupt) process.stdin.pause();
    // A byte at a time, so that what is left of a line stays in the terminal, which drops it on Ctrl-C.
    if (file === 0 && isTyped) new DataView(vm.exports.memory.buffer).setUint32(buffer + 4, 1, true);
    return wasi.wasiImport.fd_read(file, buffer, ...rest);
  },
  path_open(folder, flags, start, length, ...rest) {
    const [root, ...path] = fromRoot(folder, start, length);
    return wasi.wasiImport.path_open(root, flags, ...path, ...rest);
  },
  path_unlink_file: (...path) => wasi.wasiImport.path_unlink_file(...fromRoot(...path)),
};
const compiled = new WebAssembly.Module(Buffer.from(encoded, "base64"));
const vm = new WebAssembly.Instance(compiled, { wasi_snapshot_preview1: calls });

// Node hears of Ctrl-C only in its event loop. So a VM that can be interrupted runs in slices, and never blocks.
const SLICE_MILLISECONDS = 30;
const NAP_MILLISECONDS = 10;
const resume = () => {
  const deadline = Date.now() + SLICE_MILLISECONDS;
  while (Date.now() < deadline) {
    // A signal that came during the nap is heard before the input that came after it.
    if (vm.exports.step()) return setTimeout(setImmediate, NAP_MILLISECONDS, resume);
  }
  setImmediate(resume);
};

if (vm.exports.interrupt) {
  process.on("SIGINT", () => vm.exports.interrupt());
  wasi.initialize({ exports: { memory: vm.exports.memory } });
  vm.exports.boot();
  resume();
} else {
  wasi.start(vm);
}
