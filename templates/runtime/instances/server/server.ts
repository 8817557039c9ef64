/** The inside of an instance: does what its caller asks of the package. */
import { NDArray } from '../../arrays/ndarray.js';
import { disposeKey } from '../../dispose-key.js';
import type { Host } from '../../host.js';
import { Packer } from '../packing.js';
import type { Answer, ExportPath, Message, Operation, Packed, Request } from '../protocol.js';
import { BorrowedReferences, LentReferences } from '../references.js';
import { packError } from '../thrown.js';
import type { Parent } from '../transport.js';
import { Unpacker } from '../unpacking.js';
import { isNamespace, Outliner } from './outline.js';

/** The package's index.js, and what its runtime.js exports for instances. */
export interface Served {
  exports: object;
  host: Host;
  runMain?(name: string): number;
}

type Method = (...values: unknown[]) => unknown;

/** How many messages may pass with no turn of the event loop, and how many more callbacks with no collection. */
const PATIENCE = 256;
const [WEIGHING_MS, NOTABLE_GROWTH] = [5, 2 ** 23];
const CALLERS_OWN = ['NDArray', 'FortranError'];

class InstanceServer {
  readonly #lent = new LentReferences();
  readonly #borrowed = new BorrowedReferences();
  readonly #outliner = new Outliner();
  #memoryLimit: number | undefined;
  #hasGarbage = false;
  /** The caller's answer to the innermost callback, and what resumes each callback that is suspended. */
  #arrived: [Answer, Uint8Array[]] | undefined;
  readonly #suspended: (() => void)[] = [];
  #weighed = { bytes: Number.POSITIVE_INFINITY, at: 0 };

  readonly #operations: Record<Operation, (...values: never[]) => unknown> = {
    start: (memoryLimit: number | undefined) => {
      const { exports } = this.#package;
      this.#memoryLimit = memoryLimit;
      const names = Object.keys(exports).filter((name) => !CALLERS_OWN.includes(name));
      return JSON.stringify(this.#outliner.members(exports, names));
    },
    call: (owner: Method, name: string | undefined, ...values: unknown[]) =>
      name === undefined ? owner(...values) : Reflect.apply(this.#methodOf(owner, name), owner, values),
    new: (Class: Method, ...values: unknown[]) => Reflect.construct(Class, values),
    get: (owner: object, name: string) => Reflect.get(owner, name),
    assign: (owner: object, values: object) => void Object.assign(owner, values),
    dispose: (object: object) => Reflect.get(object, disposeKey)?.call(object),
    addFiles: (files: [name: string, bytes: Uint8Array][] | undefined) => {
      if (files) this.parent.enterPrivateFolder();
      for (const [name, bytes] of files ?? []) this.parent.writeFile(name, bytes);
    },
    readFile: (name: string) => {
      this.#package.host.flushUnits();
      return this.parent.readFile(name);
    },
    writeFile: (name: string, bytes: Uint8Array) => this.parent.writeFile(name, bytes),
    program: (name: string) => this.#package.runMain?.(name),
  };

  constructor(
    private readonly parent: Parent,
    private readonly served: Served | Error,
  ) {}

  get #package(): Served {
    if (this.served instanceof Error) throw this.served;
    return this.served;
  }

  async run(): Promise<never> {
    for (let count = 1, kept = 0; ; count++) {
      this.#take(await this.parent.receive());
      const isCollecting = this.#hasGarbage || this.#borrowed.size > 2 * kept + PATIENCE;
      if (isCollecting || count % PATIENCE === 0) await this.parent.pause();
      if (!isCollecting) continue;
      // Nothing else presses the collector here, and what it frees may be large.
      this.#hasGarbage = false;
      this.parent.collectGarbage();
      await this.parent.pause();
      kept = this.#borrowed.size;
    }
  }

  #take({ body, buffers }: Message): void {
    for (const [id, times] of body.dropped ?? []) this.#lent.release(id, times);
    this.#hasGarbage ||= body.dropped !== undefined;
    if (body.is === 'request') this.#answer(body, buffers);
    if (body.is !== 'answer') return;
    this.#arrived = [body, buffers];
    this.#suspended.pop()?.();
  }

  #send(body: Message['body'], { buffers }: Packer): void {
    body.dropped = this.#borrowed.takeDropped();
    body.classes = this.#outliner.takeUntold();
    body.grown = this.#growth();
    this.parent.send({ body, buffers });
  }

  #growth(): number | undefined {
    if (this.#lent.size === 0 || performance.now() - this.#weighed.at < WEIGHING_MS) return undefined;
    const [before, bytes] = [this.#weighed.bytes, this.parent.memory()];
    const isNotable = bytes - before > NOTABLE_GROWTH;
    this.#weighed = { bytes: isNotable ? bytes : Math.min(before, bytes), at: performance.now() };
    return isNotable ? bytes - before : undefined;
  }

  #answer({ operation, values }: Request, buffers: Uint8Array[]): void {
    const unpacker = new Unpacker(this.#resolve, buffers);
    const answer = (failed: boolean, result: unknown): void => {
      const packer = new Packer(this.#refer, false, unpacker.objects);
      this.#send({ is: 'answer', failed, value: packer.pack(result), changes: unpacker.changes(packer) }, packer);
    };
    let result: unknown;
    try {
      const given = values.map((each) => unpacker.unpack(each));
      if (operation === 'call' || operation === 'new') unpacker.watchArrays();
      if (this.#memoryLimit !== undefined) this.#package.host.limitMemory(this.#memoryLimit);
      result = (this.#operations[operation] as Method)(...given);
    } catch (error) {
      answer(true, error);
      return;
    }
    if (result instanceof Promise) result.then(answer.bind(undefined, false), answer.bind(undefined, true));
    else answer(false, result);
  }

  /** Only an asynchronous call can be suspended, which a callback needs where the parent does not block. */
  #methodOf(owner: object, name: string): Method {
    const maySuspend = this.parent.suspend && this.#borrowed.size > 0;
    return (maySuspend && Reflect.get(owner, `${name === 'then_' ? 'then' : name}Async`)) || Reflect.get(owner, name);
  }

  /** Asks the caller, and serves the calls that its callback makes until the answer has arrived. */
  #askCaller(id: number, values: unknown[], packer: Packer): void {
    const ask = (): void =>
      this.#send(
        { is: 'request', operation: 'call', values: [id, ...values.map((each) => packer.pack(each))] },
        packer,
      );
    this.parent.suspend?.(() => {
      ask();
      return new Promise<void>((resume) => this.#suspended.push(resume));
    });
    ask();
    while (!this.#arrived) this.#take(this.parent.receive() as Message);
  }

  #callBack(id: number, values: unknown[]): unknown {
    const packer = new Packer(this.#arrived ? (value) => this.#refer(value, () => 0) : this.#refer, false);
    // Fortran that was suspended makes the same callback again, with new copies of its arrays.
    if (this.#arrived) for (const each of values) packer.pack(each);
    else this.#askCaller(id, values, packer);
    const [{ failed, value, changes }, buffers] = this.#arrived as [Answer, Uint8Array[]];
    this.#arrived = undefined;
    const unpacker = new Unpacker(this.#resolve, buffers, packer.objects);
    const result = unpacker.unpack(value);
    unpacker.applyChanges(changes);
    if (failed) throw result;
    return result;
  }

  readonly #refer = (value: object, lend = (): number => this.#lent.lend(value)): Packed | undefined => {
    const id = this.#borrowed.idOf(value);
    if (id !== undefined) return ['returned', id];
    if (typeof value === 'function') return ['function', lend()];
    if (value instanceof Error) return packError(value);
    if (Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof NDArray) return undefined;
    let Class: typeof Object;
    try {
      Class = value.constructor as typeof Object;
    } catch (refusal) {
      // An array of unknown length refuses every use, and a callback may well make none.
      return ['unusable', (refusal as Error).message];
    }
    if (Object.getPrototypeOf(value) === Object.prototype && !isNamespace(value)) return undefined;
    const own = Object.keys(value).filter((key) => !key.startsWith('['));
    return ['object', lend(), this.#outliner.numberOf(Class), own];
  };

  readonly #resolve = (tag: string, [first]: unknown[]): unknown => {
    const id = first as number;
    if (tag === 'returned') return this.#lent.get(id);
    if (tag === 'export')
      return (first as ExportPath).reduce((at, name) => Reflect.get(at, name), this.#package.exports);
    return this.#borrowed.borrow(id, () =>
      tag === 'function' ? (...values: unknown[]) => this.#callBack(id, values) : {},
    );
  };
}

/** A package that cannot be loaded gives that error to its first request. */
export function serve(parent: Parent, served: Served | Error): Promise<never> {
  return new InstanceServer(parent, served).run();
}
