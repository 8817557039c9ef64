/** Messages as bytes: the lengths of the JSON and of each buffer, then the JSON, then the buffers. */
import type { Message } from '../protocol.js';

/** What a child is told when it starts, in one variable of its environment. */
export interface ChildSettings {
  /** Where its private folder is to be, if it comes to need one. */
  folder: string;
  /** The bytes, in hexadecimal, that follow each message's output on the descriptors `marked`. */
  marker: string;
  marked: number[];
}

export const SETTINGS_VARIABLE = 'FBIND_INSTANCE';
export const [CHANNEL, LIFELINE]: number[] = [3, 4];

const HEADER_BYTES = 8;
/** Smaller buffers are written in one piece with the JSON. */
const SMALL_BUFFERS = 1 << 14;

export function framed({ body, buffers }: Message): Uint8Array[] {
  const text = JSON.stringify(body);
  const textStart = HEADER_BYTES + 8 * buffers.length;
  const head = Buffer.allocUnsafe(textStart + Buffer.byteLength(text));
  head.writeUInt32LE(head.length - textStart, 0);
  head.writeUInt32LE(buffers.length, 4);
  for (const [i, { length }] of buffers.entries()) head.writeDoubleLE(length, HEADER_BYTES + 8 * i);
  head.write(text, textStart);
  const isSmall = buffers.length > 0 && buffers.reduce((sum, { length }) => sum + length, 0) < SMALL_BUFFERS;
  return isSmall ? [Buffer.concat([head, ...buffers])] : [head, ...buffers];
}

/** Yields each place that the next bytes are to fill, and ends with the message. */
export function* unframing(): Generator<Uint8Array, Message> {
  const header = Buffer.allocUnsafe(HEADER_BYTES);
  yield header;
  const count = header.readUInt32LE(4);
  const rest = Buffer.allocUnsafe(8 * count + header.readUInt32LE(0));
  yield rest;
  const body = JSON.parse(rest.toString('utf8', 8 * count));
  const buffers: Uint8Array[] = [];
  for (let i = 0; i < count; i++) {
    buffers.push(new Uint8Array(rest.readDoubleLE(8 * i)));
    yield buffers[i];
  }
  return { body, buffers };
}

/** Gathers messages from chunks of any size. */
export class MessageReader {
  #steps = unframing();
  #wanted = this.#steps.next().value as Uint8Array;
  #filled = 0;

  constructor(private readonly deliver: (message: Message) => void) {}

  /** The place that the next bytes are to fill. If they are read straight into it, `take` need not copy them. */
  get room(): Uint8Array {
    return this.#wanted.subarray(this.#filled);
  }

  take(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length || this.#filled === this.#wanted.length; ) {
      const part = chunk.subarray(at, at + this.#wanted.length - this.#filled);
      if (part.buffer !== this.#wanted.buffer || part.byteOffset !== this.#wanted.byteOffset + this.#filled)
        this.#wanted.set(part, this.#filled);
      at += part.length;
      this.#filled += part.length;
      if (this.#filled < this.#wanted.length) return;
      const step = this.#steps.next();
      if (step.done) this.#steps = unframing();
      this.#wanted = (step.done ? this.#steps.next().value : step.value) as Uint8Array;
      this.#filled = 0;
      if (step.done) this.deliver(step.value);
    }
  }
}
