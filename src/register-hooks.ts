import { spawnSync } from 'node:child_process';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FbindError } from './diagnostics.js';
import { FORTRAN_FILE } from './options/sources.js';

interface Context {
  parentURL?: string;
}

const BUILDER = fileURLToPath(new URL('./register-build.js', import.meta.url));
const entries = new Map<string, string>();

/** A hook may not wait for a promise, so another process builds. */
function entryOf(file: string): string {
  const { output, error } = spawnSync(process.execPath, [BUILDER, file], {
    encoding: 'utf8',
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  const answer = output?.[3];
  if (!answer) throw new Error(`cannot build ${file}`, { cause: error });
  const { entry, diagnostics } = JSON.parse(answer);
  if (!entry) throw new FbindError(diagnostics);
  return entry;
}

/** Resolves a Fortran file to the index.js of its package. */
export function resolve<Next>(
  specifier: string,
  context: Context,
  next: (specifier: string, context: Context) => Next,
): Next | { url: string; format: 'module'; shortCircuit: true } {
  const isFile = /^(\.\.?\/|file:)/.test(specifier) || isAbsolute(specifier);
  if (!isFile || !FORTRAN_FILE.test(specifier)) return next(specifier, context);
  const file = fileURLToPath(new URL(specifier, context.parentURL ?? 'file:///'));
  const url = entries.get(file) ?? entryOf(file);
  entries.set(file, url);
  return { url, format: 'module', shortCircuit: true };
}
