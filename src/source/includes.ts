import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { type Diagnostic, fail } from '../diagnostics.js';
import { LIMITS } from './limits.js';
import { decode, type Line, readText, splitLines, startOf } from './lines.js';

export interface IncludeSearch {
  includeDirs: string[];
  systemIncludeDirs(): Promise<string[]>;
  /** Gains every file that is read. */
  inputs: Set<string>;
}

const INCLUDE = /^[ \t]*i *n *c *l *u *d *e[ \t]*(?:'([^']+)'|"([^"]+)")(?:[ \t]*(?:!.*)?$| {8})/i;

function findIn(folders: string[], name: string): string | undefined {
  const places = isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name));
  return places.find((place) => {
    try {
      return statSync(place).isFile();
    } catch {
      return false;
    }
  });
}

/** Code from VMS or Windows names its includes in any case. A name that fits two files is not guessed at. */
function findInAnyCase(folders: string[], name: string): string | undefined {
  for (const place of isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name))) {
    const wanted = basename(place).toLowerCase();
    try {
      const [only, other] = readdirSync(dirname(place)).filter((file) => file.toLowerCase() === wanted);
      if (only) return other ? undefined : findIn([dirname(place)], only);
    } catch {
      // There is no such folder.
    }
  }
  return undefined;
}

/** Puts the lines of each included file in the place of its `include` line. */
export async function expandIncludes(
  lines: Line[],
  file: string,
  search: IncludeSearch,
  onMissing?: (warning: Diagnostic) => void,
): Promise<Line[]> {
  const output: Line[] = [];
  let count = 0;
  const expand = async (part: Line[], chain: string[], inSystem: boolean): Promise<void> => {
    for (const line of part) {
      const match = INCLUDE.exec(line.text);
      if (!match) {
        output.push(inSystem ? { ...line, reader: 'parser' } : line);
        continue;
      }
      const [name, location] = [decode(match[1] ?? match[2] ?? ''), startOf(line)];
      const folders = [dirname(file), dirname(line.file), ...search.includeDirs];
      const exact = findIn(folders, name);
      const ofSystem = exact ? undefined : findIn(await search.systemIncludeDirs(), name);
      const own = ofSystem ? undefined : (exact ?? findInAnyCase(folders, name));
      const found = own ?? ofSystem;
      if (!found) {
        const [message, hint] = [
          `cannot find the included file '${name}'`,
          /^mpif/i.test(name) ? 'compile with --f90exec=mpif90' : 'name its folder with -I',
        ];
        if (!onMissing) fail(message, { location, hint });
        onMissing({ severity: 'warning', message, location, hint });
        continue;
      }
      if (chain.includes(resolve(found))) fail(`'${name}' includes itself`, { location });
      if (chain.length > LIMITS.includeDepth) {
        fail(`includes are nested more than ${LIMITS.includeDepth} deep`, { location });
      }
      if (++count > LIMITS.includes || output.length > LIMITS.lines) {
        fail(`'${file}' has more than ${LIMITS.includes} includes or ${LIMITS.lines} lines`, { location });
      }
      search.inputs.add(found);
      if (!own && !inSystem) output.push({ ...line, reader: 'compiler' });
      await expand(splitLines(readText(found, location), found), [...chain, resolve(found)], inSystem || !own);
    }
  };
  await expand(lines, [resolve(file)], false);
  return output;
}
