/** Arrays of intrinsic values, and the scalars that fit neither a slot nor a string's record. */
import { TEXT_BYTES } from '../../frame.js';
import type { Draft } from '../calls/draft.js';
import { type Declared, knownExtents } from '../calls/extents.js';
import { calledThrough, hasBounds, mayBeStored } from '../calls/parameters.js';
import type { Parameter, Port, Slot } from '../data/call.js';
import type { Mode } from '../data/steps.js';
import type { ApiType, IntrinsicType } from '../data/types.js';
import {
  acceptedType,
  dtypeOf,
  isDirect,
  isIntrinsic,
  listsOf,
  orNull,
  owned,
  returnedType,
  simple,
  union,
} from './api-types.js';
import { lendArray } from './array-lending.js';
import { elementsOf, lengthIn, modesOf, prepareArray } from './array-preparation.js';
import { mayComeBackNull, patternOf, type ValueKind } from './kind.js';
import { preferenceOf } from './scalar.js';
import { hasOneCharacter } from './text.js';

const typeOf = ({ variable }: Parameter): IntrinsicType => variable.type as IntrinsicType;
const isString = (parameter: Parameter): boolean => {
  const type = typeOf(parameter);
  return type.base === 'character' && type.kind === 1 && parameter.rank === 0;
};

/** A copy is as good as the array where Fortran neither keeps its address nor changes what the caller can see. */
function inlining(
  { variable, allocated, input }: Parameter,
  { parameters, context, callee }: Draft,
): boolean | 'if-new' {
  const { intent, intentOrigin, attributes, rules } = variable;
  const callsBack = parameters.some((each) => calledThrough(each.variable)) || context.options.callsJavaScript;
  const isWatched = (['target', 'pointer', 'volatile', 'asynchronous'] as const).some((each) => attributes.has(each));
  if (callsBack || isWatched || rules.aligned || callee.kind === 'c') return false;
  if (allocated) return input === 'none' || 'if-new';
  return intent === 'in' && intentOrigin === 'declared';
}

/** How the shim takes the array. One that it uses in an expression needs its last extent too. */
function portOf(parameter: Parameter, draft: Draft): { port: Port; takesStrides: boolean } {
  const { variable, rank, isResult } = parameter;
  const type = typeOf(parameter);
  const { kind } = draft.callee;
  const packed = (port: Port): { port: Port; takesStrides: boolean } => ({ port, takesStrides: false });
  if (draft.isElemental) return packed({ as: 'elements', type });
  if (kind === 'c' || kind === 'c-expression' || rank === 0) return packed({ as: 'record' });
  // What is assigned to a variable may be a view of it in another order, which packing copies.
  const takesStrides =
    isDirect(type) && !variable.attributes.has('contiguous') && !draft.isAccessor && !hasBounds(variable);
  if (takesStrides || rank < 0) return { port: { as: 'descriptor', type }, takesStrides };
  // gfortran refuses an assumed-size array in a call through a pointer component.
  const needsShape =
    isResult || draft.isAccessor || kind === 'operator' || kind === 'pointer' || draft.isThroughGeneric;
  return packed(isDirect(type) && hasBounds(variable) && !needsShape ? { as: 'data', type } : { as: 'record' });
}

function passPlain(parameter: Parameter, draft: Draft, extents: Declared | undefined): Mode[] {
  const { variable, rank, returned, input } = parameter;
  const { port, takesStrides } = portOf(parameter, draft);
  const described = port.as === 'record' || port.as === 'descriptor';
  const modes = modesOf(parameter, draft, takesStrides);
  const hasRules = variable.rules.c === true && rank > 1;
  prepareArray(parameter, draft, extents, modes, described || hasRules || (returned && !parameter.allocated));
  const slot = draft.frame.forArray(parameter, described ? rank : 0, port);
  slot.array = slot.at;
  draft.send.push({ op: 'pass-array', parameter, slot, inlines: !hasRules && inlining(parameter, draft), described });
  if (returned) draft.receive.push({ op: 'take-array', parameter, slot });
  // For a c_ptr, this is what keeps the typed array that it points to alive.
  if (input !== 'none') draft.settle.push({ op: 'release', parameter, held: 'array' });
  return modes;
}

function recordFor(parameter: Parameter, { frame }: Draft): Slot {
  const port = { as: 'record' } as const;
  return isString(parameter)
    ? frame.forText(parameter, TEXT_BYTES, port)
    : frame.forArray(parameter, parameter.rank, port);
}

function takeCopy(parameter: Parameter, draft: Draft, slot: Slot, isList = false): void {
  const as = isString(parameter) ? 'text' : isList ? 'list' : 'array';
  draft.receive.push({ op: 'take-copy', parameter, slot, as, isFrozen: draft.isAccessor && as !== 'text' });
}

function passAllocatable(parameter: Parameter, draft: Draft): void {
  const { allocated, optional, returned, writable } = parameter;
  const type = typeOf(parameter);
  const hasLength = allocated && type.base === 'character' && type.length !== 'deferred';
  if (allocated && optional) draft.prepare(parameter, 'convert', [{ op: 'check-wanted', parameter }]);
  if (hasLength) {
    const elements = elementsOf(parameter, draft);
    draft.prepare(parameter, 'convert', [{ op: 'choose-elements', parameter, elements }], [lengthIn(elements)]);
  }
  if (!allocated) prepareArray(parameter, draft, undefined, modesOf(parameter, draft, false), true);
  const slot = recordFor(parameter, draft);
  if (!allocated) slot.array = slot.at;
  draft.send.push({
    op: 'pass-allocatable',
    parameter,
    slot,
    hasValue: !allocated,
    hasLength,
    flag: draft.presenceFlag(parameter),
  });
  if (returned) takeCopy(parameter, draft, slot);
  if (!allocated && (writable || type.base === 'address'))
    draft.settle.push({ op: 'release', parameter, held: 'array' });
}

/** A variable is read as a live view where it can be, and otherwise as a frozen copy. */
function readVariable(parameter: Parameter, draft: Draft): ApiType {
  const { rank, variable } = parameter;
  const { attributes } = variable;
  const type = typeOf(parameter);
  // Reals of more than eight bytes would be a typed array that ignores writes.
  const isList = rank === 1 && type.base === 'real' && !isDirect(type) && !draft.isReadOnly;
  const isView = isDirect(type) && rank > 0 && !draft.isReadOnly;
  const whole = isList ? listsOf(simple('number'), 1) : returnedType(type, rank);
  const mayBeStrided =
    isView && whole.form === 'typed-array' && attributes.has('pointer') && !attributes.has('contiguous');
  const strided = mayBeStrided && ({ form: 'ndarray', dtype: dtypeOf(type) as string, rank } as const);
  const shown = orNull(parameter, union(whole.form === 'list' ? { ...whole, isReadOnly: true } : whole, strided));
  const slot = recordFor(parameter, draft);
  const mayMove = attributes.has('save') && attributes.has('allocatable');
  if (isView) draft.receive.push({ op: 'take-view', parameter, slot, parent: draft.self, mayMove });
  else takeCopy(parameter, draft, slot, isList);
  const isFixed = !draft.self && !attributes.has('allocatable') && !attributes.has('pointer');
  if (isView && isFixed && !draft.context.options.trace)
    draft.prepare(parameter, 'convert', [{ op: 'recall-view', parameter }]);
  return shown;
}

function noteRounding(type: IntrinsicType, { context, procedure: { name, location } }: Draft): void {
  if ((type.base !== 'real' && type.base !== 'complex') || type.kind <= 8) return;
  context.report({
    severity: 'note',
    message: `${type.base}(${type.kind}) values of ${name} are rounded to JavaScript's doubles`,
    location,
  });
}

export const array: ValueKind = {
  claims: ({ variable }) => isIntrinsic(variable.type),

  describe(parameter, draft) {
    const extents = knownExtents(draft, parameter);
    const { rank, writable, allocated, nullable, optional, variable, isResult, returned } = parameter;
    const type = typeOf(parameter);
    noteRounding(type, draft);
    const shaped = rank < 0 ? union(returnedType(type, 1), returnedType(type, -1)) : returnedType(type, rank);
    let returns = union(
      allocated || nullable ? owned(shaped) : shaped,
      mayComeBackNull(parameter, draft) && simple('null'),
    );
    let modes: Mode[] = [];
    // Fortran works out the shape and length of any other result by itself.
    const isKnownAhead = draft.isElemental || (extents !== undefined && isDirect(type));
    if (isResult && draft.isAccessor) returns = readVariable(parameter, draft);
    else if (isResult && !isKnownAhead) takeCopy(parameter, draft, recordFor(parameter, draft));
    else if (nullable) passAllocatable(parameter, draft);
    else modes = passPlain(parameter, draft, extents);

    const flat = hasBounds(variable);
    const takesAnyRank = (modes.includes('loose') && rank > 1) || draft.isElemental;
    // An input that is an array of single characters, as C's strings are.
    const takesString =
      rank === 1 && !writable && hasOneCharacter(variable) && type.base === 'character' && type.kind === 1;
    const given = union(
      acceptedType(type, takesAnyRank ? -1 : rank, writable, flat),
      modes.includes('storage') && acceptedType(type, 2, writable, false),
      modes.includes('loose') && rank === 1 && acceptedType(type, 0, false, false),
      takesString && simple('string'),
    );
    const isSupplied = allocated && parameter.input === 'option' && rank > 0 && !nullable;
    return {
      accepts: allocated ? union(isSupplied && shaped, optional && simple('boolean')) : orNull(parameter, given),
      returns,
      supplied: isSupplied ? given : undefined,
      pattern: patternOf(parameter, { element: type, flat: flat && rank > 1 }),
      preference: preferenceOf(type),
      held: mayBeStored(variable) && !(nullable && returned) && !isResult ? 'array' : undefined,
    };
  },

  reverse: (parameter, draft) => lendArray(parameter, draft),
};
