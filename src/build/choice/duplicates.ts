// Settles the names that several files define: demo programs share helpers' names, and folders keep old versions.
import { dirname, resolve, sep } from 'node:path';
import type { ProgramUnit } from '../../analyse.js';
import { type Diagnostic, FbindError } from '../../diagnostics.js';
import { wordsOf } from '../../options/outline.js';
import { isWithin } from '../../options/sources.js';
import type { SourceChoice } from './choice.js';

interface Clash {
  name: string;
  units: ProgramUnit[];
}

const isModule = ({ kind }: ProgramUnit): boolean => kind === 'module' || kind === 'submodule';
const placeOf = ({ location }: ProgramUnit): string => `${location.file}:${location.line}`;

/** Blanks and case count only in strings. */
function essence(unit: ProgramUnit): string {
  return unit
    .text()
    .replace(/('[^'\n]*'|"[^"\n]*")|[^'"]+/g, (all, quoted) => quoted ?? all.replace(/\s/g, '').toLowerCase());
}

/** How many folders, and at last the file, two paths have in common. */
function nearness(a: string, b: string): number {
  const [first = [], second = []] = [a, b].map((file) => resolve(file).split(sep));
  const apart = first.findIndex((step, i) => step !== second[i]);
  return apart < 0 ? first.length : apart;
}

function clashesOf(units: ProgramUnit[], replaced: string[]): Clash[] {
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

/** The error for versions of equal standing. Its command keeps the one nearest the top. */
function undecided(clashes: Clash[], all: ProgramUnit[], choice: SourceChoice): FbindError {
  const depth = ({ file }: ProgramUnit): number => resolve(file).split(sep).length;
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
  return new FbindError(errors.map((error) => ({ ...error, next })));
}

/**
 * What was written for a unit that goes would silently get another's version of it, so it goes too. That is whatever
 * mentions it, lies nearer to it than to the one that stays, and is no part of the library.
 */
function addDependents(
  omitted: Map<ProgramUnit, ProgramUnit | undefined>,
  all: ProgramUnit[],
  choice: SourceChoice,
): void {
  const outside = all.filter((unit) => unit.kind !== 'program' && !choice.standings.isLibrary(unit.file));
  if (outside.length === 0) return;
  const words = new Map(all.map((unit) => [unit, wordsOf(unit.text())]));
  const mentions = (unit: ProgramUnit, other: ProgramUnit): boolean =>
    other.names.some((name) => (isModule(other) ? unit.uses.includes(name) : words.get(unit)?.has(name)));
  const library = all.filter(({ file }) => choice.standings.isLibrary(file));
  for (const [gone, stays] of omitted) {
    for (const unit of outside) {
      if (omitted.has(unit) || !mentions(unit, gone)) continue;
      if (stays && (unit === stays || nearness(unit.file, gone.file) <= nearness(unit.file, stays.file))) continue;
      if (!library.some((other) => mentions(other, unit))) omitted.set(unit, undefined);
    }
  }
}

/** The units to leave out so that each name has one definition, and a word on each. Fails where it would be a guess. */
export function settleDuplicates(
  all: ProgramUnit[],
  choice: SourceChoice,
): { omitted: ProgramUnit[]; notes: Diagnostic[] } {
  const { standings, settings } = choice;
  const replaced = settings.callbacks?.map((name) => name.toLowerCase()) ?? [];
  const copies: ProgramUnit[] = [];
  const rivals = new Map<ProgramUnit, ProgramUnit | undefined>();
  const notes: Diagnostic[] = [];
  const open: Clash[] = [];
  for (const { name, units } of clashesOf(all, replaced)) {
    const best = standings.best(units);
    const [first] = best as [ProgramUnit];
    const agree = best.every((unit) => essence(unit) === essence(first));
    if (!agree && standings.isLibrary(first.file)) {
      open.push({ name, units: best });
      continue;
    }
    const stays = agree ? first : undefined;
    for (const unit of units.filter((each) => each !== stays)) {
      const { location } = unit;
      if (stays && essence(unit) === essence(stays)) {
        copies.push(unit);
        notes.push({
          severity: 'note',
          message: `this '${name}' is left out, as a copy of ${placeOf(stays)}`,
          location,
        });
        continue;
      }
      rivals.set(unit, stays);
      if (!stays) continue;
      const message = `this '${name}' is left out in favour of the one at ${placeOf(stays)}`;
      notes.push({ severity: 'warning', message, location, hint: 'to have this one, --exclude the file of the other' });
    }
    if (stays) continue;
    const message = `'${name}' is left out: ${best.length} programs or files beside the library each have their own`;
    notes.push({ severity: 'note', message, location: first.location });
  }
  if (open.length > 0) throw undecided(open, all, choice);

  const direct = new Set(rivals.keys());
  if (direct.size > 0) addDependents(rivals, all, choice);
  for (const { names, location } of [...rivals.keys()].filter((unit) => !direct.has(unit))) {
    notes.push({ severity: 'note', message: `'${names[0]}' is left out along with what it needs`, location });
  }
  return { omitted: [...copies, ...rivals.keys()], notes };
}
