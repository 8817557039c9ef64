/** As much of WASI (preview 1) as Fortran's runtime and the C library use. */
import { FOLDER_DESCRIPTOR } from '../../../../../src/frame.js';
import { variableIn } from '../../environment.js';
import type { Imports } from '../binary.js';
import type { Heap } from '../heap.js';
import type { Assets } from './assets.js';
import { fileError, type OpenFile, type System } from './system.js';

const ERRORS: Record<string, number> = {
  EACCES: 2,
  EBADF: 8,
  EEXIST: 20,
  EINVAL: 28,
  EIO: 29,
  EISDIR: 31,
  ELOOP: 32,
  EMFILE: 33,
  ENAMETOOLONG: 37,
  ENOENT: 44,
  ENOSPC: 51,
  ENOTDIR: 54,
  EPERM: 63,
  EPIPE: 64,
  EROFS: 69,
  ESPIPE: 70,
};
const FILE_TYPES = { stream: 2, folder: 3, file: 4 };

interface Descriptor {
  file: OpenFile;
  position: number;
  appends?: boolean;
}

export class Wasi {
  readonly #descriptors: (Descriptor | undefined)[];

  constructor(
    private readonly heap: Heap,
    private readonly system: System,
    private readonly assets: Assets,
  ) {
    const stream = (write: OpenFile['write']): Descriptor => ({
      file: { read: (into) => system.stdin(into), write, size: () => undefined, truncate() {}, close() {} },
      position: 0,
    });
    const refuse = (): never => fileError('EBADF');
    this.#descriptors = [
      refuse,
      (bytes: Uint8Array) => system.stdout(bytes),
      (bytes: Uint8Array) => system.stderr(bytes),
      refuse,
    ].map(stream);
  }

  #add(file: OpenFile, appends = false): number {
    let number = FOLDER_DESCRIPTOR + 1;
    while (this.#descriptors[number]) number++;
    this.#descriptors[number] = { file, position: 0, appends };
    return number;
  }

  /** What native/wasm/system.c imports. */
  extensions(): Imports {
    const { heap, system } = this;
    return {
      variable: (name: number, address: number, room: number) => {
        const value = variableIn(system.env, heap.text(name));
        return value === undefined ? 0 : heap.putText(value, address, room);
      },
      folder: (address: number, room: number) => heap.putText(system.files.folder(), address, room),
      scratch: () => {
        let number = 0;
        return -errorOf(() => (number = this.#add(system.files.scratch()))) || number;
      },
    };
  }

  functions(): Imports {
    const { heap, system, assets } = this;
    const find = (number: number): Descriptor => this.#descriptors[number] ?? fileError('EBADF');
    const put = (address: number, value: number): void => heap.fields.setUint32(address >>> 0, value, true);
    const putLong = (address: number, value: number): void =>
      heap.fields.setBigInt64(address >>> 0, BigInt(Math.round(value)), true);
    const putStatus = (address: number, type: number, size = 0): void => {
      heap.range(address, 64).fill(0)[16] = type;
      putLong(address + 32, size);
    };
    const transfer = (number: number, list: number, count: number, done: number, writes: boolean): void => {
      const open = find(number);
      if (writes && open.appends) open.position = open.file.size() ?? 0;
      const start = open.position;
      for (let at = list >>> 2; at < (list >>> 2) + 2 * count; at += 2) {
        const bytes = heap.range(heap.words[at], heap.words[at + 1]);
        if (writes && bytes.length > 0) open.file.write(bytes, open.position);
        const moved = writes || bytes.length === 0 ? bytes.length : open.file.read(bytes, open.position);
        open.position += moved;
        if (moved < bytes.length) break;
      }
      put(done, open.position - start);
    };
    const words = (): Uint8Array[] => system.args.map((word) => new TextEncoder().encode(`${word}\0`));

    const functions: Record<string, (...values: number[]) => unknown> = {
      args_sizes_get(count, bytes) {
        put(count, system.args.length);
        put(
          bytes,
          words().reduce((sum, word) => sum + word.length, 0),
        );
      },
      args_get(list, first) {
        words().reduce((address, word, i) => {
          put(list + 4 * i, address);
          heap.bytes.set(word, address >>> 0);
          return address + word.length;
        }, first);
      },
      // `getenv` asks the host each time.
      environ_sizes_get(count, bytes) {
        put(count, 0);
        put(bytes, 0);
      },
      clock_res_get: (_, result) => putLong(result, 1000),
      clock_time_get: (clock, _, result) => putLong(result, 1e6 * (clock === 0 ? Date.now() : performance.now())),
      random_get(address, count) {
        for (let at = 0; at < count; at += 65536)
          crypto.getRandomValues(heap.range(address + at, Math.min(count - at, 65536)));
      },
      // Only `sleep` uses it. A page may not block, so it spins.
      poll_oneoff(subscription, event, _, count) {
        const end = performance.now() + Number(heap.fields.getBigUint64((subscription >>> 0) + 24, true)) / 1e6;
        while (performance.now() < end);
        heap.range(event, 32).fill(0);
        put(count, 1);
      },
      fd_prestat_get: () => fileError('EBADF'),
      // A standard stream has no right to seek, which makes it a terminal: each record is then written at once.
      fd_fdstat_get(number, result) {
        const isStream = number !== FOLDER_DESCRIPTOR && find(number).file.size() === undefined;
        heap
          .range(result, 24)
          .fill(0)
          .fill(isStream ? 0 : 255, 8)[0] = isStream ? FILE_TYPES.stream : FILE_TYPES.file;
      },
      fd_filestat_get(number, result) {
        const size = find(number).file.size();
        putStatus(result, size === undefined ? FILE_TYPES.stream : FILE_TYPES.file, size);
      },
      fd_filestat_set_size: (number, size) => find(number).file.truncate(Number(size)),
      fd_read: (number, list, count, done) => transfer(number, list, count, done, false),
      fd_write: (number, list, count, done) => transfer(number, list, count, done, true),
      fd_seek(number, offset, whence, result) {
        const open = find(number);
        const position = Number(offset) + [0, open.position, open.file.size() ?? fileError('ESPIPE')][whence];
        open.position = position >= 0 ? position : fileError('EINVAL');
        putLong(result, position);
      },
      fd_tell: (number, result) => putLong(result, find(number).position),
      fd_sync: find,
      fd_close: (number) => {
        const { file } = find(number);
        if (number > FOLDER_DESCRIPTOR) this.#descriptors[number] = undefined;
        file.close();
      },
      path_open: (_folder, _lookup, name, length, flags, rights, _inherited, modes, result) => {
        const [path, asked] = [heap.text(name, length), Number(BigInt(rights) & 0xffn)];
        const [reads, writes] = [(asked & 2) !== 0, (asked & 64) !== 0];
        const how = {
          reads,
          writes,
          creates: (flags & 1) !== 0,
          mustBeNew: (flags & 4) !== 0,
          truncates: (flags & 8) !== 0,
        };
        put(result, this.#add(assets.open(path, how) ?? system.files.open(path, how), (modes & 1) !== 0));
      },
      path_filestat_get(_folder, _lookup, name, length, result) {
        const path = heap.text(name, length) || fileError('ENOENT');
        const found = system.files.stat(path);
        const size = found?.size ?? assets.find(path)?.length ?? fileError('ENOENT');
        putStatus(result, found?.isFolder ? FILE_TYPES.folder : FILE_TYPES.file, size);
      },
      path_unlink_file(_, name, length) {
        const path = heap.text(name, length) || fileError('ENOENT');
        if (!assets.includes(path)) system.files.remove(path);
      },
    };
    return Object.fromEntries(
      Object.entries(functions).map(([name, work]) => [name, (...values: number[]) => errorOf(() => work(...values))]),
    );
  }
}

/** WASI's number for the way that work on a file fails, or 0. */
function errorOf(work: () => unknown): number {
  try {
    work();
    return 0;
  } catch (error) {
    const { code } = Object(error) as { code?: unknown };
    if (typeof code !== 'string') throw error;
    return ERRORS[code] ?? ERRORS.EIO;
  }
}
