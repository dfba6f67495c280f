// Compiles the crate in web/ for WebAssembly.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const TARGET = "wasm32-unknown-unknown";
/** The compiler recurses, and the usual megabyte would run out before the browser's own stack does. */
const STACK_BYTES = 16 << 20;
const DEBIAN_RUSTC = "/usr/bin/rustc";

const print = (rustc, ...what) => execFileSync(rustc, ["--print", ...what], { encoding: "utf8" }).trim();

/** With no rustup target, Debian's Rust builds the standard library from its source, and rustup's linker links. */
function toolchain() {
  if (fs.existsSync(print("rustc", "target-libdir", "--target", TARGET))) return { cargo: "cargo", flags: [], env: {} };
  if (!fs.existsSync(DEBIAN_RUSTC) || !fs.existsSync(path.join(print(DEBIAN_RUSTC, "sysroot"), "lib/rustlib/src"))) {
    console.error(`error: Rust cannot build for WebAssembly yet; run \`rustup target add ${TARGET}\``);
    process.exit(1);
  }
  const linker = path.join(print("rustc", "target-libdir"), "../bin/rust-lld");
  return {
    cargo: "/usr/bin/cargo",
    flags: ["-Zbuild-std=std,panic_abort"],
    env: { RUSTC: DEBIAN_RUSTC, RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker },
  };
}

/** Gives the module's path. */
export function buildModule(root) {
  const { cargo, flags, env } = toolchain();
  const folder = path.join(root, "target/web");
  const what = ["--locked", "--package", "hack-web", "--profile", "web", "--target", TARGET, "--target-dir", folder];
  execFileSync(cargo, ["rustc", ...what, ...flags, "--", `-Clink-arg=-zstack-size=${STACK_BYTES}`], {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, ...env },
  });
  return path.join(folder, TARGET, "web/hack_web.wasm");
}
