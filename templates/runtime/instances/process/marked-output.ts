/** A child's output has a pipe of its own, so a marker there tells which of it came before a message. */

export class MarkedOutput {
  /** How many markers have come; at the end, as many as anyone could wait for. */
  marks = 0;
  /** The end of the last chunk, where that may start a marker. */
  #held: Buffer = Buffer.alloc(0);

  constructor(
    private readonly marker: Buffer,
    private readonly deliver: (bytes: Uint8Array) => void,
  ) {}

  take(chunk: Buffer): void {
    const { marker } = this;
    let rest = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    for (let at = rest.indexOf(marker); at >= 0; at = rest.indexOf(marker)) {
      if (at > 0) this.deliver(rest.subarray(0, at));
      rest = rest.subarray(at + marker.length);
      this.marks++;
    }
    let kept = Math.min(rest.length, marker.length - 1);
    while (kept > 0 && !rest.subarray(-kept).equals(marker.subarray(0, kept))) kept--;
    this.#held = rest.subarray(rest.length - kept);
    if (rest.length > kept) this.deliver(rest.subarray(0, rest.length - kept));
  }

  end(): void {
    if (this.#held.length > 0) this.deliver(this.#held);
    this.#held = Buffer.alloc(0);
    this.marks = Number.POSITIVE_INFINITY;
  }
}
