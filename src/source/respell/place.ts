/** Without blanks, what a statement is depends on where it stands: `real function f(n)` may declare an array. */
import type { SourceStatement } from '../statement.js';
import { spellExecutable } from './executable.js';
import { spellProcedure, spellSeparateBody, spellUnit } from './heading.js';
import { spellBinding, spellComponent, spellEnumerator, spellSpecification, spellSpecifics } from './specification.js';
import type { BlockKind, Spelling } from './spelling.js';
import { isAssignment } from './text.js';

export interface Place {
  kind: BlockKind;
  /** It is past its `contains`. */
  contains?: boolean;
}

const END =
  /^end(?:$|module|submodule|program|blockdata|subroutine|function|procedure|interface|type|enum|structure|block|if|do|select|where|forall|associate|critical|team)/i;

/** For an `end` statement, the word after it, which may be empty. */
export function endWord(text: string): string | undefined {
  const word = END.exec(text)?.[0].slice('end'.length).toLowerCase();
  return word !== undefined && isAssignment(text) ? undefined : word;
}

/** Spells a statement that starts a program unit. */
export function spellFirst({ text }: SourceStatement): Spelling | undefined {
  return isAssignment(text) ? undefined : (spellUnit(text) ?? spellProcedure(text));
}

/** Spells any other statement but an `end`. Gives nothing for one that is not known in that place. */
export function spellInside({ text, pieces }: SourceStatement, { kind, contains }: Place): Spelling | undefined {
  if (!contains && text.length === 8 && text.toLowerCase() === 'contains')
    return { role: 'contains', text: 'contains' };
  if (kind === 'type') return contains ? spellBinding(text) : spellComponent(text);
  if (kind === 'enum') return spellEnumerator(text);
  if (kind === 'interface') return spellSpecifics(text) ?? spellProcedure(text);
  if (contains) return spellSeparateBody(text) ?? spellProcedure(text);
  // Without its blank, the old `parameter n = 3` is an assignment.
  const isParameter = /^\s*parameter\s+[a-z]/i.test(pieces[0]?.line.text ?? '');
  return (isParameter ? undefined : spellExecutable(text)) ?? spellSpecification(text);
}
