// An include file that is missed often lies in another folder of the library.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, normalize, sep } from 'node:path';
import type { Diagnostic } from '../../diagnostics.js';
import { sourcesBelow } from '../../options/sources.js';
import type { SourceChoice } from '../choice/choice.js';

const USUAL_FOLDERS = ['include', 'inc', '../include', '../inc'];

/** The name of the include file whose absence this error reports. */
export function missedInclude(
  { location, message }: Diagnostic,
  source: string,
  choice: SourceChoice,
): string | undefined {
  const includers = [source, ...(location && existsSync(location.file) ? [location.file] : [])];
  const folders = [...includers.map((file) => dirname(file)), ...choice.settings.includeDirs];
  const words = message.split(/[\s'"]+|:(?= )/);
  const name = includers
    .flatMap((file) => choice.standings.outline(file).includes)
    .find(
      (each) =>
        (words.includes(each) || message.includes(`'${each}'`)) &&
        !folders.some((folder) => existsSync(join(folder, each))),
    );
  if (name) choice.missed.push(...folders.map((folder) => join(folder, name)));
  return name;
}

/** Adds the folder that has the file, where there is no doubt which is meant. */
export function findInclude(name: string, source: string, choice: SourceChoice): boolean {
  const { settings, notes } = choice;
  const usual = [dirname(source), ...settings.folders].flatMap((start) =>
    USUAL_FOLDERS.map((folder) => join(start, folder)),
  );
  const ending = sep + normalize(name);
  const [first, ...others] = [...settings.folders, ...usual]
    .filter((folder) => statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    .flatMap((folder) => sourcesBelow(folder, (each) => each === basename(name)))
    .filter((file) => file.endsWith(ending));
  if (!first || others.some((other) => !readFileSync(other).equals(readFileSync(first)))) return false;
  const folder = first.slice(0, -ending.length);
  if (settings.includeDirs.includes(folder)) return false;
  settings.includeDirs = [...settings.includeDirs, folder];
  notes.push({ severity: 'note', message: `${name} is taken from ${folder}, as with -I` });
  return true;
}
