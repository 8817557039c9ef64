/** `class(*)`: an intrinsic value or a wrapped object, whose JavaScript type decides its Fortran type. */
import { ANY_OBJECT, ANY_VALUE } from '../../frame.js';
import { addFit, knownExtents } from '../calls/extents.js';
import { mayBeStored } from '../calls/parameters.js';
import type { Parameter } from '../data/call.js';
import type { ApiType } from '../data/types.js';
import { refuse } from '../refusal.js';
import { orNull, simple, union } from './api-types.js';
import { patternOf, type ValueKind } from './kind.js';

function shownType(parameter: Parameter): ApiType {
  const lists: ApiType = { form: 'nested', of: union(simple('boolean'), simple('string')) };
  const arrays = union(simple('any-typed-array'), simple('any-ndarray'), lists);
  return orNull(parameter, parameter.rank === 0 ? union(simple('any-intrinsic'), simple('any-object')) : arrays);
}

function acceptedType({ rank }: Parameter): ApiType {
  const [values, data] = [simple('any-intrinsic'), simple('any-typed-array')];
  return rank === 0
    ? union(values, simple('any-object'), data)
    : { form: rank === 1 ? 'vector' : 'tensor', values, data };
}

export const unlimited: ValueKind = {
  claims: ({ variable }) => variable.type.base === 'unlimited',

  describe(parameter, draft) {
    const extents = knownExtents(draft, parameter);
    const { variable, name, rank, allocated, optional, nullable, returned, isResult } = parameter;
    const isPointer = variable.attributes.has('pointer');
    if (rank < 0) refuse(`${name} is of any type and of any rank`, variable.location);
    if (isPointer && !allocated && returned)
      refuse(`${name} is a class(*) pointer that Fortran may free`, variable.location);
    if (!allocated || optional)
      draft.prepare(parameter, 'convert', [{ op: allocated ? 'check-wanted' : 'read-any', parameter }]);
    if (extents && !allocated)
      addFit(draft, parameter, extents, (declared) => ({ op: 'fit-values', parameter, ...declared }));
    const slot = draft.frame.forArray(parameter, rank, { as: 'record' }, ANY_VALUE);
    if (!allocated) {
      Object.assign(slot, { object: slot.at + ANY_OBJECT, array: slot.at + ANY_VALUE });
      draft.settle.push({ op: 'release', parameter, held: 'any' });
    }
    if (!isResult)
      draft.send.push({ op: 'pass-any', parameter, slot, hasValue: !allocated, flag: draft.presenceFlag(parameter) });
    const returns = shownType(parameter);
    if (returned) {
      const ownership = !nullable ? 'same' : isPointer ? 'target' : draft.isAccessor ? 'reference' : 'owned';
      const parents = draft.isAccessor && draft.self ? [draft.self] : [];
      draft.receive.push({ op: 'take-any', parameter, slot, ownership, parents, isReadOnly: false });
    }
    return {
      accepts: allocated ? simple('boolean') : orNull(parameter, acceptedType(parameter)),
      returns,
      pattern: patternOf(parameter, { is: 'anything' }),
      preference: 1000,
      held: mayBeStored(variable) && !allocated ? 'any' : undefined,
    };
  },

  reverse(parameter, { frame, send }) {
    const { variable, rank, nullable, isResult, name } = parameter;
    if (isResult || nullable || rank < 0 || variable.dimensions.at(-1)?.kind === 'assumed-size')
      refuse(`${name} is a class(*) that JavaScript would have to make`, variable.location);
    const slot = frame.forArray(parameter, rank, undefined, ANY_VALUE);
    const gets = shownType(parameter);
    return { gets, returns: gets, lend: () => send.push({ op: 'lend-any', parameter, slot }) };
  },
};
