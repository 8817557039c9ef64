// Who calls whom, told from the text, since units that clash cannot be resolved. A call that this misses shows in the link.
import type { ProgramUnit } from '../../analyse.js';
import type { SourceChoice } from './choice.js';
import { clashesOf, isModule, nearness } from './clashes.js';
import type { Standings } from './standing.js';

const REFERENCE = /\bcall\s*(\w+)|(?<![%\w])(\w+)\s*\(/g;
const DECLARED_EXTERNAL = /^.*\b(?:external|procedure)\b.*/gm;
const DUMMY_ARGUMENTS = /(?<=\b(?:subroutine|function|entry)\s+\w+\s*\()[^)]*/g;

function calledBy(unit: ProgramUnit): Set<string> {
  const text = unit
    .text()
    .toLowerCase()
    .replace(/&\s*\n\s*&?|\s*\n {5}[^\s0]/g, ' ');
  const wordsIn = (pattern: RegExp): string[] => text.match(pattern)?.join(' ').match(/\w+/g) ?? [];
  const names = new Set([
    ...Array.from(text.matchAll(REFERENCE), ([, a, b]) => a ?? b ?? ''),
    ...wordsIn(DECLARED_EXTERNAL),
  ]);
  for (const dummy of wordsIn(DUMMY_ARGUMENTS)) names.delete(dummy);
  return names;
}

/** Of the versions of a name, those that a program means: its own, else one that the user named, else the nearest. */
function meantBy(program: ProgramUnit, versions: ProgramUnit[], standings: Standings): ProgramUnit[] {
  const preferences = [
    (file: string) => Number(file === program.file),
    (file: string) => Number(!standings.hasProgram(file)),
    (file: string) => Number(!standings.wasFound(file)),
    (file: string) => nearness(file, program.file),
  ];
  return standings.best(
    preferences.reduce((left, score) => {
      const most = Math.max(...left.map(({ file }) => score(file)));
      return left.filter(({ file }) => score(file) === most);
    }, versions),
  );
}

export class Mentions {
  /** The library, and the units beside it that it reaches and that have no namesake. */
  readonly needed: Set<ProgramUnit>;
  /** The main programs that are to be built, and all that they reach. */
  readonly ofPrograms = new Set<ProgramUnit>();
  readonly #called = new Map<ProgramUnit, Set<string>>();

  constructor(all: ProgramUnit[], programs: ProgramUnit[], { standings }: SourceChoice) {
    for (const program of programs) this.#follow(program, all, standings);
    const library = all.filter(({ file }) => standings.isLibrary(file));
    const clashing = new Set(clashesOf(all, []).flatMap(({ units }) => units));
    const own = new Set(library.flatMap(({ file }) => standings.outline(file).procedures));
    const hasNamesake = (unit: ProgramUnit): boolean =>
      clashing.has(unit) || (!isModule(unit) && unit.names.every((name) => own.has(name)));
    this.needed = new Set([...library, ...this.ofPrograms]);
    const others = all.filter((unit) => unit.kind !== 'program' && !this.needed.has(unit) && !hasNamesake(unit));
    for (const unit of this.needed) for (const other of others) if (this.has(unit, other)) this.needed.add(other);
    // A submodule is needed without being named.
    for (const unit of others.filter(({ kind }) => kind === 'submodule')) {
      if ([...this.needed].some(({ names }) => names.some((name) => unit.names[0]?.startsWith(`${name}@`))))
        this.needed.add(unit);
    }
  }

  #follow(program: ProgramUnit, all: ProgramUnit[], standings: Standings): void {
    const reached = new Set([program]);
    for (const unit of reached) {
      const mentioned = all.filter((other) => other.kind !== 'program' && this.has(unit, other));
      for (const name of new Set(mentioned.map(({ names }) => names[0]))) {
        const versions = mentioned.filter(({ names }) => names[0] === name);
        for (const version of meantBy(program, versions, standings)) reached.add(version);
      }
      this.ofPrograms.add(unit);
    }
  }

  has(unit: ProgramUnit, other: ProgramUnit): boolean {
    if (isModule(other)) return other.names.some((name) => unit.uses.includes(name));
    const called = this.#called.get(unit) ?? calledBy(unit);
    this.#called.set(unit, called);
    return other.names.some((name) => called.has(name));
  }
}
