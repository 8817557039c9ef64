import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const FBIND_ROOT = fileURLToPath(new URL('../..', import.meta.url));

const LARGEST_HASHED = 1 << 20;

/** A short hex hash of buffers and of anything that JSON can hold. */
export function hash(...parts: unknown[]): string {
  // An import would cost each command 4 ms, and only builds need it.
  const digest = process.getBuiltinModule('node:crypto').createHash('sha256');
  for (const part of parts) {
    const bytes = part instanceof Uint8Array ? part : (JSON.stringify(part) ?? '');
    digest.update(`${bytes.length}:`).update(bytes);
  }
  return digest.digest('hex').slice(0, 16);
}

export function sizeAndTimes(file: string): string {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(file);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'absent';
  }
}

/** Changes whenever the file does. A large file is taken by its size and times. */
export function stamp(file: string): string {
  try {
    return statSync(file).size > LARGEST_HASHED ? sizeAndTimes(file) : hash(readFileSync(file));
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

function filesBelow(folder: string): string[] {
  return readdirSync(join(FBIND_ROOT, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .sort();
}

/** Changes when fbind is installed or built again, and costs next to nothing. */
export function fbindInstallation(): string {
  // Every build writes the command again, and other files only if they change.
  const files = [join(FBIND_ROOT, 'dist/command/run.js'), ...filesBelow('templates/native')];
  return hash(files.map((file) => statSync(file).ctimeMs));
}

/** Tells one build of fbind from another of the same version, and is the same on every machine. */
export function fbindBuild(): string {
  const code = filesBelow('dist').filter((file) => /\.js(on)?$/.test(file));
  return hash(fbindVersion(), ...code.map((file) => readFileSync(file)));
}
