// Finds the names that several files define.
import { dirname, resolve, sep } from 'node:path';
import type { ProgramUnit } from '../../analyse.js';
import type { Diagnostic } from '../../diagnostics.js';
import { isWithin } from '../../options/sources.js';
import type { SourceChoice } from './choice.js';

export interface Clash {
  name: string;
  units: ProgramUnit[];
}

export const isModule = ({ kind }: ProgramUnit): boolean => kind === 'module' || kind === 'submodule';
export const placeOf = ({ location }: ProgramUnit): string => `${location.file}:${location.line}`;

/** How many folders, and at last the file, two paths have in common. */
export function nearness(a: string, b: string): number {
  const [first = [], second = []] = [a, b].map((file) => resolve(file).split(sep));
  const apart = first.findIndex((step, i) => step !== second[i]);
  return apart < 0 ? first.length : apart;
}

/** Where lines break does not count, and blanks and case only in strings. */
function essence(unit: ProgramUnit): string {
  const joined = unit.text().replace(/^ {5}[^\w\s]|^ {5}[1-9](?!\d)/gm, '');
  return joined.replace(
    /('[^'\n]*'|"[^"\n]*")|[^'"]+/g,
    (all, quoted) => quoted ?? all.replace(/[\s&]/g, '').toLowerCase(),
  );
}

export function isCopy(a: ProgramUnit, b: ProgramUnit): boolean {
  return essence(a) === essence(b);
}

export function clashesOf(units: ProgramUnit[], replaced: string[]): Clash[] {
  const claims = new Map<string, Clash>();
  for (const unit of units.filter(({ kind }) => kind !== 'program')) {
    for (const name of unit.names.filter((each) => each !== '' && !replaced.includes(each))) {
      const key = `${isModule(unit)} ${name}`;
      claims.set(key, { name, units: [...(claims.get(key)?.units ?? []), unit] });
    }
  }
  // Twice in one file is a mistake, which reading reports.
  const isAcrossFiles = ({ units }: Clash): boolean => new Set(units.map(({ file }) => file)).size === units.length;
  return [...claims.values()].filter((clash) => clash.units.length > 1 && isAcrossFiles(clash));
}

const depth = ({ file }: ProgramUnit): number => resolve(file).split(sep).length;

/** The folders that have other versions of names in a folder that is both larger and nearer the top. */
export function sideProjectsIn(clashes: Clash[], all: ProgramUnit[], { standings }: SourceChoice): string[] {
  const isFound = ({ file }: ProgramUnit): boolean => standings.of(file) === 'found';
  const sizes = new Map<string, number>();
  for (const { file } of all.filter(isFound)) sizes.set(dirname(file), (sizes.get(dirname(file)) ?? 0) + 1);
  const size = ({ file }: ProgramUnit): number => sizes.get(dirname(file)) ?? 0;
  return clashes.flatMap(({ units }) => {
    const versions = units.filter(isFound);
    const isOutranked = (unit: ProgramUnit): boolean =>
      versions.some((other) => depth(other) < depth(unit) && size(other) > size(unit) && !isCopy(unit, other));
    return versions.filter(isOutranked).map(({ file }) => dirname(file));
  });
}

/** The errors for versions of equal standing. Their command keeps the one nearest the top. */
export function clashErrors(clashes: Clash[], all: ProgramUnit[], choice: SourceChoice): Diagnostic[] {
  const clashing = new Set(clashes.flatMap(({ units }) => units));
  const excluded = new Set<string>();
  const errors = clashes.map(({ name, units }): Diagnostic => {
    const ranked = units.toSorted(
      (a, b) => Number(excluded.has(a.file)) - Number(excluded.has(b.file)) || depth(a) - depth(b),
    );
    const [kept, ...others] = ranked as [ProgramUnit, ...ProgramUnit[]];
    for (const { file } of others) {
      // A folder that mostly repeats others is a version of its own, and goes whole.
      const inFolder = all.filter((unit) => isWithin(dirname(file), unit.file));
      const isVersion =
        !inFolder.includes(kept) && inFolder.filter((unit) => clashing.has(unit)).length * 2 > inFolder.length;
      for (const each of isVersion ? inFolder : [{ file }]) excluded.add(each.file);
    }
    const hint = `it is also at ${placeOf(kept)}; --exclude leaves a file out`;
    return { severity: 'error', message: `'${name}' is defined twice`, location: others[0]?.location, hint };
  });
  const next = { add: choice.exclusions([...excluded]) };
  return errors.map((error) => ({ ...error, next }));
}
