export type FortranErrorCode = 'STOP' | 'ERROR_STOP' | 'IO' | 'RUNTIME' | 'XERBLA' | 'ABORT';

/** Thrown where Fortran would have ended the process. The package stays usable. */
export class FortranError extends Error {
  override readonly name = 'FortranError';
  readonly code: FortranErrorCode;
  /** The wrapped procedure that was called. */
  readonly procedure: string;
  /** The number in `stop 3` or `call exit(3)`. */
  declare readonly stopCode?: number;

  constructor(code: FortranErrorCode, procedure: string, text: string, stopCode?: number) {
    super(`${procedure}: ${text}`);
    this.code = code;
    this.procedure = procedure;
    if (stopCode !== undefined) this.stopCode = stopCode;
  }
}

/** In the order of `cause` in native/runtime/state.h. */
const causes = [
  'STOP',
  'ERROR_STOP',
  'IO',
  'RUNTIME',
  'XERBLA',
  'ABORT',
  'thrown',
  'cancelled',
  'value',
  'refused',
] as const;

const thrown = new Map<number, unknown>();
let lastToken = 0;

/** Holds what a callback threw while Fortran is unwound. */
export function holdThrown(error: unknown): number {
  thrown.set(++lastToken, error);
  return lastToken;
}

export class AbortError extends Error {
  override readonly name = 'AbortError';
  readonly code = 'ABORT_ERR';
}

/** What a failed call throws. */
export function errorFor(causeNumber: number, procedure: string, text: string, number?: number): unknown {
  const cause = causes[causeNumber];
  if (cause === 'cancelled') return new AbortError(`${procedure}: the call was aborted`);
  if (cause === 'value') return new TypeError(`${procedure}: ${text}`);
  if (cause === 'refused') return new RangeError(`${procedure}: ${text}`);
  if (cause !== 'thrown') return new FortranError(cause, procedure, text, number);
  const error = thrown.get(number as number);
  thrown.delete(number as number);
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
