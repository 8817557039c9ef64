import type { Platform } from '../../../host.js';

/** An open file. A stream has no `size`, and ignores positions. A failure is an error with a `code`, as Node's are. */
export interface OpenFile {
  read(into: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): void;
  size(): number | undefined;
  truncate(size: number): void;
  close(): void;
}

export interface Opening {
  reads: boolean;
  writes: boolean;
  creates: boolean;
  mustBeNew: boolean;
  truncates: boolean;
}

export interface FileSystem {
  open(path: string, how: Opening): OpenFile;
  /** A file with no name. */
  scratch(): OpenFile;
  /** Nothing if there is no such file. */
  stat(path: string): { size: number; isFolder: boolean } | undefined;
  remove(path: string): void;
  folder(): string;
  /** Only files that the package's own may be among have one. */
  urlOf?(path: string): string;
}

/** What the module has in place of an operating system. */
export interface System {
  /** Compiled already. */
  module?: object;
  /** The program's name comes first. */
  args: string[];
  env: Record<string, string | undefined>;
  files: FileSystem;
  /** Gives how many bytes it has read, which is 0 at the end. */
  stdin(into: Uint8Array): number;
  /** The bytes are only lent. */
  stdout(bytes: Uint8Array): void;
  stderr(bytes: Uint8Array): void;
  /** Fortran is about to pass the limit of `limitMemory`. If this returns, the allocation fails. */
  exceedMemory(): void;

  /** Reads a file of the package, at once. */
  fetch(url: { href: string }): Uint8Array;
  /** Runs work in a later turn of the event loop. */
  later(work: () => void): void;
  atExit(work: () => void): void;
  /** Lets the collector have what `WeakRef`s were made of or gave in this turn, where that can be done. */
  releaseWeakTargets(): void;
  /** A page cannot ask for a collection. */
  collectGarbage?(): void;
  platform: Platform;
}

export function fileError(code: string): never {
  throw Object.assign(new Error(code), { code });
}
