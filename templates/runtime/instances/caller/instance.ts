/** A private copy of the package's Fortran, with its own state, that can be stopped. */
import { type AsyncDisposeKey, asyncDisposeKey } from '../../dispose-key.js';
import { wrongType } from '../../errors.js';
import type { OpenOptions } from '../../units.js';
import { transport } from '../chosen-transport.js';
import type { Launch } from '../transport.js';
import { closedError, Session } from './session.js';
import {
  fileBytes,
  fileName,
  INSTANCE_OPTIONS,
  type InstanceSettings,
  isRecord,
  type Output,
  settingsOf,
} from './settings.js';
import { type Ask, isStandIn, StandIns } from './stand-ins.js';

/** A module, a common block or an object in an instance. `Values` are what can be assigned to its properties. */
export interface Assignable<Values> {
  readonly '[assignable]'?: { values: Values };
}

/** An object that is in an instance. `await using` frees it. */
export interface RemoteObject extends Record<AsyncDisposeKey, () => Promise<void>> {}

/** `FortranUnit`, in an instance. */
export interface RemoteUnits {
  open(
    path: string,
    options?: OpenOptions,
  ): Promise<RemoteObject & { readonly number: Promise<number>; close(): Promise<void> }>;
}

export interface InstanceOf<Exports> extends Record<AsyncDisposeKey, () => Promise<void>> {
  /** The package's names. Everything gives a promise. */
  readonly exports: Exports;
  /** Sets variables of a module or a common block, or components of an object. */
  assign<Values>(owner: Assignable<Values>, values: NoInfer<Values>): Promise<void>;
  /** Reads a file of the instance's folder, with all that Fortran has written to it. */
  readFile(name: string): Promise<Uint8Array>;
  writeFile(name: string, data: string | Uint8Array): Promise<void>;
  /** Gives it the state, and the private folder, of a new instance. `exports` stays good, and its objects do not. */
  reset(): Promise<void>;
  /** Ends it, and any call that is running. */
  close(): Promise<void>;
}

/** A task may want a stream that its pool does not, so a pool's children have all theirs captured. */
function launchOf({ cwd, env, args = [], stdin, stdout, stderr }: InstanceSettings, isPooled: boolean): Launch {
  const use = (output: Output = 'inherit'): Launch['stdout'] =>
    isPooled || typeof output === 'function' ? 'capture' : output;
  return { cwd, env, args, hasInput: isPooled || stdin !== undefined, stdout: use(stdout), stderr: use(stderr) };
}

/** Gives a session the files, the input, the streams and the timeout that `settings` has. */
export async function equip(session: Session, settings: InstanceSettings, label: string): Promise<void> {
  session.timeout = settings.timeout;
  session.output.route(settings);
  if (settings.stdin) session.child.feed(settings.stdin);
  await session.ask(label, 'addFiles', [settings.files]);
}

/** Starts a child and prepares it. Nothing is left of one that fails. */
export async function openSession(
  settings: InstanceSettings,
  label: string,
  isPooled: boolean,
  prepare = (session: Session): Promise<unknown> => equip(session, settings, label),
): Promise<Session> {
  const session = new Session(transport, settings, launchOf(settings, isPooled));
  session.output.route(settings);
  try {
    await session.start(label);
    await prepare(session);
    return session;
  } catch (error) {
    await session.close('it could not be started');
    throw error;
  }
}

/** One use of sessions: an instance from its start to its end, or one loan of a pool's. */
export class Tenancy {
  readonly instance: InstanceOf<object>;
  readonly #standIns: StandIns;
  #resetting: Promise<void> | undefined;
  #endedBecause: string | undefined;

  constructor(
    public session: Session,
    private readonly reopen: () => Promise<Session>,
  ) {
    this.#standIns = new StandIns(session, this.#ask);
    this.#occupy(session);
    const close = async (): Promise<void> => {
      if (!this.#endedBecause) await (await this.end('the instance is closed')).close('the instance is closed');
    };
    this.instance = Object.freeze({
      exports: this.#standIns.exports,
      assign: async (owner: unknown, values: unknown) => {
        if (!isStandIn(owner)) wrongType('assign: the owner', "one of the instance's namespaces or objects", owner);
        if (!isRecord(values) || isStandIn(values)) wrongType('assign: the values', 'an object, by name', values);
        await this.#ask('assign', 'assign', [owner, values]);
      },
      readFile: async (name: unknown) =>
        (await this.#ask('readFile', 'readFile', [fileName(name, 'readFile: the name')])) as Uint8Array,
      writeFile: async (name: unknown, data: unknown) => {
        const values = [fileName(name, 'writeFile: the name'), fileBytes(data, 'writeFile: the data')];
        await this.#ask('writeFile', 'writeFile', values);
      },
      reset: () => this.#reset(),
      close,
      [asyncDisposeKey]: close,
    }) as InstanceOf<object>;
  }

  /** Refuses all further use, and gives the session as that leaves it. */
  async end(reason: string): Promise<Session> {
    this.#endedBecause ??= reason;
    while (this.#resetting) await this.#resetting.catch(() => {});
    return this.session;
  }

  readonly #ask: Ask = (...request) => {
    if (this.#endedBecause) return Promise.reject(closedError(request[0], this.#endedBecause));
    return this.#resetting ? this.#resetting.then(() => this.#ask(...request)) : this.session.ask(...request);
  };

  #occupy(session: Session): void {
    this.session = session;
    session.standIns = this.#standIns;
    session.borrowed.startAfresh();
  }

  #reset(): Promise<void> {
    if (this.#endedBecause) return Promise.reject(closedError('reset', this.#endedBecause));
    if (this.#resetting) return this.#resetting.then(() => this.#reset());
    this.#resetting = (async () => {
      try {
        await this.session.close('the instance was reset');
        this.#occupy(await this.reopen());
      } finally {
        this.#resetting = undefined;
      }
    })();
    return this.#resetting;
  }
}

export async function createInstance(options?: unknown): Promise<InstanceOf<object>> {
  const settings = settingsOf(options, 'createInstance', INSTANCE_OPTIONS);
  const open = (): Promise<Session> => openSession(settings, 'createInstance', false);
  return new Tenancy(await open(), open).instance;
}
