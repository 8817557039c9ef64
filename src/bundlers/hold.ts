// Packages' files lie in one folder at the top of the output. A chunk finds it by a path that is filled in at the end.
import { type Cargo, cargoOf } from './generated-package.js';
import type { Script } from './plugin.js';

export const carriedPath = (cargo: Cargo, path: string): string => `fbind/${cargo.name}/${path}`;

/** It is right as it stands for a chunk at the top, and has room for the way up from a deeper one. */
const TO_TOP = './'.repeat(12);
const LITERAL = /(["'`])((?:\.\.?\/)+)(fbind\/(\w+-[0-9a-f]{16})\/[\w.-]+)\1/g;

export class Hold {
  readonly #cargoes = new Map<string, Cargo>();

  /** Gives an expression for the script's URL. `chunkUrl` is one for that of the chunk in which it comes to stand. */
  add({ folder, name, platform }: Script, chunkUrl: string): string {
    const cargo = cargoOf(folder, platform);
    this.#cargoes.set(cargo.name, cargo);
    return `new URL(${JSON.stringify(TO_TOP + carriedPath(cargo, name))}, ${chunkUrl}).href`;
  }

  /** The code for a chunk at that path in the output. Blanks keep the columns where its source map has them. */
  placed(code: string, chunkPath: string): string {
    const up = '../'.repeat(chunkPath.split(/[\\/]/).length - 1) || './';
    return code.replace(LITERAL, (literal, quote, way, path) =>
      way === TO_TOP ? (quote + up + path + quote).padEnd(literal.length) : literal,
    );
  }

  /** What these chunks look for, by paths from the top of the output. */
  filesFor(chunks: string[]): Cargo['files'] {
    const names = new Set(chunks.flatMap((code) => Array.from(code.matchAll(LITERAL), (match) => match[4] ?? '')));
    return [...names]
      .flatMap((name) => this.#cargoes.get(name) ?? [])
      .flatMap((cargo) => cargo.files.map(({ path, content }) => ({ path: carriedPath(cargo, path), content })));
  }
}
