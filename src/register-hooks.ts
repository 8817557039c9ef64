import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { FbindError } from './diagnostics.js';
import { FORTRAN_FILE } from './options/sources.js';

interface Resolved {
  url: string;
  format?: string | null;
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

function redirected(resolved: Resolved): Resolved {
  if (!resolved.url.startsWith('file:')) return resolved;
  const file = fileURLToPath(resolved.url);
  if (!FORTRAN_FILE.test(file)) return resolved;
  const url = entries.get(file) ?? entryOf(file);
  entries.set(file, url);
  return { url, format: 'module' };
}

/** Leads what Node resolves to a Fortran file on to the index.js of its package. Older Nodes answer with a promise. */
export function resolve<Context>(
  specifier: string,
  context: Context,
  next: (specifier: string, context: Context) => Resolved | Promise<Resolved>,
): Resolved | Promise<Resolved> {
  const resolved = next(specifier, context);
  return resolved instanceof Promise ? resolved.then(redirected) : redirected(resolved);
}
