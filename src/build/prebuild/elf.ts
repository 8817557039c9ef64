// Reads and edits what a 64-bit, little-endian ELF library asks of the loader.

const SECTION = { dynamic: 6, symbols: 11, versionsNeeded: 0x6ffffffe };
const TAG = { needed: 1, soname: 14, rpath: 15, runpath: 29 };
const STACK_SEGMENT = 0x6474e551;

interface Section {
  type: number;
  offset: number;
  size: number;
  link: number;
  info: number;
}

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

export class Elf {
  readonly #sections: Section[];
  /** Where the names that the loader reads start. */
  readonly #strings: number;

  static fits(bytes: Buffer): boolean {
    return bytes.toString('latin1', 0, 6) === '\x7fELF\x02\x01';
  }

  /** Edits change `bytes` in place. */
  constructor(readonly bytes: Buffer) {
    this.#sections = range(bytes.readUInt16LE(60)).map((index) => {
      const at = this.#word(40) + 64 * index;
      const [type = 0, link = 0, info = 0] = [4, 40, 44].map((field) => bytes.readUInt32LE(at + field));
      return { type, link, info, offset: this.#word(at + 24), size: this.#word(at + 32) };
    });
    this.#strings = this.#sections[this.#section(SECTION.dynamic).link]?.offset ?? 0;
  }

  get needed(): string[] {
    return this.#names(TAG.needed).map((at) => this.#text(at));
  }

  get searchPath(): string[] {
    return this.#names(TAG.rpath, TAG.runpath).flatMap((at) => this.#text(at).split(':'));
  }

  /** The symbol versions that it needs, such as `GLIBC_2.17`. */
  get versions(): string[] {
    const { bytes } = this;
    const { offset, info } = this.#section(SECTION.versionsNeeded);
    const found: string[] = [];
    for (let file = offset, left = info; left > 0; left--, file += bytes.readUInt32LE(file + 12)) {
      let version = file + bytes.readUInt32LE(file + 8);
      for (let count = bytes.readUInt16LE(file + 2); count > 0; count--) {
        found.push(this.#text(this.#strings + bytes.readUInt32LE(version + 8)));
        version += bytes.readUInt32LE(version + 12);
      }
    }
    return found;
  }

  get hasExecutableStack(): boolean {
    const segments = range(this.bytes.readUInt16LE(56)).map((index) => this.#word(32) + 56 * index);
    return segments.some((at) => this.bytes.readUInt32LE(at) === STACK_SEGMENT && this.bytes.readUInt32LE(at + 4) & 1);
  }

  /** Renames itself and the libraries that it needs. Each new name is as long as the old. */
  rename(names: Map<string, string>): void {
    for (const at of this.#names(TAG.needed, TAG.soname)) this.bytes.write(names.get(this.#text(at)) ?? '', at);
  }

  /** Leaves its own folder and these in its search path, and no others in its bytes. */
  keepInSearchPath(isKept: (folder: string) => boolean): void {
    const { offset, size } = this.#section(SECTION.symbols);
    const symbols = range(size / 24).map((index) => this.#strings + this.bytes.readUInt32LE(offset + 24 * index));
    for (const at of this.#names(TAG.rpath, TAG.runpath)) {
      const path = this.#text(at);
      const end = at + Buffer.byteLength(path);
      // The linker stores a name that ends another only once.
      const free = Math.min(end, ...[...symbols, ...this.#names(TAG.needed)].filter((name) => name > at && name < end));
      const kept = [...new Set(['$ORIGIN', ...path.split(':').filter(isKept)])].join(':');
      if (at + Buffer.byteLength(kept) < free) this.bytes.fill(0, at, free).write(kept, at);
    }
  }

  #word(at: number): number {
    return Number(this.bytes.readBigUInt64LE(at));
  }

  #text(at: number): string {
    return this.bytes.toString('utf8', at, this.bytes.indexOf(0, at));
  }

  #section(type: number): Section {
    return this.#sections.find((section) => section.type === type) ?? { type, offset: 0, size: 0, link: 0, info: 0 };
  }

  /** Where the text of each dynamic entry with one of these tags lies. */
  #names(...tags: number[]): number[] {
    const { offset, size } = this.#section(SECTION.dynamic);
    return range(size / 16)
      .map((index) => offset + 16 * index)
      .filter((at) => tags.includes(this.#word(at)))
      .map((at) => this.#strings + this.#word(at + 8));
  }
}
