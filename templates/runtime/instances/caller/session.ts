/** One child, from its start to its end: its calls, their callbacks, and its output. */
import type { AbortSignalLike } from '../../calls/jobs.js';
import { FortranError } from '../../errors.js';
import { recycleCopy } from '../copies.js';
import { Packer } from '../packing.js';
import type { Answer, ClassOutline, Message, Operation, Outline, Packed, Request } from '../protocol.js';
import { BorrowedReferences, LentReferences } from '../references.js';
import { unpackError } from '../thrown.js';
import type { Child, Ending, Launch, Transport } from '../transport.js';
import { Unpacker } from '../unpacking.js';
import { OutputRouter } from './output.js';
import type { InstanceSettings } from './settings.js';
import { CallOrder, type Turn } from './turns.js';

/** What makes and knows the stand-ins for the things in an instance. */
export interface StandInMaker {
  make(session: Session, tag: string, parts: unknown[]): object;
  /** How a stand-in crosses back. Gives nothing for any other value. */
  refer(session: Session, value: object, label: string): Packed | undefined;
}

interface PendingCall extends Turn {
  label: string;
  finish(answer: Answer, buffers: Uint8Array[]): void;
}

/** How long a child may take to start, and to end once it is asked to. */
const [START_MS, END_MS] = [120_000, 10_000];
const LARGEST_BALLAST = 2 ** 27;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const closedError = (label: string, reason: string): FortranError => new FortranError('CLOSED', label, reason);

export class Session {
  /** The package's exports, once the child has started. */
  outline: Record<string, Outline> = {};
  readonly classes: ClassOutline[] = [];
  readonly borrowed: BorrowedReferences = new BorrowedReferences(() => {
    this.#ballast = [];
    setTimeout(() => this.#notify()).unref?.();
  });
  readonly output: OutputRouter;
  readonly child: Child;
  standIns: StandInMaker | undefined;
  timeout: number | undefined;
  /** Why it takes no more calls. */
  closedBecause: string | undefined;

  readonly #lent = new LentReferences();
  readonly #order: CallOrder<PendingCall>;
  readonly #ended: Promise<void>;
  /** Memory that is never touched, and so costs nothing, by which the collector feels what handles weigh. */
  #ballast: ArrayBuffer[] = [];
  #isOver = false;
  /** Whether its private folder is wanted after its end. */
  #keepsFiles = false;
  #onEnded: ((ending: Ending) => void) | undefined;

  constructor(
    transport: Transport,
    private readonly settings: InstanceSettings,
    launch: Launch,
  ) {
    this.#order = new CallOrder(transport.createContext());
    this.output = new OutputRouter(transport, (error) => this.#lose('its output could not be taken', () => error));
    const ending = new Promise<Ending>((resolve) => {
      this.#onEnded = resolve;
    });
    this.child = transport.launch(launch, {
      message: (message) => this.#receive(message),
      output: (stream, bytes) => this.output.write(stream, bytes),
      ended: (how) => this.#onEnded?.(how),
    });
    this.#ended = ending.then((how) => this.#end(how));
  }

  get isIdle(): boolean {
    return this.#order.isIdle;
  }

  async start(label: string): Promise<void> {
    this.outline = JSON.parse((await this.ask(label, 'start', [this.settings.memoryLimit])) as string);
  }

  ask(label: string, operation: Operation, values: unknown[], signal?: AbortSignalLike): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.closedBecause) throw closedError(label, this.closedBecause);
      if (signal?.aborted) throw signal.reason;
      const lent: number[] = [];
      const takeBack = (): void => lent.forEach((id) => void this.#lent.release(id, 1));
      const packer = new Packer((value) => this.#refer(value, label, lent), true);
      let packed: Packed[];
      try {
        packed = values.map((each) => packer.pack(each));
      } catch (error) {
        takeBack();
        throw error;
      }
      let timer: ReturnType<typeof setTimeout> | undefined;
      const settle = (failed: boolean, outcome: unknown): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
        // Until now, this has kept the stand-ins among them from being dropped.
        values = [];
        (failed ? reject : resolve)(outcome);
      };
      const abort = (): void => {
        if (this.#order.withdraw(call)) {
          takeBack();
          settle(true, signal?.reason);
        } else this.#lose(`${label} was aborted`, () => signal?.reason);
      };
      const call: PendingCall = {
        label,
        start: () => {
          const isFortran = !['start', 'addFiles', 'readFile', 'writeFile'].includes(operation);
          const limit = isFortran ? this.timeout : operation === 'start' ? START_MS : undefined;
          if (limit && limit <= LONGEST_TIMER_MS) timer = setTimeout(() => this.#timeOut(label, limit), limit);
          this.child.setBusy(true);
          this.#send({ is: 'request', operation, values: packed }, packer.buffers);
        },
        finish: ({ failed, value, changes }, buffers) => {
          packer.buffers.forEach(recycleCopy);
          try {
            const unpacker = new Unpacker(this.#resolve, buffers, packer.objects);
            const outcome = unpacker.unpack(value);
            unpacker.applyChanges(changes);
            settle(failed, outcome);
          } catch (error) {
            settle(true, error);
          }
        },
        fail: (error) => settle(true, error),
      };
      signal?.addEventListener('abort', abort);
      this.#order.add(call);
    });
  }

  /** Ends it, and its calls, if any are left. Resolves when nothing of it is left. */
  close(reason: string): Promise<void> {
    if (!this.#isOver) this.child.setBusy(true);
    if (!this.isIdle) this.#lose(reason, (label) => closedError(label, reason), reason);
    else if (!this.closedBecause) {
      this.closedBecause = reason;
      const timer = setTimeout(() => this.child.kill(), END_MS);
      this.#ended.then(() => clearTimeout(timer));
      this.child.finish();
    }
    return this.#ended;
  }

  /** Closes it, and gives the files of its private folder. */
  async closeForFiles(): Promise<Record<string, Uint8Array>> {
    this.#keepsFiles = true;
    await this.close('the program has ended');
    try {
      return await this.child.readFiles();
    } finally {
      await this.child.remove();
    }
  }

  #send(body: Message['body'], buffers: Uint8Array[]): void {
    body.dropped = this.borrowed.takeDropped();
    this.child.send({ body, buffers });
  }

  /** Tells an idle child of dropped handles. A busy one hears of them with its next message, or once it is idle. */
  #notify(): void {
    const dropped = this.isIdle && !this.closedBecause ? this.borrowed.takeDropped() : undefined;
    if (dropped) this.child.send({ body: { is: 'notice', dropped }, buffers: [] });
  }

  #receive({ body, buffers }: Message): void {
    if (this.closedBecause) return;
    for (const each of body.classes ?? []) this.classes.push(each);
    if (body.grown) this.#ballast.push(new ArrayBuffer(Math.min(body.grown, LARGEST_BALLAST)));
    if (body.is === 'request') this.#order.nest(() => this.#callBack(body, buffers));
    else if (body.is === 'answer') {
      this.#order.finish()?.finish(body, buffers);
      this.#order.advance();
      if (this.isIdle) this.child.setBusy(false);
      this.#notify();
    }
    for (const [id, times] of body.dropped ?? []) this.#lent.release(id, times);
  }

  async #callBack({ values: [id, ...values] }: Request, buffers: Uint8Array[]): Promise<() => void> {
    const label = this.#order.running?.label ?? '';
    const unpacker = new Unpacker(this.#resolve, buffers);
    const newPacker = (): Packer => new Packer((value) => this.#refer(value, label, []), true, unpacker.objects);
    let packer: Packer;
    let answer: Answer;
    let result: unknown;
    try {
      const given = values.map((each) => unpacker.unpack(each));
      unpacker.watchArrays();
      result = await (this.#lent.get(id as number) as (...values: unknown[]) => unknown)(...given);
      packer = newPacker();
      answer = { is: 'answer', failed: false, value: packer.pack(result), changes: unpacker.changes(packer) };
    } catch (error) {
      packer = newPacker();
      answer = { is: 'answer', failed: true, value: ['thrown', this.#lent.lend(error)], changes: [] };
    }
    return () => {
      this.#send(answer, packer.buffers);
      // Until now, this has kept the stand-ins in it from being dropped.
      result = undefined;
    };
  }

  #refer(value: object, label: string, lent: number[]): Packed | undefined {
    const own = this.standIns?.refer(this, value, label);
    if (own !== undefined || typeof value !== 'function') return own;
    lent.push(this.#lent.lend(value));
    return ['function', lent.at(-1)];
  }

  readonly #resolve = (tag: string, parts: unknown[]): unknown => {
    if (tag === 'returned') return this.#lent.get(parts[0] as number);
    if (tag === 'error') return unpackError(parts);
    const make = (): object => (this.standIns as StandInMaker).make(this, tag, parts);
    return tag === 'unusable' ? make() : this.borrowed.borrow(parts[0] as number, make);
  };

  #timeOut(label: string, limit: number): void {
    const errorOf = (each: string): Error => new FortranError('TIMEOUT', each, `it did not end within ${limit} ms`);
    this.#lose(`${label} timed out`, errorOf);
  }

  /** The state is gone. Its calls fail once the child is, so that all its output has arrived and nothing is left. */
  #lose(cause: string, errorOf: (label: string) => unknown, reason?: string): void {
    if (this.closedBecause) return;
    const because = reason ?? `the instance lost its state when ${cause}; reset() starts it afresh`;
    this.closedBecause = because;
    const { running, waiting } = this.#order.takeAll();
    if (!this.#isOver) this.child.kill();
    this.#ended.then(() => {
      for (const call of running) call.fail(errorOf(call.label));
      for (const call of waiting) call.fail(closedError(call.label, because));
    });
  }

  async #end({ text, signal, isOutOfMemory }: Ending): Promise<void> {
    this.#isOver = true;
    this.#ballast = [];
    this.output.end();
    const { memoryLimit } = this.settings;
    if (isOutOfMemory && memoryLimit !== undefined) {
      const cause = `Fortran needed more than its memoryLimit of ${memoryLimit} bytes`;
      this.#lose(cause, (label) => new FortranError('MEMORY', label, cause));
    } else {
      const errorOf = (label: string): Error => new FortranError('CRASH', label, `the instance ${text}`);
      this.#lose(`it ${text}`, (label) => Object.assign(errorOf(label), signal && { signal }));
    }
    // A folder that cannot be removed must not hide how the call ended.
    if (!this.#keepsFiles) await this.child.remove().catch(() => {});
  }
}
