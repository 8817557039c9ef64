import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

export function hasContent(file: string, content: string | Buffer): boolean {
  try {
    return readFileSync(file).equals(typeof content === 'string' ? Buffer.from(content) : content);
  } catch {
    return false;
  }
}

/** Leaves the file's time alone when it already holds this, so that build tools have nothing to do. */
export function writeIfChanged(file: string, content: string | Buffer): void {
  if (hasContent(file, content)) return;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

/** No reader ever sees the file half written. */
export function writeAtomically(file: string, content: string | Buffer): void {
  const draft = join(dirname(file), `.${basename(file)}.${process.pid}-${Math.random().toString(36).slice(2)}`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(draft, content);
  renameSync(draft, file);
}
