/** An instance as a child process of the runtime that its caller runs in. */
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { OUT_OF_MEMORY_STATUS } from '../../../../src/frame.js';
import { bundlingAdvice, exists, packageFile } from '../../hosts/package-folder.js';
import { canPassOn, signalOf } from '../../hosts/system.js';
import { prints } from '../../identity.js';
import type { Message } from '../protocol.js';
import type { Child, ChildEvents, Ending, Launch } from '../transport.js';
import { CHANNEL, type ChildSettings, framed, MessageReader, SETTINGS_VARIABLE } from './framing.js';
import { MarkedOutput } from './marked-output.js';

/** A process that the child started may hold its pipes open, so their end is awaited only this long. */
const LAST_OUTPUT_MS = 200;

function commandOf(args: string[]): [program: string, args: string[]] {
  // File tracers follow this spelling, and bundlers for pages do not.
  const url = new URL('./instance-process.js', `${import.meta.url}`);
  const script = process.getBuiltinModule('node:url').fileURLToPath(url);
  const flags = process.versions.deno ? ['run', '--allow-all', '--v8-flags=--expose-gc'] : ['--expose-gc'];
  return [process.execPath, [...flags, script, ...args]];
}

function endingOf(status: number | null, given: string | null): Ending {
  const signal = given ?? signalOf(status);
  if (signal) return { text: `was ended by ${signal}`, signal };
  if (!exists(packageFile('instance-process.js'))) return { text: `has no script to run. ${bundlingAdvice()}` };
  return { text: `ended with status ${status}`, isOutOfMemory: status === OUT_OF_MEMORY_STATUS };
}

/** A file with no name, to which the caller adds: unlike a pipe, it is never full and never waits. */
function openInput(path: string): { reading: number; adding: number } {
  const { openSync, unlinkSync } = process.getBuiltinModule('node:fs');
  const adding = openSync(path, 'ax', 0o600);
  try {
    return { adding, reading: openSync(path, 'r') };
  } finally {
    unlinkSync(path);
  }
}

export class ProcessChild implements Child {
  readonly #process: ChildProcess;
  readonly #folder: string;
  readonly #pipes: Socket[];
  readonly #marked: MarkedOutput[] = [];
  /** Messages that wait for the output before them. */
  readonly #early: Message[] = [];
  readonly #channel: Socket | undefined;
  #input: number | undefined;
  #delivered = 0;
  #state: 'running' | 'exited' | 'ended' = 'running';

  constructor(
    { cwd, env, args, hasInput, stdout, stderr }: Launch,
    private readonly events: ChildEvents,
  ) {
    const random = (): string => Buffer.from(crypto.getRandomValues(new Uint8Array(12))).toString('hex');
    const { resolve } = process.getBuiltinModule('node:path');
    this.#folder = resolve(process.getBuiltinModule('node:os').tmpdir(), `fbind-instance-${random()}`);
    const captured = [stdout, stderr].flatMap((use, i) => (use === 'capture' ? i + 1 : []));
    const settings: ChildSettings = { folder: this.#folder, marker: `ff${random()}`, marked: prints ? captured : [] };
    const input = hasInput ? openInput(`${this.#folder}.input`) : undefined;
    this.#input = input?.adding;
    const outputs = [stdout, stderr].map((use, i) =>
      use === 'capture' || (use === 'inherit' && !canPassOn(i + 1)) ? 'pipe' : use,
    );
    try {
      this.#process = process.getBuiltinModule('node:child_process').spawn(...commandOf(args), {
        cwd,
        env: { ...(env ?? process.env), ELECTRON_RUN_AS_NODE: '1', [SETTINGS_VARIABLE]: JSON.stringify(settings) },
        stdio: [input?.reading ?? 'ignore', ...outputs, 'pipe', 'pipe'],
        // In a group of its own, it is spared the terminal's signals, and what it starts ends with it.
        detached: true,
        windowsHide: true,
      });
    } catch (error) {
      this.#closeInput();
      throw error;
    } finally {
      if (input) process.getBuiltinModule('node:fs').closeSync(input.reading);
    }
    const stdio = (this.#process.stdio ?? []) as (Socket | null)[];
    this.#pipes = stdio.flatMap((pipe) => pipe ?? []);
    this.#channel = stdio[CHANNEL] ?? undefined;
    for (const descriptor of captured) this.#capture(stdio[descriptor], descriptor, settings);
    if (stdout === 'inherit') stdio[1]?.on('data', (chunk) => process.stdout.write(chunk));
    if (stderr === 'inherit') stdio[2]?.on('data', (chunk) => process.stderr.write(chunk));
    this.#listen();
  }

  send(message: Message): void {
    for (const bytes of framed(message)) this.#channel?.write(bytes);
  }

  feed(bytes: Uint8Array): void {
    if (this.#input !== undefined) process.getBuiltinModule('node:fs').writeFileSync(this.#input, bytes);
  }

  setBusy(isBusy: boolean): void {
    if (isBusy) this.#process.ref();
    else this.#process.unref();
  }

  finish(): void {
    this.send({ body: null as never, buffers: [] });
  }

  kill(): void {
    const { pid } = this.#process;
    if (this.#state !== 'running' || pid === undefined) return;
    try {
      process.kill(-pid, 'SIGKILL');
    } catch {
      this.#process.kill('SIGKILL');
    }
  }

  async readFiles(): Promise<Record<string, Uint8Array>> {
    const { readdir, readFile } = process.getBuiltinModule('node:fs/promises');
    const files: [string, Uint8Array][] = [];
    const gather = async (folder: string): Promise<void> => {
      for (const entry of await readdir(`${this.#folder}/${folder}`, { withFileTypes: true })) {
        const name = folder + entry.name;
        if (entry.isDirectory()) await gather(`${name}/`);
        else if (entry.isFile()) files.push([name, new Uint8Array(await readFile(`${this.#folder}/${name}`))]);
      }
    };
    await gather('');
    return Object.fromEntries(files);
  }

  async remove(): Promise<void> {
    // At once, so that a caller which exits next leaves nothing.
    process.getBuiltinModule('node:fs').rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }

  #capture(pipe: Socket | null | undefined, descriptor: number, { marker, marked }: ChildSettings): void {
    const stream = descriptor === 1 ? 'stdout' : 'stderr';
    const output = new MarkedOutput(Buffer.from(marker, 'hex'), (bytes) => this.events.output(stream, bytes));
    if (marked.includes(descriptor)) this.#marked.push(output);
    pipe?.on('data', (chunk: Buffer) => {
      output.take(chunk);
      this.#deliver();
    });
    pipe?.on('end', () => {
      output.end();
      this.#deliver();
    });
  }

  #listen(): void {
    const reader = new MessageReader((message) => this.#early.push(message));
    this.#channel?.on('data', (chunk: Buffer) => {
      try {
        reader.take(chunk);
      } catch {
        this.kill();
        this.#end({ text: 'sent what cannot be read' });
      }
      this.#deliver();
    });
    // A pipe breaks only when the child ends, which is reported below.
    for (const pipe of this.#pipes)
      pipe
        .on('error', () => {})
        .resume()
        .unref?.();
    this.#process.on('error', ({ message }) => this.#end({ text: `could not be started: ${message}` }));
    this.#process.on('exit', (status, signal) => {
      this.#state = this.#state === 'running' ? 'exited' : this.#state;
      const end = (): void => this.#end(endingOf(status, signal));
      // An immediate comes after a round of reading, however late the timer was.
      const timer = setTimeout(() => setImmediate(end), LAST_OUTPUT_MS);
      this.#process.on('close', () => {
        clearTimeout(timer);
        end();
      });
    });
  }

  #deliver(): void {
    while (this.#early.length > 0 && this.#marked.every(({ marks }) => marks > this.#delivered)) {
      this.#delivered++;
      this.events.message(this.#early.shift() as Message);
    }
  }

  #closeInput(): void {
    if (this.#input !== undefined) process.getBuiltinModule('node:fs').closeSync(this.#input);
    this.#input = undefined;
  }

  #end(ending: Ending): void {
    if (this.#state === 'ended') return;
    this.#state = 'ended';
    this.#closeInput();
    for (const pipe of this.#pipes) pipe.destroy();
    this.events.ended(ending);
  }
}
