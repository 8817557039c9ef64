/** Takes an instance's output where its options say. */
import type { Stream, Transport } from '../transport.js';
import type { Output } from './settings.js';

export class OutputRouter {
  #routes: Partial<Record<Stream, Output | undefined>> = {};
  /** A character may be split between two chunks. */
  readonly #decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };

  constructor(
    private readonly transport: Transport,
    /** Gets what one of the caller's functions threw. */
    private readonly onError: (error: unknown) => void,
  ) {}

  route(routes: Partial<Record<Stream, Output | undefined>>): void {
    this.end();
    this.#routes = routes;
  }

  write(stream: Stream, bytes: Uint8Array): void {
    const route = this.#routes[stream] ?? 'inherit';
    if (route === 'inherit') this.transport.write(stream, bytes);
    else if (route !== 'ignore') this.#give(stream, this.#decoders[stream].decode(bytes, { stream: true }));
  }

  end(): void {
    for (const stream of ['stdout', 'stderr'] as const) this.#give(stream, this.#decoders[stream].decode());
  }

  #give(stream: Stream, text: string): void {
    const route = this.#routes[stream];
    try {
      if (text !== '' && typeof route === 'function') route(text);
    } catch (error) {
      this.#routes = { ...this.#routes, [stream]: 'ignore' };
      this.onError(error);
    }
  }
}
