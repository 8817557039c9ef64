// The runtime cut into its top-level statements, as scripts/runtime/ leaves it when fbind is built.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FBIND_ROOT } from '../../build/stamps.js';

/** A top-level statement with its comments. */
export interface Part {
  module: number;
  /** Parts of one paragraph have no empty line between them. */
  paragraph: number;
  text: string;
  /** The bindings that it mentions. */
  uses: string[];
  /** Those that it assigns to, which cannot be imported. */
  assigns?: string[];
  /** The key in the package's identity whose value takes the place of `undefined` at the end of the text. */
  given?: string;
}

/** The runtime's JavaScript or its declarations. A number is a place in `modules` or `parts`. */
export interface Catalogue {
  /** `effects` are the statements that declare nothing. They come along with any other part of their module. */
  modules: { title: string; summary: string[]; effects: number[] }[];
  /** In the order in which they run. */
  parts: Part[];
  /** By local name, which is unique among all modules. */
  bindings: Record<string, { parts: number[]; keyword?: 'const' | 'let' }>;
  /** The local name of each export of index.ts. */
  exports: Record<string, string>;
}

type Catalogues = Record<'script' | 'declarations', Catalogue>;

let catalogues: Catalogues | undefined;

export function runtimeCatalogues(): Catalogues {
  catalogues ??= JSON.parse(readFileSync(join(FBIND_ROOT, 'dist/runtime.json'), 'utf8')) as Catalogues;
  return catalogues;
}

export function localName({ exports }: Catalogue, name: string): string {
  if (!Object.hasOwn(exports, name)) throw new Error(`the runtime does not export ${name}`);
  return exports[name] as string;
}

/** The parts that these exports need, in order. */
export function reachedParts(catalogue: Catalogue, names: string[]): Part[] {
  const { modules, parts, bindings } = catalogue;
  const placesOf = (local: string): number[] => bindings[local]?.parts ?? [];
  const reached = new Set(names.flatMap((name) => placesOf(localName(catalogue, name))));
  for (const place of reached) {
    const { module, uses } = parts[place] as Part;
    for (const needed of [...uses.flatMap(placesOf), ...(modules[module]?.effects ?? [])]) reached.add(needed);
  }
  return parts.filter((_, place) => reached.has(place));
}
