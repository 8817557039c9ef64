/**
 * The call frame: one buffer, of 8-byte slots, that JavaScript and C both see.
 *
 * A wrapper first checks and converts its arguments, which may run the caller's getters. Then it writes the frame,
 * calls, and reads the frame, with none of the caller's code in between. So one buffer serves nested calls too.
 *
 * Slot 0 holds the routine's number. A scalar takes a slot, as a double or a 64-bit integer; a complex takes two. An
 * array or a string takes a record, laid out below, and an object four slots: address, prototype, class and size.
 */
import { addon } from './addon.js';

export const mailbox: ArrayBuffer = new ArrayBuffer(8 * 8192);
export const frame: Float64Array = new Float64Array(mailbox);
export const frame64: BigInt64Array = new BigInt64Array(mailbox);

/** Calls the routine that the frame names. The arguments are the data of its arrays. */
export const call: (...arrays: (ArrayBufferView | undefined)[]) => void = addon.call;

/** An array's record. Going in, its first slot is a byte offset into the data; coming back, an address or 0. */
export const BYTES = 1;
export const ITEM = 2;
export const RANK = 3;
/** Eight slots that hold a tiny array itself, whose address would cost more to find than to copy it. */
export const INLINE = 4;
export const INLINE_BYTES = 64;
/** An extent and a stride in bytes, for each axis. */
export const AXES = 12;

export const ABSENT = -1;
export const INLINED = -2;
/** At offset 0 of a true Float64Array, whose type Node-API is slow to tell. */
export const DOUBLES = -3;

/** A record beyond every frame, for the runtime's own use. */
export const SCRATCH = 8192 - 64;

/** What is going on in this thread. */
export const activity: {
  /** How many callbacks are running. */
  depth: number;
  /** A number that stands for the innermost of them. */
  callback: number;
} = { depth: 0, callback: 0 };
