// Settles the names that several files define: demo programs share helpers' names, and folders keep old versions.
import { resolve, sep } from 'node:path';
import type { ProgramUnit } from '../../analyse.js';
import { type Diagnostic, FbindError } from '../../diagnostics.js';
import { wordsOf } from '../../options/outline.js';
import type { SourceChoice } from './choice.js';
import { type Clash, clashErrors, clashesOf, isCopy, isModule, placeOf } from './clashes.js';

/** How many folders, and at last the file, two paths have in common. */
function nearness(a: string, b: string): number {
  const [first = [], second = []] = [a, b].map((file) => resolve(file).split(sep));
  const apart = first.findIndex((step, i) => step !== second[i]);
  return apart < 0 ? first.length : apart;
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

/**
 * To choose among the library's own versions would be a guess, so none is taken. That does for a few procedures in a
 * folder. Otherwise, and later if they turn out to be needed, it is an error.
 */
function disputeWarnings(open: Clash[], all: ProgramUnit[], choice: SourceChoice): Diagnostic[] {
  const { standings, settings, disputed } = choice;
  disputed.clear();
  if (open.length === 0) return [];
  const errors = clashErrors(open, all, choice);
  const library = new Set(all.flatMap(({ file, names }) => (standings.isLibrary(file) ? names : [])));
  const canGo = ({ name, units }: Clash): boolean =>
    units.every(({ kind, file }) => kind === 'procedure' && standings.wasFound(file)) &&
    !settings.only?.some((asked) => asked.toLowerCase() === name);
  if (!open.every(canGo) || open.length * 5 > library.size) throw new FbindError(errors);
  for (const [i, { name }] of open.entries()) disputed.set(name, errors[i] as Diagnostic);
  if (settings.only?.length) return [];
  return open.map(({ name, units: [first, second] }) => {
    return {
      severity: 'warning',
      code: 'not-wrapped',
      message: `${name} is not wrapped: a different version is at ${placeOf(second as ProgramUnit)}`,
      location: first?.location,
      hint: '--exclude the files of those that you do not want',
    };
  });
}

/** The units to leave out so that each name has one definition, and a word on each. */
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
    const agree = best.every((unit) => isCopy(unit, first));
    if (!agree && standings.isLibrary(first.file)) {
      open.push({ name, units: best });
      for (const unit of units) rivals.set(unit, undefined);
      continue;
    }
    const stays = agree ? first : undefined;
    for (const unit of units.filter((each) => each !== stays)) {
      const { location } = unit;
      if (stays && isCopy(unit, stays)) {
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
  notes.push(...disputeWarnings(open, all, choice));

  const direct = new Set(rivals.keys());
  if (direct.size > 0) addDependents(rivals, all, choice);
  for (const { names, location } of [...rivals.keys()].filter((unit) => !direct.has(unit))) {
    notes.push({ severity: 'note', message: `'${names[0]}' is left out along with what it needs`, location });
  }
  return { omitted: [...copies, ...rivals.keys()], notes };
}
