import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const FBIND_ROOT = fileURLToPath(new URL('../..', import.meta.url));

const LARGEST_HASHED = 1 << 20;

/** A short hex hash of buffers and of anything that JSON can hold. */
export function hash(...parts: unknown[]): string {
  const digest = createHash('sha256');
  for (const part of parts) {
    const bytes = part instanceof Uint8Array ? part : (JSON.stringify(part) ?? '');
    digest.update(`${bytes.length}:`).update(bytes);
  }
  return digest.digest('hex').slice(0, 16);
}

/** Changes whenever the file does. A large file is taken by its size and times. */
export function stamp(file: string): string {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(file);
    return size > LARGEST_HASHED ? `${size} ${mtimeMs} ${ctimeMs}` : hash(readFileSync(file));
  } catch {
    return 'absent';
  }
}

export function readJson<T>(file: string): T | undefined {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}

export function fbindVersion(): string {
  return readJson<{ version: string }>(join(FBIND_ROOT, 'package.json'))?.version ?? 'unknown';
}

function codeBelow(folder: string): Buffer[] {
  return readdirSync(folder, { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? codeBelow(path) : /\.(wasm|d\.ts)$/.test(path) ? [] : [readFileSync(path)];
    });
}

let ownHash: string | undefined;

/** Tells one build of fbind from another of the same version. */
export function fbindBuild(): string {
  ownHash ??= hash(fbindVersion(), ...['dist', 'templates'].flatMap((folder) => codeBelow(join(FBIND_ROOT, folder))));
  return ownHash;
}
