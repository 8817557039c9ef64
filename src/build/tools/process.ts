import type { ReportingOptions } from '../../options/types.js';

export interface Outcome {
  ok: boolean;
  stdout: string;
  stderr: string;
}

export interface ProcessOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  encoding?: 'utf8' | 'latin1';
  input?: Buffer;
}

/** On Windows, programs end their lines with a carriage return too. */
function textOf(bytes: Uint8Array | undefined, encoding: BufferEncoding): string {
  return Buffer.from(bytes ?? [])
    .toString(encoding)
    .replaceAll('\r\n', '\n');
}

/** Runs a program without a shell. A failure is an outcome; only an abort rejects. */
export async function execute(
  command: string[],
  { signal, onProgress }: ReportingOptions,
  { cwd, env, encoding = 'utf8', input }: ProcessOptions = {},
): Promise<Outcome> {
  // Loading execa takes longer than a whole rebuild that has nothing to do.
  const { execa } = await import('execa');
  signal?.throwIfAborted();
  onProgress?.({ stage: 'command', command });
  const [program = '', ...args] = command;
  const result = await execa(program, args, {
    cwd,
    // Messages are parsed, so they must be in English.
    env: { LC_ALL: 'C', ...env },
    encoding: 'buffer',
    ...(input ? { input } : { stdin: 'ignore' }),
    // A signal of its own, since one with more than ten listeners draws a warning.
    cancelSignal: signal && AbortSignal.any([signal]),
    reject: false,
    stripFinalNewline: false,
  });
  signal?.throwIfAborted();
  const stderr = textOf(result.stderr, 'utf8');
  return {
    ok: !result.failed,
    stdout: textOf(result.stdout, encoding),
    stderr: result.failed && stderr === '' ? (result.shortMessage ?? '') : stderr,
  };
}
