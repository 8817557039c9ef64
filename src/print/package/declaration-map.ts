// The source map by which "go to definition" leads from index.d.ts to the package's own copy of the Fortran.
import type { PackageFile } from '../../build/recipe.js';
import type { Location } from '../../diagnostics.js';
import { splitLines } from '../../source/lines.js';
import type { GeneratedFile } from '../files.js';

/** Where a name stands in index.d.ts, counted from zero, and where the user declared it. */
export interface Definition {
  line: number;
  column: number;
  location: Location;
}

/** The last line of index.d.ts. */
export const DECLARATION_MAP_COMMENT = '//# sourceMappingURL=index.d.ts.map';

/** A source's number, a line and a column. */
type Target = [number, number, number];

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** Base 64 VLQ: the sign is the lowest bit, and each digit holds five bits and whether more follow. */
function encoded(value: number): string {
  let rest = value < 0 ? (-value << 1) | 1 : value << 1;
  let text = '';
  do {
    text += DIGITS[(rest & 31) | (rest > 31 ? 32 : 0)];
    rest >>>= 5;
  } while (rest > 0);
  return text;
}

/** Where each of the user's lines stands in the copies. A line that was included or expanded twice gives its first. */
function copiedLines(copies: PackageFile[], wanted: Set<string>): Map<string, Target> {
  const targets = new Map<string, Target>();
  copies.forEach(({ path, content }, source) => {
    const text = Buffer.from(content).toString('latin1');
    const places = text.split('\n').flatMap((line, place) => (/^# \d+ "/.test(line) ? [] : place));
    splitLines(text, path).forEach(({ file, line, text }, i) => {
      const key = `${line} ${file}`;
      if (wanted.has(key) && !targets.has(key))
        targets.set(key, [source, places[i] ?? 0, Math.max(0, text.search(/\S/))]);
    });
  });
  return targets;
}

/** `staged` are the files that the compilers read. What is declared in none of them leads to index.d.ts itself. */
export function declarationMap(definitions: Definition[], staged: PackageFile[]): GeneratedFile {
  const copies = staged.filter(({ path }) => path.startsWith('fortran/'));
  const keyOf = ({ location }: Definition): string => `${location.line} ${location.file}`;
  const targets = copiedLines(copies, new Set(definitions.map(keyOf)));
  const lines: string[][] = [];
  let [lastTarget, lastColumn]: [Target, number] = [[0, 0, 0], 0];
  for (const definition of definitions.toSorted((a, b) => a.line - b.line || a.column - b.column)) {
    const { line, column } = definition;
    const target = targets.get(keyOf(definition));
    if (!target) continue;
    if (!lines[line]) lastColumn = 0;
    // TypeScript gives a place that has no segment the next one's source, so one with no source comes just before.
    const gap = column > lastColumn ? [[column - 1 - lastColumn]] : [];
    const own = [gap.length, ...target.map((value, i) => value - (lastTarget[i] ?? 0))];
    lines[line] = [...(lines[line] ?? []), ...[...gap, own].map((segment) => segment.map(encoded).join(''))];
    [lastTarget, lastColumn] = [target, column];
  }
  const mappings = Array.from(lines, (segments = []) => segments.join(',')).join(';');
  const map = { version: 3, file: 'index.d.ts', sources: copies.map(({ path }) => path), names: [], mappings };
  return { path: 'index.d.ts.map', content: `${JSON.stringify(map)}\n` };
}
