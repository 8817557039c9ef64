/** What a callback returns: its one output as it is, or an object that names any of them. */
import { isArrayLike } from '../arrays/sources.js';
import { IS_FORTRAN_OBJECT } from '../calls/options.js';
import { wrongType } from '../errors.js';
import type { Callback } from './callbacks.js';

/** The least number of letters to add, drop, change or swap, if that is at most `most`. */
function isWithin(a: string, b: string, most: number): boolean {
  if (a === b || most === 0 || Math.abs(a.length - b.length) > most) return a === b;
  if (a[0] === b[0]) return isWithin(a.slice(1), b.slice(1), most);
  const isSwapped = a[0] === b[1] && a[1] === b[0] && isWithin(a.slice(2), b.slice(2), most - 1);
  const [restOfA, restOfB] = [a.slice(1), b.slice(1)];
  return (
    isSwapped ||
    isWithin(restOfA, restOfB, most - 1) ||
    isWithin(restOfA, b, most - 1) ||
    isWithin(a, restOfB, most - 1)
  );
}

/** Any other key is let pass, since an arrow function often gives back an object by accident. */
function checkNotMisspelt(key: string, { signature, site }: Callback): void {
  const slips = (name: string): number => (name.length < 4 ? 0 : name.length < 8 ? 1 : 2);
  const meant = signature.outputs.find((name) => isWithin(key.toLowerCase(), name.toLowerCase(), slips(name)));
  if (meant !== undefined)
    throw new TypeError(`${site} returned '${key}', which is none of its outputs; it has ${meant}`);
}

function byName(result: unknown, callback: Callback): Record<string, unknown> | undefined {
  // An asynchronous function would finish after Fortran has gone on.
  if (result instanceof Promise)
    throw new TypeError(`${callback.site} returned a promise, which Fortran cannot wait for`);
  const { outputs, required, bare } = callback.signature;
  if (typeof result !== 'object' || result === null || IS_FORTRAN_OBJECT in result || isArrayLike(result)) {
    if (required.length === 0 || bare !== undefined) return undefined;
    wrongType(callback.resultSite, `an object with ${required.join(', ')}`, result);
  }
  // A complex number or an object's components may be the output itself.
  if (bare?.keys?.some((key) => key in result) && (bare.keys.includes(bare.name) || !(bare.name in result)))
    return undefined;
  for (const key in result) if (!outputs.includes(key)) checkNotMisspelt(key, callback);
  return bare && required.includes(bare.name) && !(bare.name in result)
    ? undefined
    : (result as Record<string, unknown>);
}

/** The object by which a callback names its outputs; nothing where it gave another value. */
export function namedOutputs(result: unknown, callback: Callback): Record<string, unknown> | undefined {
  const { required, bare } = callback.signature;
  return typeof result !== 'object' && (bare !== undefined || required.length === 0)
    ? undefined
    : byName(result, callback);
}

/** A result, where it is a scalar of one of the types that `typeof` names. */
export function ifOfType(result: unknown, type: string, other?: string): unknown {
  return (typeof result === type || typeof result === other) && result !== null && !isArrayLike(result)
    ? result
    : undefined;
}
