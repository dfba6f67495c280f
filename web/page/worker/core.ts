// The WebAssembly module. `src/boundary.rs` is the other side.
import { type Answer, type Bytes, type Order, Refusal, type Reply, type Request } from "../protocol";

interface Exports {
  memory: WebAssembly.Memory;
  start(): void;
  prepare(length: number): number;
  obey(jsonLength: number): void;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();
/** JSON spells half a surrogate pair as an escape, which Rust's strings cannot hold. */
const wellFormed = (_: string, value: unknown) =>
  typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;

export class Core {
  private exports!: Exports;
  private reply = { json: "", bytes: new Uint8Array() };

  static async start(module: Bytes): Promise<Core> {
    const core = new Core();
    const page = {
      milliseconds: () => performance.now(),
      reply: (json: number, jsonLength: number, bytes: number, bytesLength: number) => {
        core.reply = { json: decoder.decode(core.view(json, jsonLength)), bytes: core.view(bytes, bytesLength).slice() };
      },
      panicked: (message: number, length: number) => {
        throw new Error(decoder.decode(core.view(message, length)));
      },
    };
    core.exports = (await WebAssembly.instantiate(module, { page })).instance.exports as unknown as Exports;
    core.exports.start();
    return core;
  }

  /** After any exception but a `Refusal`, the module is of no more use. */
  ask<R extends Request>(request: R, bytes: Bytes = new Uint8Array()): Reply<R> {
    const json = encoder.encode(JSON.stringify(request, wellFormed));
    const length = json.length + bytes.length;
    const room = this.view(this.exports.prepare(length), length);
    room.set(json);
    room.set(bytes, json.length);
    this.exports.obey(json.length);
    const reply = JSON.parse(this.reply.json) as { value?: unknown; hasBytes?: true; error?: string };
    if (reply.error !== undefined) throw new Refusal(reply.error);
    return reply.hasBytes ? this.reply.bytes : reply.value;
  }

  order<O extends Order>(order: O): Answer<O> {
    return this.ask({ ask: "machine", order }) as Answer<O>;
  }

  private view(address: number, length: number): Bytes {
    return new Uint8Array(this.exports.memory.buffer, address >>> 0, length);
  }
}
