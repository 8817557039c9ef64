/** The caller, as an instance in a worker sees it. A worker of Node's can wait for it, and one of a page's cannot. */

import { isNodeLike } from '../../hosts/environment.js';
import { wasmSettings } from '../../hosts/wasm/settings.js';
import { Suspension } from '../../hosts/wasm/suspension.js';
import { nodeFiles } from '../../hosts/wasm/system/node.js';
import type { Message } from '../protocol.js';
import { type Served, serve } from '../server/server.js';
import type { Parent, Stream } from '../transport.js';
import { WorkerFiles } from './files.js';
import { type LetterToParent, type LetterToWorker, ownedMessage } from './letters.js';
import { PacedOutput } from './output.js';

interface Port {
  post(letter: LetterToParent, transferred?: ArrayBuffer[]): void;
  next(): LetterToWorker | Promise<LetterToWorker>;
}

function webPort(): Port {
  const scope = globalThis as unknown as {
    onmessage(event: { data: LetterToWorker }): void;
    postMessage: Port['post'];
    name: string;
  };
  const arrived: LetterToWorker[] = [{ launch: JSON.parse(scope.name), program: '' }];
  const waiting: ((letter: LetterToWorker) => void)[] = [];
  scope.onmessage = ({ data }) => (waiting.shift() ?? ((letter) => arrived.push(letter)))(data);
  return {
    post: (letter, transferred = []) => scope.postMessage(letter, transferred),
    next: () => arrived.shift() ?? new Promise((resolve) => waiting.push(resolve)),
  };
}

function nodePort(): Port {
  const { parentPort, receiveMessageOnPort, workerData } = process.getBuiltinModule('node:worker_threads');
  if (!parentPort) throw new Error('This script is the inside of an instance: use createInstance in instance.js');
  const { inbox, bell } = workerData;
  const early: LetterToWorker[] = [workerData.first];
  return {
    post: (letter, transferred) => parentPort.postMessage(letter, transferred),
    next() {
      for (let isFirst = true; ; isFirst = false) {
        const rung = Atomics.load(bell, 0);
        const letter: LetterToWorker | undefined = early.pop() ?? receiveMessageOnPort(inbox)?.message;
        if (letter) return letter;
        // Some runtimes deliver a letter a moment after its bell.
        Atomics.wait(bell, 0, rung, isFirst ? 1 : 50);
      }
    },
  };
}

/** Nothing may be awaited ahead of `load`: in a page, the package loads as soon as this first waits. */
export async function serveParentThread(load: () => Promise<Served>): Promise<never> {
  const port = isNodeLike() ? nodePort() : webPort();
  const { launch, program } = port.next() as Extract<LetterToWorker, { launch: unknown }>;
  const files = new WorkerFiles(isNodeLike() ? nodeFiles(() => launch.cwd as string) : undefined);
  const output = new PacedOutput(port.post);
  const suspension = isNodeLike() ? undefined : new Suspension();
  const input: Uint8Array[] = [];
  const atExit: (() => void)[] = [];
  const end = (ending: 'memory' | 'finished'): void => {
    output.flush();
    port.post({ ending, files: ending === 'finished' ? files.privateFiles() : {} });
  };
  const writerOf = (stream: Stream) => (bytes: Uint8Array) => {
    if (launch[stream] !== 'ignore') output.write(stream, bytes);
  };
  Object.assign(wasmSettings, {
    isChosen: true,
    suspension,
    args: [program, ...launch.args],
    env: launch.env ?? {},
    files,
    stdin(into) {
      const part = input[0]?.subarray(0, into.length) ?? new Uint8Array(0);
      into.set(part);
      if (part.length < input[0]?.length) input[0] = input[0].subarray(part.length);
      else input.shift();
      return part.length;
    },
    stdout: writerOf('stdout'),
    stderr: writerOf('stderr'),
    exceedMemory: () => end('memory'),
    atExit: (work) => void atExit.push(work),
  } satisfies typeof wasmSettings);

  const messageIn = (letter: LetterToWorker): Message | Promise<Message> => {
    if ('message' in letter) return letter.message;
    if ('input' in letter && letter.input.length > 0) input.push(letter.input);
    if ('finish' in letter) {
      for (const work of atExit) work();
      end('finished');
    }
    return receive();
  };
  const receive = (): Message | Promise<Message> => {
    const letter = port.next();
    return letter instanceof Promise ? letter.then(messageIn) : messageIn(letter);
  };
  const served = await load().catch((error: Error) => error);
  const parent: Parent = {
    suspend: suspension?.suspend.bind(suspension),
    receive,
    send(given) {
      const [message, transferred] = ownedMessage(given);
      output.flush();
      port.post({ message }, transferred);
    },
    enterPrivateFolder() {
      files.isPrivate = true;
    },
    readFile: (name) => files.read(name),
    writeFile: (name, bytes) => files.write(name, bytes),
    memory: () => (served instanceof Error ? 0 : (served.host.memoryInUse?.() ?? 0)),
    collectGarbage: () => wasmSettings.collectGarbage?.(),
    pause: () => new Promise((resolve) => (wasmSettings.later ?? setTimeout)(resolve)),
  };
  return serve(parent, served);
}
