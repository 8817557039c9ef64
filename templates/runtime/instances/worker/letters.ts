/** What passes between a worker and its parent, beside an instance's own messages. */
import type { Message } from '../protocol.js';
import type { Launch, Stream } from '../transport.js';

export type LetterToWorker =
  { launch: Launch; program: string } | { message: Message } | { input: Uint8Array } | { finish: true };

export type LetterToParent =
  | { message: Message }
  | { stream: Stream; output: Uint8Array }
  | { ending: 'memory' | 'finished'; files: Record<string, Uint8Array> };

/** A view would take all of its buffer along, which may be the module's whole memory. */
export function ownedMessage({ body, buffers }: Message): [Message, ArrayBuffer[]] {
  const owned = buffers.map((bytes) => bytes.slice());
  return [{ body, buffers: owned }, owned.map(({ buffer }) => buffer)];
}
