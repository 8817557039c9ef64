// The main programs that `--program` asks for.
import { basename } from 'node:path';
import type { ProgramUnit } from '../../analyse.js';
import { FbindError, fail } from '../../diagnostics.js';
import { didYouMean } from '../../suggest.js';
import type { SourceChoice } from './choice.js';
import { placeOf } from './clashes.js';

const nameOfFile = (file: string): string => basename(file).replace(/(?<=.)\.\w+(\.src)?$/, '');
const isSame = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** Each goes by its own name, or by its file's if it has none or shares it, as the many that are called `main` do. */
function namePrograms(units: ProgramUnit[]): [ProgramUnit, string][] {
  const programs = units.filter(({ kind }) => kind === 'program');
  return programs.map((unit) => {
    const [own] = unit.names;
    const isUnique = own && programs.every((other) => other === unit || other.names[0] !== own);
    return [unit, isUnique ? own : nameOfFile(unit.file)];
  });
}

/** The programs to build, each with the name that it is run by. */
export function choosePrograms(units: ProgramUnit[], choice: SourceChoice): Map<ProgramUnit, string> {
  const { programs: asked } = choice.settings;
  if (!asked) return new Map();
  const all = namePrograms(units);
  const names = [...new Set(all.map(([, name]) => name))].sort();
  const unknown = asked === true ? undefined : asked.find((name) => !names.some((each) => isSame(each, name)));
  if (unknown !== undefined || (asked === true && all.length === 0)) {
    const there = all.length > 0 ? `the main programs are ${names.join(', ')}` : 'the sources have no main program';
    const message = unknown === undefined ? '--program is given' : `--program names '${unknown}'`;
    throw new FbindError([
      ...choice.notes,
      { severity: 'error', message: `${message}, but ${there}`, hint: unknown && didYouMean(unknown, names) },
    ]);
  }
  const chosen = all.filter(([, name]) => asked === true || asked.some((each) => isSame(each, name)));
  for (const [unit, name] of chosen) {
    const [first] = chosen.find(([, other]) => isSame(other, name)) ?? [];
    if (first && first !== unit)
      fail(`two main programs are called '${name}'`, {
        location: unit.location,
        hint: `the other is at ${placeOf(first)}; --exclude leaves a file out`,
      });
  }
  return new Map(chosen);
}
