/** Files that live in memory. There are no folders to make: any path may name a file. */
import { type FileSystem, fileError, type OpenFile, type Opening } from './system.js';

/** With no dots and no leading slash. A path that leaves the root keeps its `..`. */
export function normalPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return parts.join('/');
}

export class MemoryFile implements OpenFile {
  #room: Uint8Array;
  bytes: Uint8Array;

  constructor(bytes: Uint8Array = new Uint8Array(0)) {
    this.#room = this.bytes = bytes;
  }

  read(into: Uint8Array, position: number): number {
    const part = this.bytes.subarray(position, position + into.length);
    into.set(part);
    return part.length;
  }

  write(bytes: Uint8Array, position: number): void {
    if (position + bytes.length > this.bytes.length) this.truncate(position + bytes.length);
    this.bytes.set(bytes, position);
  }

  size(): number {
    return this.bytes.length;
  }

  truncate(size: number): void {
    if (size > this.#room.length) {
      this.#room = new Uint8Array(Math.max(size, 2 * this.#room.length));
      this.#room.set(this.bytes);
    }
    this.bytes = this.#room.fill(0, this.bytes.length, size).subarray(0, size);
  }

  close(): void {}
}

export class MemoryFiles implements FileSystem {
  /** By their `normalPath`. */
  readonly all: Map<string, MemoryFile> = new Map();

  open(path: string, { creates, mustBeNew, truncates }: Opening): OpenFile {
    const name = normalPath(path);
    const found = this.all.get(name);
    if (found ? mustBeNew : !creates) fileError(found ? 'EEXIST' : 'ENOENT');
    if (!found && this.stat(name)) fileError('EISDIR');
    const file = found ?? new MemoryFile();
    this.all.set(name, file);
    if (truncates) file.truncate(0);
    return file;
  }

  scratch(): OpenFile {
    return new MemoryFile();
  }

  stat(path: string): { size: number; isFolder: boolean } | undefined {
    const name = normalPath(path);
    const file = this.all.get(name);
    const isFolder = !file && (name === '' || [...this.all.keys()].some((each) => each.startsWith(`${name}/`)));
    return file || isFolder ? { size: file?.size() ?? 0, isFolder } : undefined;
  }

  remove(path: string): void {
    if (!this.all.delete(normalPath(path))) fileError('ENOENT');
  }

  folder(): string {
    return '/';
  }
}
