// A worker with the module in it, as the page sees it. It has a copy of the files, and is replaced if it crashes.
import type { Author, Files } from "./files";
import { type Bytes, type FromWorker, Refusal, type Reply, type Request, type ToWorker } from "./protocol";
import { asset, shipped } from "./shipped";
import { Signal } from "./signal";

const script = URL.createObjectURL(new Blob([shipped.worker], { type: "text/javascript" }));

export class Remote {
  readonly heard = new Signal<[FromWorker]>();
  private worker: Promise<Worker> | undefined;
  private readonly waiting = new Map<number, { resolve: (value: unknown) => void; reject: (error: Error) => void }>();
  private asked = 0;

  /** `self` is the author of the changes that come from this worker. */
  constructor(
    private readonly files: Files,
    self?: Author,
  ) {
    files.changed.listen((name, author) => {
      if (this.worker && author !== self) this.tell(this.copyOf(name));
    });
  }

  ask<R extends Request>(request: R, bytes?: Bytes): Promise<Reply<R>> {
    const id = ++this.asked;
    this.tell({ id, request, bytes });
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  tell(message: ToWorker) {
    this.wake();
    void this.worker?.then((worker) => worker.postMessage(message));
  }

  /** Starts the worker, unless it is there. */
  wake() {
    this.worker ??= this.start();
  }

  private async start() {
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.hear(worker, data);
    worker.postMessage({ module: await asset("module") } satisfies ToWorker);
    for (const name of this.files.names()) worker.postMessage(this.copyOf(name));
    return worker;
  }

  private copyOf(file: string): ToWorker {
    return { id: 0, request: { ask: this.files.has(file) ? "write" : "delete", file }, bytes: this.files.get(file) };
  }

  private hear(worker: Worker, message: FromWorker) {
    if ("id" in message) {
      const asker = this.waiting.get(message.id);
      this.waiting.delete(message.id);
      if ("refusal" in message) asker?.reject(new Refusal(message.refusal));
      else asker?.resolve(message.value);
    } else if ("crash" in message) {
      worker.onmessage = null;
      worker.terminate();
      this.worker = undefined;
      this.waiting.forEach((asker) => asker.reject(new Refusal(message.crash)));
      this.waiting.clear();
    }
    this.heard.emit(message);
  }
}
