/** Integers, reals, complexes and logicals of the common kinds, which travel in the frame itself. */
import type { Draft } from '../calls/draft.js';
import { mayBeStored } from '../calls/parameters.js';
import type { Parameter } from '../data/call.js';
import { literal } from '../data/formula.js';
import type { IntrinsicType, ScalarType } from '../data/types.js';
import { acceptedType, acceptedValue, returnedType, simple } from './api-types.js';
import { patternOf, type ValueKind } from './kind.js';

export function isScalar({ variable, rank, nullable, allocated }: Parameter): boolean {
  const { type } = variable;
  const isNumeric =
    type.base === 'integer' || type.base === 'real' || type.base === 'complex' || type.base === 'logical';
  // A pointer to a target has to outlive the call, which a slot does not.
  const outlives = mayBeStored(variable) && !allocated && variable.retention !== undefined;
  return isNumeric && type.kind <= 8 && rank === 0 && !nullable && !outlives;
}

/** A number picks the widest real, and only then an integer or a complex. */
export function preferenceOf(type: IntrinsicType): number {
  const order = { real: 0, integer: 100, complex: 200 }[type.base as string] ?? 0;
  return order + ('kind' in type && !(type.base === 'integer' && type.kind === 4) ? 17 - type.kind : 0);
}

const widthOf = ({ base }: ScalarType): number => (base === 'complex' ? 2 : 1);

/** Gives whether Fortran gets a value, and not only a place for one. */
function prepare(parameter: Parameter, type: ScalarType, draft: Draft): boolean {
  const { variable, input, optional, allocated, isResult } = parameter;
  const { default: initial, hide } = variable.rules;
  if (isResult) return false;
  if (allocated && optional) {
    draft.prepare(parameter, 'convert', [{ op: 'check-wanted', parameter }]);
    return false;
  }
  const worked = initial ? draft.formula(initial, type.base) : draft.sizes.get(parameter)?.();
  if (initial && input !== 'none') draft.notes.push({ parameter, text: `By default ${initial.text}.` });
  if (input === 'none' && !worked && !draft.procedure.rules.listed && !hide) return false;
  const mayBeLeftOut = input === 'none' || (!optional && (input === 'option' || initial !== undefined));
  const fallback = mayBeLeftOut ? (worked ?? literal(type.base === 'logical' ? false : 0)) : undefined;
  draft.prepare(parameter, 'convert', [{ op: 'check-scalar', parameter, type, fallback }], [fallback]);
  return true;
}

export const scalar: ValueKind = {
  claims: isScalar,

  describe(parameter, draft) {
    const { optional, writable, returned, input, allocated } = parameter;
    const type = parameter.variable.type as ScalarType;
    const returns = returnedType(type, 0);
    const hasValue = prepare(parameter, type, draft);
    const mayBeBoxed = writable && input !== 'none' && !allocated;
    const flag = optional ? draft.frame.flagFor(parameter, 'flag') : undefined;
    const slot = draft.frame.for(parameter, widthOf(type), {
      as: 'variable',
      type,
      sent: hasValue,
      received: returned || mayBeBoxed,
      flag,
    });
    if (flag) draft.send.push({ op: 'put-flag', parameter, slot: flag, test: 'present' });
    draft.send.push({ op: 'put-scalar', parameter, slot, type, hasValue });
    const isFrozen = draft.isAccessor && type.base === 'complex';
    if (returned) draft.receive.push({ op: 'take-scalar', parameter, slot, scalar: type, isFrozen });
    if (mayBeBoxed) draft.settle.push({ op: 'rebox', parameter, slot, type });
    return {
      accepts: allocated ? simple('boolean') : acceptedType(type, 0, writable, false),
      returns,
      pattern: patternOf(parameter, { element: type }),
      preference: preferenceOf(type),
    };
  },

  reverse(parameter, { frame, send, receive }) {
    const type = parameter.variable.type as ScalarType;
    const slot = frame.for(parameter, widthOf(type));
    const gets = returnedType(type, 0);
    return {
      gets,
      returns: acceptedValue(type),
      keys: type.base === 'complex' ? ['re', 'im'] : undefined,
      lend() {
        const flag = parameter.optional ? frame.flagFor(parameter, 'flag') : undefined;
        send.push({ op: 'lend-scalar', parameter, slot, scalar: type, flag });
      },
      // It is written only if the function sets it, since the actual argument may be a constant.
      take(name, required) {
        const flag = required ? undefined : frame.flagFor(parameter, 'set');
        receive.push({ op: 'return-scalar', parameter, slot, name, required, scalar: type, flag });
      },
    };
  },
};
