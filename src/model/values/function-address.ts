/** A `type(c_funptr)` that Fortran turns into a procedure pointer. It takes a function as well as a pointer. */
import { callbackFor } from '../calls/callback.js';
import { calledThrough } from '../calls/parameters.js';
import type { IntrinsicType } from '../data/types.js';
import { unlessRefused } from '../refusal.js';
import { acceptedValue, returnedType, union } from './api-types.js';
import { array } from './array.js';
import { patternOf, type ValueKind } from './kind.js';
import { preferenceOf } from './scalar.js';

export const functionAddress: ValueKind = {
  claims: ({ variable, allocated, isResult }) =>
    variable.type.base === 'address' && calledThrough(variable) !== undefined && !allocated && !isResult,

  describe(parameter, draft) {
    const { context, callee, frame, procedure } = draft;
    const { variable, name, optional, returned } = parameter;
    const [type, definition] = [variable.type as IntrinsicType, calledThrough(variable)];
    const callback = unlessRefused(
      () => definition && callee.kind !== 'c' && callbackFor(context, definition, name, procedure.name),
      ({ message }) => {
        const { location } = variable;
        context.report({ severity: 'note', message: `${parameter.site} takes only a pointer: ${message}`, location });
      },
    );
    if (!callback) return array.describe(parameter, draft);

    // The address that comes back may be the function's own.
    const mayBeStored = variable.retention !== 'never' || returned;
    draft.prepare(parameter, 'convert', [{ op: 'read-address', parameter, callback, mayBeStored }]);
    draft.settle.push({ op: 'release', parameter, held: 'function' });
    const flag = optional ? frame.flagFor(parameter, 'flag', { as: 'record' }) : undefined;
    if (flag) draft.send.push({ op: 'put-flag', parameter, slot: flag, test: 'present' });
    draft.send.push({ op: 'pass-address', parameter, slot: frame.for(parameter, 1, { as: 'procedure' }), flag });
    if (returned) {
      const slot = frame.forArray(parameter, 0, { as: 'record' });
      draft.receive.push({ op: 'take-copy', parameter, slot, as: 'array', isFrozen: false });
    }
    return {
      accepts: union({ form: 'callback', of: callback }, acceptedValue(type)),
      returns: returnedType(type, 0),
      pattern: patternOf(parameter, { element: type, is: 'function' }),
      preference: preferenceOf(type),
      held: mayBeStored ? 'function' : undefined,
    };
  },

  reverse: (parameter, draft) => array.reverse(parameter, draft),
};
