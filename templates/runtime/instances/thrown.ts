/** The errors of an instance, as they cross to its caller. */
import { FortranError, type FortranErrorCode } from '../errors.js';
import type { Packed } from './protocol.js';

export function packError(error: Error): Packed {
  const fields = Object.entries(error).filter(([, value]) => typeof value === 'string' || typeof value === 'number');
  return ['error', error.name, error.message, Object.fromEntries(fields)];
}

export function unpackError(parts: unknown[]): Error {
  const [name, message, fields] = parts as [string, string, { code: FortranErrorCode; procedure: string }];
  const made =
    name === 'FortranError'
      ? new FortranError(fields.code, fields.procedure, '')
      : new ([TypeError, RangeError].find((each) => each.name === name) ?? Error)('');
  // The stack is formatted when first read, with the message as it is then.
  Object.assign(made, fields, { message });
  made.stack = `${name}: ${message}`;
  return made;
}
