// A folder or a wildcard also brings in files that are not meant to be compiled on their own.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Settings } from './settings.js';
import { C_FILE, SIGNATURE_FILE } from './sources.js';

const INCLUDE = /^[ \t]*(?:#:?[ \t]*)?include[ \t]*['"]([^'"\n]+)['"]/gim;
const C_PROGRAM = /^(?:int|void)\s+main\s*\(/m;

const MODULE_EDGE = /^[ \t]*(end[ \t]*module\b.*|module[ \t]+\w+[ \t\r]*(?:!.*)?)$/gim;

export interface Selection {
  files: string[];
  /** The files that others include. */
  fragments: string[];
}

/** Modules do not nest, so a file that has one and is included in another is written for both uses. */
function alsoStandsAlone(file: string, beforeInclude: string): boolean {
  const isInModule = /^\s*module/i.test(beforeInclude.match(MODULE_EDGE)?.at(-1) ?? '');
  return isInModule && readFileSync(file, 'utf8').match(MODULE_EDGE) !== null;
}

/** Leaves out the files that another includes, and C programs that were only found in a folder. */
export function selectFiles({ files, sources = [], includeDirs }: Settings): Selection {
  const given = new Set(files.map((file) => resolve(file)));
  const included = new Set<string>();
  const programs = new Set<string>();
  for (const file of files.filter((name) => !SIGNATURE_FILE.test(name))) {
    const text = readFileSync(file, 'utf8');
    if (C_FILE.test(file) && !sources.includes(file) && C_PROGRAM.test(text)) {
      programs.add(file);
      continue;
    }
    for (const { 1: name = '', index } of text.matchAll(INCLUDE)) {
      const places = [dirname(file), ...includeDirs].map((folder) => resolve(folder, name));
      const found = places.find((place) => given.has(place));
      if (found && found !== resolve(file) && !alsoStandsAlone(found, text.slice(0, index))) included.add(found);
    }
  }
  const kept = files.filter((file) => !programs.has(file) && !included.has(resolve(file)));
  // Files that all include each other are a mistake, which reading them reports.
  if (kept.length === 0) return { files, fragments: [] };
  return { files: kept, fragments: files.filter((file) => included.has(resolve(file))) };
}
