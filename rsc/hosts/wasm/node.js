// Runs the WASI module in `encoded` under Node, with the files that any other program could reach.

// Node warns that its WASI is experimental.
process.removeAllListeners("warning");
// Node 20 crashes if it collects garbage inside one of WASI's fast calls, as it does once memory has grown.
require("node:v8").setFlagsFromString("--no-turbo-fast-api-calls");
const { WASI } = require("node:wasi");

const wasi = new WASI({
  version: "preview1",
  args: process.argv.slice(1),
  env: process.env,
  preopens: { ".": ".", "/": "/" },
  returnOnExit: true,
});
const compiled = new WebAssembly.Module(Buffer.from(encoded, "base64"));
process.exitCode = wasi.start(new WebAssembly.Instance(compiled, { wasi_snapshot_preview1: wasi.wasiImport }));
