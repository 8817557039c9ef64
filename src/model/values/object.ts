/** One object of a derived type. */
import { OBJECT_SLOTS } from '../../frame.js';
import type { Expression } from '../../tree/expression.js';
import { componentsOf, hasLengths, hasPart } from '../../tree/parts.js';
import type { Draft } from '../calls/draft.js';
import { leaveToCaller, mayBeStored } from '../calls/parameters.js';
import type { Context } from '../context.js';
import type { Parameter } from '../data/call.js';
import type { Class } from '../data/package.js';
import type { Ownership } from '../data/steps.js';
import type { ApiType, ObjectType } from '../data/types.js';
import { scriptName } from '../names.js';
import { refuse } from '../refusal.js';
import { listsOf, orNull, simple, union } from './api-types.js';
import { mayComeBackNull, patternOf, type ValueKind } from './kind.js';
import { checkParameterised, declaredLengths } from './lengths.js';

export const objectTypeOf = ({ variable }: Parameter): ObjectType => variable.type as ObjectType;

/** The class of a parameter, and what a caller may give for one of its objects. */
export function classOf(
  context: Context,
  parameter: Parameter,
): { of: Class; instance: ApiType; accepts: ApiType; takesPlain: boolean } {
  checkParameterised(parameter);
  const of = context.classOf(objectTypeOf(parameter).definition);
  const { intent, attributes } = parameter.variable;
  const takesPlain =
    of.plain && !parameter.isSelf && intent !== 'out' && intent !== 'inout' && !attributes.has('pointer');
  const instance = { form: 'object', of } as const;
  return { of, instance, accepts: union(instance, takesPlain && { form: 'components', of }), takesPlain };
}

/** An output that is unallocated at first, or that only the shim can make with its lengths. */
const startsEmpty = (parameter: Parameter): boolean =>
  parameter.allocated && (parameter.nullable || hasLengths(objectTypeOf(parameter).definition));

/** Gives the lengths that the shim is to check, or to make the object with. */
function settleLengths(parameter: Parameter, draft: Draft): Record<string, Expression> | undefined {
  const { definition, parameters = [] } = objectTypeOf(parameter);
  const { variable, allocated, nullable, optional, isResult } = parameter;
  if (!hasLengths(definition) || (nullable && allocated)) return undefined;
  if (isResult)
    refuse(
      `gfortran does not set up ${draft.isAccessor ? 'a variable' : 'a result'} of a type that a parameter sizes`,
      variable.location,
    );
  // gfortran's `allocate` leaves the allocatable components of such an object undefined.
  const isUnsafe = hasPart(definition, ({ components }) =>
    components.some((each) => each.attributes.has('allocatable')),
  );
  if (allocated && (optional || isUnsafe || parameters.includes('assumed'))) leaveToCaller(parameter);
  else if (allocated) parameter.input = 'none';
  return declaredLengths(parameter, draft);
}

function prepare(parameter: Parameter, draft: Draft): void {
  const { variable, allocated, nullable, input } = parameter;
  const { of, takesPlain } = classOf(draft.context, parameter);
  if (startsEmpty(parameter)) {
    if (input !== 'none') draft.prepare(parameter, 'convert', [{ op: 'check-wanted', parameter }]);
  } else if (allocated) {
    draft.prepare(parameter, 'allocate', [{ op: 'new-object', parameter, of }]);
  } else {
    const mayReplace = nullable && variable.intent !== 'in';
    const as = mayReplace
      ? variable.attributes.has('pointer')
        ? 'pointer'
        : 'allocatable'
      : takesPlain
        ? 'plain-input'
        : 'input';
    const changes = variable.intent === 'inout' && draft.callee.kind !== 'get' && draft.callee.kind !== 'count';
    draft.prepare(parameter, 'convert', [{ op: 'read-object', parameter, of, as, changes }]);
    if (takesPlain) draft.settle.push({ op: 'release', parameter, held: 'object' });
  }
}

function ownershipOf(parameter: Parameter, draft: Draft): Ownership {
  const { variable, isResult, nullable } = parameter;
  if (variable.attributes.has('pointer')) return 'target';
  if (!isResult) return nullable || startsEmpty(parameter) ? 'reallocated' : 'same';
  return draft.isAccessor && (!draft.isReadOnly || nullable) ? 'reference' : 'owned';
}

export const object: ValueKind = {
  claims: ({ variable, rank }) => variable.type.base === 'derived' && rank === 0,

  describe(parameter, draft) {
    const { of, instance, accepts } = classOf(draft.context, parameter);
    const lengths = settleLengths(parameter, draft);
    const { variable, allocated, optional, nullable, returned, isResult } = parameter;
    const returns = union(instance, mayComeBackNull(parameter, draft) && simple('null'));
    const hasValue = !isResult && !startsEmpty(parameter);
    const slot = draft.frame.for(parameter, OBJECT_SLOTS, { as: 'record' });
    if (!isResult) {
      prepare(parameter, draft);
      slot.object = slot.at;
      draft.send.push({ op: 'pass-object', parameter, slot, hasValue, lengths, flag: draft.presenceFlag(parameter) });
    }
    if (returned) {
      const ownership = ownershipOf(parameter, draft);
      // A pointer may point into any of the objects that the call was given.
      const parents = draft.parameters.filter((each) => object.claims(each) && !each.allocated);
      draft.receive.push({
        op: 'take-object',
        parameter,
        slot,
        ownership,
        parents,
        isReadOnly: draft.isReadOnly && ownership !== 'target',
      });
    }
    return {
      accepts: allocated ? union(!nullable && instance, optional && simple('boolean')) : orNull(parameter, accepts),
      returns,
      pattern: patternOf(parameter, { class: of }),
      preference: 0,
      held: mayBeStored(variable) && hasValue ? 'object' : undefined,
    };
  },

  reverse(parameter, { context, frame, send, receive }) {
    const { variable, nullable, rank, isResult } = parameter;
    if (rank < 0 || variable.dimensions.at(-1)?.kind === 'assumed-size')
      refuse(`the size of its argument ${variable.name} is not known`, variable.location);
    const { of, instance } = classOf(context, parameter);
    const slot =
      rank === 0 ? frame.for(parameter, OBJECT_SLOTS) : frame.forArray(parameter, rank, undefined, OBJECT_SLOTS);
    const gets = orNull(parameter, listsOf(instance, rank));
    const isMade = rank === 0 && (isResult || (nullable && variable.intent === 'out'));
    if (isMade && hasLengths(of.definition))
      refuse(`it would have to make ${variable.name}, whose type a parameter sizes`, variable.location);
    return {
      gets,
      returns: union(gets, of.plain && { form: 'components', of }),
      keys: of.plain ? componentsOf(of.definition).map((each) => scriptName(each, context.options.naming)) : undefined,
      lend: () => send.push({ op: 'lend-objects', parameter, slot }),
      take: isMade
        ? (name) => receive.push({ op: 'return-object', parameter, slot, name, required: true, of })
        : undefined,
    };
  },
};
