/** A worker's private folder is in memory, so nothing is left of it however the worker ends. */
import { MemoryFiles, normalPath } from '../../hosts/wasm/system/memory-files.js';
import type { FileSystem, OpenFile, Opening } from '../../hosts/wasm/system/system.js';

export class WorkerFiles implements FileSystem {
  readonly #memory = new MemoryFiles();
  isPrivate = false;

  /** A browser has no `real` files. */
  constructor(private readonly real: FileSystem | undefined) {}

  open(path: string, how: Opening): OpenFile {
    return this.#holderOf(path).open(path, how);
  }

  scratch(): OpenFile {
    return (this.real ?? this.#memory).scratch();
  }

  stat(path: string): ReturnType<FileSystem['stat']> {
    return this.#holderOf(path).stat(path);
  }

  remove(path: string): void {
    this.#holderOf(path).remove(path);
  }

  folder(): string {
    return this.isPrivate ? '.' : (this.real ?? this.#memory).folder();
  }

  read(name: string): Uint8Array {
    const file = this.open(name, { reads: true, writes: false, creates: false, mustBeNew: false, truncates: false });
    try {
      const bytes = new Uint8Array(file.size() ?? 0);
      return bytes.subarray(0, file.read(bytes, 0));
    } finally {
      file.close();
    }
  }

  write(name: string, bytes: Uint8Array): void {
    const file = this.open(name, { reads: false, writes: true, creates: true, mustBeNew: false, truncates: true });
    try {
      file.write(bytes, 0);
    } finally {
      file.close();
    }
  }

  privateFiles(): Record<string, Uint8Array> {
    return Object.fromEntries([...this.#memory.all].map(([name, { bytes }]) => [name, bytes.slice()]));
  }

  #holderOf(path: string): FileSystem {
    const isInside = !/^([\\/]|[a-z]:)/i.test(path) && !`${normalPath(path)}/`.startsWith('../');
    return this.real && !(this.isPrivate && isInside) ? this.real : this.#memory;
  }
}
