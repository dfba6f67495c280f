// Runs the WASI module in `encoded` on a page, with `terminal` as its console. There are no files.
/* global encoded */

const SUCCESS = 0;
const TRY_AGAIN = 6;
const NOT_SUPPORTED = 52;
const EXITED = Symbol("exited");

let vm;
const bytes = () => new Uint8Array(vm.memory.buffer);
const view = () => new DataView(vm.memory.buffer);
const word = (address) => view().getUint32(address, true);

const give = (address, value) => {
  view().setUint32(address, value, true);
  return SUCCESS;
};

// The VM reads and writes one buffer at a time, which is given as its start and its size.
const system = {
  fd_read(file, buffer, count, result) {
    const byte = terminal.read();
    if (byte === undefined) return TRY_AGAIN;
    bytes()[word(buffer)] = byte;
    return give(result, byte < 0 ? 0 : 1);
  },
  fd_write(file, buffer, count, result) {
    const [start, size] = [word(buffer), word(buffer + 4)];
    for (const byte of bytes().subarray(start, start + size)) terminal.write(byte);
    return give(result, size);
  },
  clock_time_get(clock, precision, result) {
    view().setBigUint64(result, BigInt(Date.now()) * 1000000n, true);
    return SUCCESS;
  },
  args_sizes_get: (count, size) => give(count, 0) + give(size, 0),
  environ_sizes_get: (count, size) => give(count, 0) + give(size, 0),
  proc_exit(status) {
    terminal.exit(status);
    throw EXITED;
  },
};

const run = () => {
  try {
    if (terminal.takeInterrupt()) vm.interrupt?.();
    while (!vm.step() && !terminal.wantsPause());
  } catch (reason) {
    if (reason !== EXITED) throw reason;
  }
};

const calls = new Proxy(system, { get: (_, name) => system[name] ?? (() => NOT_SUPPORTED) });
const binary = Uint8Array.from(atob(encoded), (character) => character.charCodeAt());
WebAssembly.instantiate(binary, { wasi_snapshot_preview1: calls }).then(({ instance }) => {
  vm = instance.exports;
  vm.boot();
  terminal.start(run);
});
