// Looks beside the sources for those that were not named, in order to suggest them.
import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Diagnostic } from '../../diagnostics.js';
import { FORTRAN_FILE, isGeneratedPackage } from '../../options/sources.js';
import type { SourceChoice } from '../choice/choice.js';

const MOST_LOOKED_AT = 3000;
/** With more, their folder is suggested instead. */
const MOST_NAMED = 3;

function entriesOf(folder: string): { files: string[]; folders: string[] } {
  try {
    const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
    const paths = (wanted: typeof entries): string[] => wanted.map(({ name }) => join(folder, name));
    return {
      files: paths(entries.filter((entry) => entry.isFile() && FORTRAN_FILE.test(entry.name))),
      folders: paths(entries.filter((entry) => entry.isDirectory())).filter((path) => !isGeneratedPackage(path)),
    };
  } catch {
    return { files: [], folders: [] };
  }
}

/** For each of these procedures and modules, the file or folder near the sources that defines it. */
function definedNearby(names: string[], { settings, standings }: SourceChoice): Map<string, string> {
  const given = new Set([...settings.files, ...settings.excluded].map((file) => resolve(file)));
  const own = settings.files.filter((file) => !standings.wasFound(file)).map((file) => dirname(file));
  // The siblings of a folder are parts of the same library; those of the current folder are anybody's.
  const parents = [...settings.folders, ...own].filter((folder) => resolve(folder) !== resolve(settings.cwd ?? '.'));
  const siblings = [...new Set(parents)].flatMap((folder) => entriesOf(join(folder, '..')).folders);
  const candidates = [...new Set([...own, ...siblings])]
    .flatMap((folder) => entriesOf(folder).files)
    .filter((file) => !given.has(resolve(file)))
    .slice(0, MOST_LOOKED_AT);

  const places = new Map<string, string>();
  for (const file of candidates) {
    const { modules, procedures, hasProgram } = standings.outline(file);
    const defined = hasProgram ? [] : modules.length > 0 ? modules : procedures;
    for (const name of defined) if (names.includes(name) && !places.has(name)) places.set(name, file);
  }
  const files = [...new Set(places.values())];
  const widest = (file: string): string =>
    files.filter((other) => dirname(other) === dirname(file)).length > MOST_NAMED ? dirname(file) : file;
  return new Map([...places].map(([name, file]) => [name, widest(file)]));
}

/** Makes the errors about what is missing point to where it is. */
export function withNearbySources(errors: Diagnostic[], choice: SourceChoice): Diagnostic[] {
  const names = errors.flatMap(({ missing }) => missing ?? []);
  const places = names.length > 0 ? definedNearby(names, choice) : new Map<string, string>();
  return errors.map((error) => {
    const disputed = choice.disputed.get(error.missing ?? '');
    if (disputed) return disputed;
    const gone = choice.leftOut.find((file) => choice.standings.outline(file).procedures.includes(error.missing ?? ''));
    if (gone) return { ...error, hint: `it is in ${gone}, which is left out` };
    const place = places.get(error.missing ?? '');
    return place ? { ...error, hint: `it is in ${place}: add that to the sources`, next: { sources: [place] } } : error;
  });
}
