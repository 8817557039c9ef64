/** What both hosts use of Node, or of a runtime like it. */
import type { Platform } from '../host.js';

/** Node queues what a full pipe will not take, and Fortran's output would overtake that queue. */
export function blockOnFullPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    (stream as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(true);
  }
}

/** For a read or a write that has to block. Node and others make a descriptor non-blocking when they choose. */
export function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as { code?: string };
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Looks from the working folder, as a script there would, and then from the package. */
function importModule(specifier: string): unknown {
  const { createRequire } = process.getBuiltinModule('node:module');
  const fromHere = createRequire(`${process.cwd()}/`);
  try {
    fromHere.resolve(specifier);
  } catch {
    return createRequire(import.meta.url)(specifier);
  }
  return fromHere(specifier);
}

export function nodePlatform(): Platform {
  let threads: { markAsUntransferable(buffer: object): void } | undefined;
  return {
    // Node-API would give all jobs the context of the first, since they share one thread-safe function.
    captureContext() {
      const resource = new (process.getBuiltinModule('node:async_hooks').AsyncResource)('fbind');
      return (work) => resource.runInAsyncScope(work);
    },
    forbidTransfer(buffer) {
      try {
        threads ??= process.getBuiltinModule('node:worker_threads');
        threads.markAsUntransferable(buffer);
      } catch {
        // Runtimes other than Node may lack it.
      }
    },
    utf8Length: (text) => Buffer.byteLength(text),
    log(text, ...values) {
      const { inspect } = process.getBuiltinModule('node:util');
      const shown = values.map((value) => inspect(value, { breakLength: Number.POSITIVE_INFINITY, maxArrayLength: 8 }));
      process.stderr.write(`${[text, ...shown].join(' ')}\n`);
    },
    warn: (error) => process.emitWarning(error instanceof Error ? error : String(error)),
    importModule,
  };
}
