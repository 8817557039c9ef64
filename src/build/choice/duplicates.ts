// Settles the names that several files define: demo programs share helpers' names, and folders keep old versions.
import { dirname } from 'node:path';
import type { ProgramUnit } from '../../analyse.js';
import { type Diagnostic, FbindError } from '../../diagnostics.js';
import type { SourceChoice } from './choice.js';
import { type Clash, clashErrors, clashesOf, isCopy, isModule, nearness, placeOf, sideProjectsIn } from './clashes.js';
import { Mentions } from './mentions.js';
import { wrapsAPart } from './reach.js';

/**
 * What was written for a unit that goes would silently get another's version of it, so it goes too. That is whatever
 * mentions it, lies nearer to it than to the one that stays, and is not needed by the library.
 */
function addDependents(
  omitted: Map<ProgramUnit, ProgramUnit | undefined>,
  all: ProgramUnit[],
  mentions: Mentions,
): void {
  const staying = new Set(omitted.values());
  const spare = all.filter((unit) => unit.kind !== 'program' && !mentions.needed.has(unit) && !staying.has(unit));
  for (const [gone, stays] of omitted) {
    for (const unit of spare.filter((each) => !omitted.has(each) && mentions.has(each, gone))) {
      if (!stays || nearness(unit.file, gone.file) > nearness(unit.file, stays.file)) omitted.set(unit, undefined);
    }
  }
}

/** The folders that hold no part of the library, and nothing that it needs, and in which a name is defined again. */
function foldersOfRivals(all: ProgramUnit[], clashes: Clash[], mentions: Mentions, choice: SourceChoice): Set<string> {
  const { standings, settings } = choice;
  if (wrapsAPart(settings) || !all.some(({ file }) => standings.isLibrary(file))) return new Set();
  const folders = new Set(clashes.flatMap(({ units }) => units.map(({ file }) => dirname(file))));
  const shared = clashes.flatMap(({ units }) => standings.best(units));
  const own = new Set(all.flatMap(({ file }) => (standings.isLibrary(file) ? standings.outline(file).procedures : [])));
  const isUsed = (unit: ProgramUnit): boolean =>
    !unit.names.some((name) => own.has(name)) && [...mentions.needed].some((user) => mentions.has(user, unit));
  for (const { file } of [...mentions.needed, ...shared.filter((unit) => !mentions.needed.has(unit) && isUsed(unit))])
    folders.delete(dirname(file));
  for (const { file } of all) if (!standings.wasFound(file)) folders.delete(dirname(file));
  // Block data takes effect without being called.
  const clashing = new Set(clashes.flatMap(({ units }) => units));
  for (const unit of all) if (unit.kind === 'block data' && !clashing.has(unit)) folders.delete(dirname(unit.file));
  return folders;
}

/**
 * To choose among the library's own versions would be a guess, so none is taken. That does for a few procedures in a
 * folder. Otherwise, and later if they turn out to be needed, it is an error.
 */
function disputeWarnings(open: Clash[], all: ProgramUnit[], choice: SourceChoice): Diagnostic[] {
  const { standings, settings, disputed } = choice;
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

export interface Settled {
  omitted: ProgramUnit[];
  notes: Diagnostic[];
}

/** The units to leave out so that each name has one definition, and a word on each. */
export function settleDuplicates(all: ProgramUnit[], programs: ProgramUnit[], choice: SourceChoice): Settled {
  const replaced = choice.settings.callbacks?.map((name) => name.toLowerCase()) ?? [];
  const clashes = clashesOf(all, replaced);
  choice.disputed.clear();
  if (clashes.length === 0) return { omitted: [], notes: [] };

  for (const folder of sideProjectsIn(clashes, all, choice)) choice.standings.sideProjects.add(folder);
  const mentions = new Mentions(all, programs, choice);
  const folders = foldersOfRivals(all, clashes, mentions, choice);
  const isInFolder = ({ file }: ProgramUnit): boolean => folders.has(dirname(file));
  const rest = all.filter((unit) => !isInFolder(unit));
  const { omitted, notes } = settleEach(clashesOf(rest, replaced), rest, mentions, choice);
  const why = 'it is no part of the library, and repeats names';
  const folderNotes = [...folders].map(
    (folder): Diagnostic => ({ severity: 'warning', message: `${folder} is left out: ${why}` }),
  );
  // What uses a module that went with its folder cannot stay.
  const gone = new Set([...all.filter(isInFolder), ...omitted]);
  for (const unit of gone) {
    const isLost = (name: string): boolean =>
      !rest.some((other) => !gone.has(other) && isModule(other) && other.names.includes(name));
    const lost = isModule(unit) ? unit.names.filter(isLost) : [];
    for (const user of lost.length > 0 ? rest : []) if (lost.some((name) => user.uses.includes(name))) gone.add(user);
  }
  return { omitted: [...gone], notes: [...folderNotes, ...notes] };
}

function settleEach(clashes: Clash[], all: ProgramUnit[], mentions: Mentions, choice: SourceChoice): Settled {
  const { standings } = choice;
  const neededFiles = new Set([...mentions.needed].map(({ file }) => file));
  const copies: ProgramUnit[] = [];
  const rivals = new Map<ProgramUnit, ProgramUnit | undefined>();
  const notes: Diagnostic[] = [];
  const open: Clash[] = [];
  for (const { name, units } of clashes) {
    const called = units.filter((unit) => mentions.ofPrograms.has(unit));
    const best = called.length > 0 ? called : standings.best(units);
    // Where a library has grown round a program, that program's file holds parts of it.
    const inUse = best.filter(({ file }) => neededFiles.has(file));
    const [first, ...equals] = (inUse.length > 0 ? inUse : best) as [ProgramUnit, ...ProgramUnit[]];
    const stays = equals.every((unit) => isCopy(unit, first)) ? first : undefined;
    if (!stays && (called.length > 0 || standings.isLibrary(first.file))) open.push({ name, units: best });
    else if (!stays) {
      const message = `'${name}' is left out: ${best.length} programs or files beside the library each have their own`;
      notes.push({ severity: 'note', message, location: first.location });
    }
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
  }
  notes.push(...disputeWarnings(open, all, choice));

  const direct = new Set(rivals.keys());
  addDependents(rivals, all, mentions);
  for (const { names, location } of [...rivals.keys()].filter((unit) => !direct.has(unit))) {
    notes.push({ severity: 'note', message: `'${names[0]}' is left out along with what it needs`, location });
  }
  return { omitted: [...copies, ...rivals.keys()], notes };
}
