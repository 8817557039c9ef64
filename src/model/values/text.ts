/** A string argument of the default kind, which travels in the frame where it has the room. */
import { INLINE_BYTES, TEXT_BYTES } from '../../frame.js';
import type { Variable } from '../../tree/nodes.js';
import type { Draft } from '../calls/draft.js';
import { mayBeStored } from '../calls/parameters.js';
import type { Parameter } from '../data/call.js';
import { type Formula, literal } from '../data/formula.js';
import type { IntrinsicType } from '../data/types.js';
import { refuse, unlessRefused } from '../refusal.js';
import { simple } from './api-types.js';
import { lendArray } from './array-lending.js';
import { patternOf, type ValueKind } from './kind.js';
import { preferenceOf } from './scalar.js';

const MOST_ROOM = 1024;
/** Beyond this many slots, a call's further strings get the least room. */
const CROWDED = 2048;

export function isText({ variable, rank, nullable, isResult }: Parameter): boolean {
  const { type } = variable;
  return type.base === 'character' && type.kind === 1 && rank === 0 && !nullable && !isResult && !mayBeStored(variable);
}

export function hasOneCharacter({ type }: Variable): boolean {
  return (
    type.base === 'character' &&
    typeof type.length === 'object' &&
    type.length.kind === 'integer' &&
    type.length.value === 1n
  );
}

/** A `character*1` argument takes the first letter of a word. */
export function isLetter({ variable, rank }: Parameter): boolean {
  return hasOneCharacter(variable) && rank === 0 && variable.node === 'Argument';
}

/** The length of a parameter's strings. It is unset where that is the length of what the caller gives. */
export function lengthOf(parameter: Parameter, draft: Draft): Formula | undefined {
  const { variable, name, allocated } = parameter;
  const { type, intent, rules, location } = variable;
  if (type.base !== 'character') return undefined;
  const { length } = type;
  const isBlank = intent === 'out' || (allocated && !rules.default);
  if (typeof length === 'string') return isBlank ? literal(draft.context.options.defaultStringLength) : undefined;
  return unlessRefused(
    () => draft.size(length, parameter),
    ({ message }) => refuse(`the length of ${name} cannot be worked out: ${message}`, location),
  );
}

/** Even from Fortran, such a procedure gets the address of the letter and takes that for the letter. */
function refuseMispassedLetter({ variable, name }: Parameter, { context, procedure, callee }: Draft): void {
  const isCalledByFortran = procedure.bindName !== undefined && callee.kind !== 'c' && callee.kind !== 'c-expression';
  if (context.options.isForWindows && isCalledByFortran && variable.attributes.has('value'))
    refuse(`on Windows, gfortran passes ${name} wrongly, as it is a character by value in bind(c)`, variable.location);
}

export const text: ValueKind = {
  claims: isText,

  describe(parameter, draft) {
    const { variable, input, optional, allocated, returned } = parameter;
    refuseMispassedLetter(parameter, draft);
    const { default: initial } = variable.rules;
    const mayBeLeftOut = allocated || (!optional && (input === 'option' || initial !== undefined));
    const fallback = mayBeLeftOut ? (initial ? draft.formula(initial, 'character') : literal('')) : undefined;
    const length = lengthOf(parameter, draft);
    draft.prepare(
      parameter,
      'convert',
      [
        { op: 'check-text', parameter, isLetter: isLetter(parameter), fallback },
        { op: 'measure-text', parameter, length },
      ],
      [fallback, length],
    );
    const wanted = length?.is === 'literal' && Number(length.value) <= MOST_ROOM ? Number(length.value) : TEXT_BYTES;
    const room = draft.frame.size > CROWDED ? Math.min(wanted, INLINE_BYTES) : Math.max(wanted, 0);
    const slot = draft.frame.forText(parameter, room, { as: 'record' });
    slot.array = slot.at;
    draft.send.push({ op: 'pass-text', parameter, slot, room });
    if (returned) draft.receive.push({ op: 'take-text', parameter, slot });
    if (!(length?.is === 'literal' && Number(length.value) <= room))
      draft.settle.push({ op: 'release', parameter, held: 'text' });
    const type = variable.type as IntrinsicType;
    return {
      accepts: simple(allocated ? 'boolean' : 'string'),
      returns: simple('string'),
      pattern: patternOf(parameter, { element: type }),
      preference: preferenceOf(type),
    };
  },

  reverse: (parameter, draft) => lendArray(parameter, draft),
};
