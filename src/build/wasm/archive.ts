// The functions that an archive of WebAssembly objects defines, as WebAssembly's "tool conventions" lay them out.
import { readFileSync } from 'node:fs';
import type { Signature } from './ir/signature.js';

const VALUE_TYPES: Record<number, string> = { 127: 'i32', 126: 'i64', 125: 'float', 124: 'double', 123: '<4 x i32>' };
const SECTION = { custom: 0, type: 1, import: 2, function: 3 };
const SYMBOL = { function: 0, data: 1, section: 3 };
const FLAG = { local: 2, undefined: 0x10, explicitName: 0x40 };
const SYMBOL_TABLE = 8;

class Reader {
  #at = 0;
  constructor(private readonly bytes: Buffer) {}

  /** In LEB128. */
  number(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.bytes.readUInt8(this.#at++);
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  #sized(): Buffer {
    const size = this.number();
    this.#at += size;
    return this.bytes.subarray(this.#at - size, this.#at);
  }

  name(): string {
    return this.#sized().toString('latin1');
  }

  list<T>(item: () => T): T[] {
    return Array.from({ length: this.number() }, item);
  }

  *sections(): Generator<[id: number, content: Reader]> {
    while (this.#at < this.bytes.length) yield [this.number(), new Reader(this.#sized())];
  }
}

function readType(reader: Reader): Signature {
  reader.number();
  const values = (): string[] => reader.list(() => VALUE_TYPES[reader.number()] ?? '');
  return { parameters: values().map((type) => ({ type })), result: values()[0] ?? 'void' };
}

/** Whether the import is a function. Tables, memories, globals and tags are skipped. */
function readImport(reader: Reader): boolean {
  reader.name();
  reader.name();
  const kind = reader.number();
  if (kind === 1) reader.number();
  const first = reader.number();
  if (kind !== 0) reader.number();
  if ((kind === 1 || kind === 2) && first & 1) reader.number();
  return kind === 0;
}

/** The name and the index of a function that other objects can call. */
function readSymbol(reader: Reader): [string, number] | undefined {
  const [kind, flags] = [reader.number(), reader.number()];
  const isDefined = !(flags & FLAG.undefined);
  if (kind === SYMBOL.data) {
    reader.name();
    for (let field = 0; isDefined && field < 3; field++) reader.number();
    return undefined;
  }
  const index = reader.number();
  const name = kind !== SYMBOL.section && (isDefined || flags & FLAG.explicitName) ? reader.name() : '';
  return kind === SYMBOL.function && isDefined && !(flags & FLAG.local) ? [name, index] : undefined;
}

function* objectFunctions(object: Buffer): Generator<[string, Signature]> {
  let [types, functions, imported]: [Signature[], number[], number] = [[], [], 0];
  for (const [id, reader] of new Reader(object.subarray(8)).sections()) {
    if (id === SECTION.type) types = reader.list(() => readType(reader));
    else if (id === SECTION.import) imported = reader.list(() => readImport(reader)).filter(Boolean).length;
    else if (id === SECTION.function) functions = reader.list(() => reader.number());
    if (id !== SECTION.custom || reader.name() !== 'linking') continue;
    reader.number();
    for (const [subsection, table] of reader.sections()) {
      for (const symbol of subsection === SYMBOL_TABLE ? table.list(() => readSymbol(table)) : []) {
        const type = symbol && types[functions[symbol[1] - imported] ?? -1];
        if (type) yield [symbol[0], type];
      }
    }
  }
}

const isObject = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === '\0asm';

/** The WebAssembly objects of an archive, or the one that a file is. */
export function objectsIn(file: string): Buffer[] {
  const bytes = readFileSync(file);
  if (bytes.toString('latin1', 0, 8) !== '!<arch>\n') return isObject(bytes) ? [bytes] : [];
  const members: Buffer[] = [];
  for (let at = 8; at + 60 <= bytes.length; ) {
    const size = Number(bytes.toString('latin1', at + 48, at + 58));
    members.push(bytes.subarray(at + 60, at + 60 + size));
    at += 60 + size + (size % 2);
  }
  return members.filter(isObject);
}

/** As in a link, the first definition counts. */
export function libraryFunctions(files: string[]): Map<string, Signature> {
  return new Map(
    files
      .flatMap(objectsIn)
      .flatMap((object) => [...objectFunctions(object)])
      .reverse(),
  );
}

/** An archive with no index, which wasm-ld does not need. */
export function archiveOf(objects: Map<string, Buffer>): Buffer {
  const members = Array.from(objects, ([name, content]) => {
    const fields = [`${name.slice(0, 15)}/`.padEnd(16), '0'.padEnd(12), '0'.padEnd(6), '0'.padEnd(6), '644'.padEnd(8)];
    const header = `${fields.join('')}${String(content.length).padEnd(10)}\`\n`;
    return [Buffer.from(header), content, Buffer.from('\n'.repeat(content.length % 2))];
  });
  return Buffer.concat([Buffer.from('!<arch>\n'), ...members.flat()]);
}
