import { isArrayLike } from '../arrays/sources.js';
import { wrongType } from '../errors.js';
import { host } from '../host.js';

/** Marks what has no keys of its own, and so would pass for an empty set of options. */
export const IS_FORTRAN_OBJECT: symbol = Symbol('isFortranObject');

/** Checks the last argument of a call, the object that holds everything optional. */
export function checkOptions(options: unknown, procedure: string, keys: readonly string[], noun = 'option'): void {
  if (options === undefined) return;
  if (
    typeof options !== 'object' ||
    options === null ||
    Array.isArray(options) ||
    ArrayBuffer.isView(options) ||
    IS_FORTRAN_OBJECT in options
  ) {
    wrongType(
      `${procedure}: the argument after the required ones`,
      keys.length > 0 ? `an object with ${noun}s among ${keys.join(', ')}` : 'left out',
      options,
    );
  }
  for (const key in options) {
    if (keys.includes(key)) continue;
    throw new TypeError(`${procedure} has no ${noun} '${key}'${keys.length > 0 ? `; it has ${keys.join(', ')}` : ''}`);
  }
}

function isPlainOptions(options: unknown): boolean {
  return typeof options === 'object' && options !== null && Object.getPrototypeOf(options) === Object.prototype;
}

/** Whether a call has an output `at` a position, and so more than `count` arguments ahead of any options. */
export function givesOutputs(values: ArrayLike<unknown>, count: number, at: number, keys: readonly string[]): boolean {
  const next = values[count];
  if (next === undefined || !isArrayLike(values[at])) return false;
  if (values[count + 1] !== undefined || !isPlainOptions(next)) return true;
  return Object.keys(next as object).some((key) => key !== 'abortSignal' && !keys.includes(key));
}

/** Refuses arguments beyond the last. The index and array that `map` and `forEach` add are let through. */
export function checkSurplus(first: unknown, count: number, most: number, procedure: string): void {
  if (most === 1 && count === 3 && typeof first === 'number') return;
  if (count === most + 1 && (typeof first === 'object' || first === undefined)) checkOptions(first, procedure, []);
  else throw new TypeError(`${procedure} takes ${most} argument${most === 1 ? '' : 's'}, got ${count}`);
}

/** An `overwrite_NAME` option. */
export function flag(value: unknown, byDefault: boolean, site: string): boolean {
  if (value === undefined) return byDefault;
  return typeof value === 'boolean' || value === 0 || value === 1
    ? Boolean(value)
    : wrongType(site, 'a boolean', value);
}

/** What is assigned to an allocatable or a pointer: null frees it, and reaches Fortran as an absent argument. */
export function assigned(value: unknown, site: string): unknown {
  return value === undefined ? wrongType(site, 'a value or null', value) : (value ?? undefined);
}

/** An option whose name `Object.prototype` has too, such as `constructor`. */
export function ownOption(options: object | undefined, key: string): unknown {
  return options && Object.hasOwn(options, key) ? Reflect.get(options, key) : undefined;
}

/** Whether an optional output was asked for. */
export function wanted(value: unknown, site: string): boolean {
  if (value === undefined || typeof value === 'boolean') return value === true;
  return ArrayBuffer.isView(value) || wrongType(site, 'true, to ask for this output', value);
}

export function missingSize(site: string, array: string): never {
  throw new TypeError(`${site} must be given, since ${array} is a flat array that does not show it`);
}

/** `--debug-capi`. */
export function trace<T>(procedure: string, event: string, values: T): T {
  host.log(`fbind: ${procedure} ${event}`, values);
  return values;
}
