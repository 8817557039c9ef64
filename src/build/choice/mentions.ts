// Who calls whom, told from the text, since units that clash cannot be resolved. A call that this misses shows in the link.
import type { ProgramUnit } from '../../analyse.js';
import type { SourceChoice } from './choice.js';
import { clashesOf, isModule } from './clashes.js';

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

export class Mentions {
  /** The library, and the units beside it that it reaches and that have no namesake. */
  readonly needed: Set<ProgramUnit>;
  readonly #called = new Map<ProgramUnit, Set<string>>();

  constructor(all: ProgramUnit[], { standings }: SourceChoice) {
    const library = all.filter(({ file }) => standings.isLibrary(file));
    const clashing = new Set(clashesOf(all, []).flatMap(({ units }) => units));
    const own = new Set(library.flatMap(({ file }) => standings.outline(file).procedures));
    const hasNamesake = (unit: ProgramUnit): boolean =>
      clashing.has(unit) || (!isModule(unit) && unit.names.every((name) => own.has(name)));
    this.needed = new Set(library);
    const others = all.filter((unit) => unit.kind !== 'program' && !this.needed.has(unit) && !hasNamesake(unit));
    for (const unit of this.needed) for (const other of others) if (this.has(unit, other)) this.needed.add(other);
    // A submodule is needed without being named.
    for (const unit of others.filter(({ kind }) => kind === 'submodule')) {
      if ([...this.needed].some(({ names }) => names.some((name) => unit.names[0]?.startsWith(`${name}@`))))
        this.needed.add(unit);
    }
  }

  has(unit: ProgramUnit, other: ProgramUnit): boolean {
    if (isModule(other)) return other.names.some((name) => unit.uses.includes(name));
    const called = this.#called.get(unit) ?? calledBy(unit);
    this.#called.set(unit, called);
    return other.names.some((name) => called.has(name));
  }
}
