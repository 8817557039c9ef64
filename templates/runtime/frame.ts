/**
 * The call frame: one buffer, of 8-byte slots, that JavaScript and the binary both see.
 *
 * A wrapper first checks and converts its arguments, which may run the caller's getters. Then it writes the frame,
 * calls, and reads the frame, with none of the caller's code in between. So one buffer serves nested calls too.
 */
import { ON_FAILURE } from '../../src/frame.js';
import { errorFor } from './errors.js';
import { host } from './host.js';

export const frame: Float64Array = new Float64Array(host.frame);
export const frame64: BigInt64Array = new BigInt64Array(host.frame);
export const frameHalves: Int32Array = new Int32Array(host.frame);

export function putInt64(slot: number, value: number | bigint): void {
  if (typeof value === 'bigint') frame64[slot] = value;
  else {
    frameHalves[2 * slot] = value;
    frameHalves[2 * slot + 1] = Math.floor(value / 2 ** 32);
  }
}

/** Calls the routine that the frame names. The arguments are the data of its arrays. */
export const call: (...arrays: (ArrayBufferView | undefined)[]) => void = host.call;

host.listen(ON_FAILURE, errorFor);

/** What the package's Fortran runs as. */
export const FortranBackend: 'native' | 'wasm' = host.backend;

/** What is going on in this thread. */
export const activity: {
  /** How many callbacks are running. */
  depth: number;
  /** A number that stands for the innermost of them. */
  callback: number;
} = { depth: 0, callback: 0 };
