/** An instance as a worker, of a page or of Node, that runs the package's WebAssembly. */

import { isNodeLike } from '../../hosts/environment.js';
import type { Message } from '../protocol.js';
import type { Child, ChildEvents, Ending, Launch } from '../transport.js';
import type { LetterToParent, LetterToWorker } from './letters.js';

/** What the two kinds of worker have in common. */
interface Thread {
  post(letter: LetterToWorker): void;
  setBusy(isBusy: boolean): void;
  /** Resolves once nothing more will come from it. */
  terminate(): Promise<unknown>;
}

interface WebWorker {
  onmessage(event: { data: LetterToParent }): void;
  onerror(event: { message?: string; preventDefault(): void }): void;
  postMessage(letter: LetterToWorker): void;
  terminate(): void;
}

type Listeners = [receive: (letter: LetterToParent) => void, fail: (text: string) => void];

function webThread(launch: Launch, ...[receive, fail]: Listeners): Thread {
  // Bundlers look for a worker in just this spelling.
  // @ts-expect-error: these types are Node's
  const worker: WebWorker = new Worker(new URL('./instance-web-worker.js', import.meta.url), {
    type: 'module',
    // The package loads before any letter can arrive.
    name: JSON.stringify(launch),
  });
  worker.onmessage = ({ data }) => receive(data);
  worker.onerror = (event) => {
    event.preventDefault();
    fail(event.message ?? 'its script could not be loaded');
  };
  return { post: (letter) => worker.postMessage(letter), setBusy() {}, terminate: async () => worker.terminate() };
}

function nodeThread(launch: Launch, ...[receive, fail]: Listeners): Thread {
  const threads = process.getBuiltinModule('node:worker_threads');
  // Letters go by a port of their own, since Deno cannot take one from `parentPort` without its event loop.
  const { port1: outbox, port2: inbox } = new threads.MessageChannel();
  /** Counts the letters, so that the worker can wait for one. */
  const bell = new Int32Array(new SharedArrayBuffer(4));
  const { cwd = '.', env = { ...process.env } } = launch;
  const resolved = { ...launch, cwd: process.getBuiltinModule('node:path').resolve(cwd), env };
  const first: LetterToWorker = { launch: resolved, program: process.argv[1] ?? '' };
  const options = { execArgv: [], workerData: { first, inbox, bell }, transferList: [inbox] };
  // File tracers follow this spelling, and bundlers for pages do not.
  const worker = new threads.Worker(new URL('./instance-worker.js', `${import.meta.url}`), options);
  worker.on('message', receive);
  worker.on('error', (error: Error) => fail(error.message));
  worker.on('exit', (status) => fail(`it ended with status ${status}`));
  return {
    post(letter) {
      outbox.postMessage(letter);
      Atomics.add(bell, 0, 1);
      Atomics.notify(bell, 0);
    },
    setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
    async terminate() {
      outbox.close();
      // Bun cannot interrupt WebAssembly, so there a worker may have to be left to itself.
      let timer: ReturnType<typeof setTimeout> | undefined;
      const patience = new Promise((giveUp) => {
        if (process.versions.bun) timer = setTimeout(giveUp, 1000);
      });
      await Promise.race([worker.terminate(), patience]);
      clearTimeout(timer);
      worker.unref();
    },
  };
}

export class WorkerChild implements Child {
  readonly #thread: Thread;
  #files: Record<string, Uint8Array> = {};
  #isEnding = false;

  constructor(
    launch: Launch,
    private readonly events: ChildEvents,
  ) {
    this.#thread = (isNodeLike() ? nodeThread : webThread)(
      launch,
      (letter) => this.#receive(letter),
      (text) => this.#end({ text: `failed: ${text}` }),
    );
  }

  send(message: Message): void {
    this.#thread.post({ message });
  }

  feed(input: Uint8Array): void {
    this.#thread.post({ input });
  }

  setBusy(isBusy: boolean): void {
    this.#thread.setBusy(isBusy);
  }

  finish(): void {
    this.#thread.post({ finish: true });
  }

  kill(): void {
    this.#end({ text: 'was stopped' });
  }

  async readFiles(): Promise<Record<string, Uint8Array>> {
    return this.#files;
  }

  async remove(): Promise<void> {
    this.#files = {};
  }

  #receive(letter: LetterToParent): void {
    if ('output' in letter) this.events.output(letter.stream, letter.output);
    else if (this.#isEnding) return;
    else if ('message' in letter) this.events.message(letter.message);
    else {
      this.#files = letter.files;
      this.#end({ text: 'has ended', isOutOfMemory: letter.ending === 'memory' });
    }
  }

  #end(ending: Ending): void {
    if (this.#isEnding) return;
    this.#isEnding = true;
    this.#thread.terminate().finally(() => this.events.ended(ending));
  }
}
