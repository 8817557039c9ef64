/**
 * The package's data files. One stands in for a relative file that is not in the current folder. Fortran seldom says
 * that it will only read, so the first write moves it to a copy there.
 */
import { MemoryFile, normalPath } from './memory-files.js';
import { fileError, type OpenFile, type Opening, type System } from './system.js';

export class Assets {
  #urls = new Map<string, { href: string }>();

  constructor(private readonly system: System) {}

  use(urls: [name: string, url: { href: string }][]): void {
    this.#urls = new Map(urls);
  }

  /** The content of the asset that stands in for a path. */
  find(path: string): Uint8Array | undefined {
    const url = path.startsWith('/') ? undefined : this.#urls.get(normalPath(path));
    return url && !this.system.files.stat(path) ? this.system.fetch(url) : undefined;
  }

  /** Whether a path leads to an asset itself, which is never written or removed. */
  includes(path: string): boolean {
    const url = this.#urls.size > 0 && this.system.files.urlOf?.(path);
    return !!url && [...this.#urls.values()].some(({ href }) => decodeURIComponent(href) === decodeURIComponent(url));
  }

  open(path: string, how: Opening): OpenFile | undefined {
    if ((how.writes || how.truncates) && this.includes(path)) fileError('EACCES');
    const bytes = how.reads && !how.mustBeNew && !how.truncates ? this.find(path) : undefined;
    if (!bytes) return undefined;
    const original = new MemoryFile(bytes);
    let file: OpenFile = original;
    const copy = (): OpenFile => {
      if (file !== original) return file;
      file = this.system.files.open(path, { ...how, creates: true, mustBeNew: true });
      file.write(bytes, 0);
      return file;
    };
    return {
      read: (into, position) => file.read(into, position),
      write: (added, position) => copy().write(added, position),
      size: () => file.size(),
      truncate: (size) => (size === file.size() ? undefined : copy().truncate(size)),
      close: () => file.close(),
    };
  }
}
