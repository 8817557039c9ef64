import {
  CAUSE_ABORT,
  CAUSE_BAD_VALUE,
  CAUSE_CANCELLED,
  CAUSE_ERROR_STOP,
  CAUSE_IO,
  CAUSE_QUIETLY,
  CAUSE_REFUSED,
  CAUSE_RUNTIME,
  CAUSE_STOP,
  CAUSE_THROWN,
  CAUSE_XERBLA,
} from '../../src/frame.js';

/** The last five come only from instances and pools. */
export type FortranErrorCode =
  'STOP' | 'ERROR_STOP' | 'IO' | 'RUNTIME' | 'XERBLA' | 'ABORT' | 'TIMEOUT' | 'CRASH' | 'MEMORY' | 'CLOSED' | 'BUSY';

/** Thrown where Fortran would have ended the process. The package stays usable. */
export class FortranError extends Error {
  override readonly name = 'FortranError';
  readonly code: FortranErrorCode;
  /** The wrapped procedure that was called. */
  readonly procedure: string;
  /** The number in `stop 3` or `call exit(3)`. */
  declare readonly stopCode?: number;
  /** The signal that ended an instance, such as `'SIGSEGV'`. */
  declare readonly signal?: string;

  constructor(code: FortranErrorCode, procedure: string, text: string, stopCode?: number) {
    super(`${procedure}: ${text}`);
    this.code = code;
    this.procedure = procedure;
    if (stopCode !== undefined) this.stopCode = stopCode;
  }
}

const codes: Record<number, FortranErrorCode> = {
  [CAUSE_STOP]: 'STOP',
  [CAUSE_ERROR_STOP]: 'ERROR_STOP',
  [CAUSE_IO]: 'IO',
  [CAUSE_RUNTIME]: 'RUNTIME',
  [CAUSE_XERBLA]: 'XERBLA',
  [CAUSE_ABORT]: 'ABORT',
};

const thrown = new Map<number, unknown>();
const fromCallbacks = new WeakSet<Error>();
let lastToken = 0;

/** Holds what a callback threw while Fortran is unwound. */
export function holdThrown(error: unknown): number {
  thrown.set(++lastToken, error);
  return lastToken;
}

/** Stands for a value that cannot be had, and says why once it is used. */
export function unusable(message: string): object {
  const refuse = (): never => {
    throw new TypeError(message);
  };
  return new Proxy({}, { get: refuse, set: refuse, has: refuse, ownKeys: refuse });
}

export class AbortError extends Error {
  override readonly name = 'AbortError';
  readonly code = 'ABORT_ERR';
}

/** The errors of `stop` statements that say `quiet=.true.`. */
export const quietStops: WeakSet<FortranError> = new WeakSet();

/** What a failed call throws. */
export function errorFor(cause: number, procedure: string, text: string, number?: number): unknown {
  if (cause === CAUSE_CANCELLED) return new AbortError(`${procedure}: the call was aborted`);
  if (cause === CAUSE_BAD_VALUE) return new TypeError(`${procedure}: ${text}`);
  if (cause === CAUSE_REFUSED) return new RangeError(`${procedure}: ${text}`);
  if (cause !== CAUSE_THROWN) {
    const error = new FortranError(codes[cause & ~CAUSE_QUIETLY], procedure, text, number);
    if (cause & CAUSE_QUIETLY) quietStops.add(error);
    return error;
  }
  const error = thrown.get(number as number);
  thrown.delete(number as number);
  if (error instanceof Error) fromCallbacks.add(error);
  return error;
}

/** For an error that was made when no caller was on the stack. What a callback threw stays as it is. */
export function withPresentStack(error: unknown): unknown {
  if (!(error instanceof Error) || fromCallbacks.has(error)) return error;
  (Error as { captureStackTrace?(error: Error, above: unknown): void }).captureStackTrace?.(error, withPresentStack);
  return error;
}

/** A value as a message shows it, without running any code of its own. */
export function show(value: unknown): string {
  if (typeof value === 'string')
    return `the string ${JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value)}`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  if (typeof name !== 'string' || name === 'Object') return 'an object';
  return name === 'Array' ? 'an array' : `${/^[AEIO]|^ND/i.test(name) ? 'an' : 'a'} ${name}`;
}

/** A `site` names a procedure and one of its arguments, as `solve: tol`. */
export function wrongType(site: string, wanted: string, value: unknown): never {
  throw new TypeError(`${site} must be ${wanted}, got ${show(value)}`);
}

export function outOfRange(site: string, wanted: string, got: string): never {
  throw new RangeError(`${site} must ${wanted}, got ${got}`);
}

export function failedCheck(site: string, check: string): never {
  throw new RangeError(`${site} fails the check ${check}`);
}
