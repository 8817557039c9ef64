/** Posts a worker's output. Nothing tells it how much its parent has taken, so it keeps to a pace that any can. */
import type { Stream } from '../transport.js';
import type { LetterToParent } from './letters.js';

/** In each period, this many writes go at once and the rest in batches, up to so many bytes. */
const [PERIOD_MS, PROMPT_WRITES, BATCH_BYTES, PERIOD_BYTES] = [20, 100, 1 << 15, 1 << 19];

export class PacedOutput {
  readonly #batch = new Uint8Array(BATCH_BYTES);
  #held = 0;
  #stream: Stream = 'stdout';
  #period = { start: 0, writes: 0, bytes: 0 };

  constructor(private readonly post: (letter: LetterToParent) => void) {}

  write(stream: Stream, bytes: Uint8Array): void {
    while (this.#period.bytes > PERIOD_BYTES && performance.now() - this.#period.start < PERIOD_MS);
    if (performance.now() - this.#period.start >= PERIOD_MS)
      this.#period = { start: performance.now(), writes: 0, bytes: 0 };
    this.#period.bytes += bytes.length;
    if (stream !== this.#stream || this.#held + bytes.length > BATCH_BYTES) this.flush();
    this.#stream = stream;
    if (bytes.length > BATCH_BYTES) this.post({ stream, output: bytes.slice() });
    else {
      this.#batch.set(bytes, this.#held);
      this.#held += bytes.length;
    }
    if (++this.#period.writes <= PROMPT_WRITES) this.flush();
  }

  flush(): void {
    if (this.#held > 0) this.post({ stream: this.#stream, output: this.#batch.slice(0, this.#held) });
    this.#held = 0;
  }
}
