/** The package's exports and objects as an instance's caller sees them: everything gives a promise. */
import { NDArray } from '../../arrays/ndarray.js';
import type { AbortSignalLike } from '../../calls/jobs.js';
import { asyncDisposeKey, disposeKey } from '../../dispose-key.js';
import { FortranError, show, unusable } from '../../errors.js';
import type { ExportPath, Operation, Outline, Packed } from '../protocol.js';
import type { Session, StandInMaker } from './session.js';
import { checkedSignal, isRecord } from './settings.js';

/** Asks the instance as it is now. */
export type Ask = (
  label: string,
  operation: Operation,
  values: unknown[],
  signal?: AbortSignalLike,
) => Promise<unknown>;

type StandInClass = { new (...values: unknown[]): object; prototype: object };

/** What each stand-in stands for: an export in any session of its instance, or else an object of one session. */
const origins = new WeakMap<object, { path: ExportPath } | { maker: StandIns; session: Session }>();

export const isStandIn = (value: unknown): boolean => origins.has(value as object);

const named = <T extends object>(name: string, value: T): T => Object.defineProperty(value, 'name', { value: name });

export class StandIns implements StandInMaker {
  readonly exports: object;
  readonly #classes = new Map<string, StandInClass>();

  constructor(
    session: Session,
    private readonly ask: Ask,
  ) {
    this.exports = Object.freeze(this.#namespace(session, { NDArray, FortranError }, session.outline, []));
  }

  make(session: Session, tag: string, [first, classNumber, own]: unknown[]): object {
    if (tag === 'unusable') return unusable(first as string);
    const made: object =
      tag === 'function'
        ? (...values: unknown[]) => this.#call('a procedure', 'call', [made, undefined], values)
        : Object.create(this.#classOf(session, classNumber as number).prototype);
    for (const name of (own ?? []) as string[]) this.#defineProperty(made, name, name, true);
    origins.set(made, { maker: this, session });
    return Object.preventExtensions(made);
  }

  refer(session: Session, value: object, label: string): Packed | undefined {
    const origin = origins.get(value);
    if (origin && 'path' in origin) return ['export', origin.path];
    if (origin?.session === session) return ['returned', session.borrowed.idOf(value)];
    if (origin) {
      const whose = origin.maker === this ? 'from before the instance was reset' : 'of another instance';
      throw new TypeError(`${label}: got ${show(value)} ${whose}`);
    }
    if (disposeKey in value)
      throw new TypeError(
        `${label}: got ${show(value)} that is not of this instance; make it with the instance's exports`,
      );
    return undefined;
  }

  /** `abortSignal` is the one option that stays on this side. */
  #call(label: string, operation: Operation, leading: unknown[], values: unknown[]): Promise<unknown> {
    const last = values.at(-1);
    if (typeof last !== 'object' || !isRecord(last) || isStandIn(last) || !Object.hasOwn(last, 'abortSignal'))
      return this.ask(label, operation, leading.concat(values));
    return (async () => {
      const { abortSignal, ...others } = last;
      const given = [...leading, ...values.slice(0, -1), ...(Object.keys(others).length > 0 ? [others] : [])];
      const signal = abortSignal === undefined ? undefined : checkedSignal(abortSignal, `${label}: abortSignal`);
      return this.ask(label, operation, given, signal);
    })();
  }

  #namespace(session: Session, target: object, members: Record<string, Outline>, path: ExportPath): object {
    origins.set(target, { path });
    for (const [name, outline] of Object.entries(members)) {
      if (outline === 'property') {
        this.#defineProperty(target, name, [...path, name].join('.'), true, target);
        continue;
      }
      const own = [...path, outline === 'function' ? plainName(name, members) : name];
      const value =
        outline === 'function'
          ? named(name, (...values: unknown[]) => this.#call(own[path.length], 'call', [target, own.at(-1)], values))
          : typeof outline === 'number'
            ? this.#classOf(session, outline)
            : Object.freeze(this.#namespace(session, {}, outline, own));
      origins.set(value, { path: own });
      Object.defineProperty(target, name, { value, enumerable: true });
    }
    return target;
  }

  #defineProperty(target: object, name: string, label: string, enumerable: boolean, owner?: object): void {
    const { ask } = this;
    Object.defineProperty(target, name, {
      enumerable,
      get(this: object): Promise<unknown> {
        const value = ask(label, 'get', [owner ?? this, name]);
        // Whatever merely lists properties reads them too.
        value.catch(() => {});
        return value;
      },
      set(): never {
        throw new TypeError(`${label} is in an instance: set it with await instance.assign(owner, { ${name}: value })`);
      },
    });
  }

  #defineMembers(target: object, className: string, members: Record<string, Outline>, owner?: object): void {
    const call = this.#call.bind(this);
    for (const [name, outline] of Object.entries(members)) {
      const plain = plainName(name, members);
      const label = `${className}.${plain}`;
      if (outline === 'property') {
        this.#defineProperty(target, name, label, false);
        continue;
      }
      function method(this: object, ...values: unknown[]): Promise<unknown> {
        return call(label, 'call', [owner ?? this, plain], values);
      }
      Object.defineProperty(target, name, { value: named(name, method), configurable: true });
    }
  }

  /** One for each class, also after a reset. */
  #classOf(session: Session, number: number): StandInClass {
    const { name, parent, members, statics } = session.classes[number];
    const known = this.#classes.get(`${number} ${name}`);
    if (known) return known;
    const construct = (values: unknown[]): object => this.#call(`new ${name}`, 'new', [Class], values);
    function standIn(...values: unknown[]): object {
      return construct(values);
    }
    const Class = named(name, standIn) as unknown as StandInClass;
    if (parent !== undefined) {
      const Base = this.#classOf(session, parent);
      Object.setPrototypeOf(Class, Base);
      Object.setPrototypeOf(Class.prototype, Base.prototype);
    } else this.#makeDisposable(Class.prototype, name);
    this.#defineMembers(Class.prototype, name, members);
    this.#defineMembers(Class, name, statics, Class);
    this.#classes.set(`${number} ${name}`, Class);
    return Class;
  }

  #makeDisposable(prototype: object, name: string): void {
    const { ask } = this;
    async function dispose(this: object): Promise<void> {
      // An instance that is closed or reset has freed its objects already.
      await ask(`${name}.dispose`, 'dispose', [this]).catch((error) => {
        if (error instanceof FortranError && error.code !== 'CLOSED') throw error;
      });
    }
    Object.defineProperty(prototype, asyncDisposeKey, { value: dispose });
  }
}

/** In an instance, `fAsync` is `f`. */
function plainName(name: string, members: Record<string, Outline>): string {
  const stem = name.endsWith('Async') ? name.slice(0, -'Async'.length) : name;
  return [stem, `${stem}_`].find((each) => members[each] === 'function') ?? name;
}
