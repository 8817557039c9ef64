/** An array of objects of a derived type. */
import { OBJECT_SLOTS } from '../../frame.js';
import type { DerivedType } from '../../tree/nodes.js';
import { hasPart } from '../../tree/parts.js';
import type { Draft } from '../calls/draft.js';
import { addFit, knownExtents } from '../calls/extents.js';
import { leaveToCaller, mayBeStored } from '../calls/parameters.js';
import type { Parameter } from '../data/call.js';
import type { Formula } from '../data/formula.js';
import { refuse } from '../refusal.js';
import { listsOf, orNull, simple, union } from './api-types.js';
import { mayComeBackNull, patternOf, type ValueKind } from './kind.js';
import { classOf, object, objectTypeOf } from './object.js';

/** Whether `=` may run the user's code on an object of the type, and so could not bring a result over as it is. */
export function definesAssignment(type: DerivedType): boolean {
  return hasPart(
    type,
    ({ bindings, compiledModule }) =>
      compiledModule !== undefined || bindings.some(({ name }) => name === 'assignment(=)'),
  );
}

/** Gives whether the shim makes the objects, in a shape that JavaScript works out. */
function prepare(parameter: Parameter, draft: Draft): boolean {
  const extents = knownExtents(draft, parameter);
  if (parameter.allocated && parameter.optional && !parameter.nullable) leaveToCaller(parameter);
  const { variable, allocated, nullable, optional, isResult } = parameter;
  if (allocated) {
    if (optional) draft.prepare(parameter, 'convert', [{ op: 'check-wanted', parameter }]);
    const comesAsItIs = draft.isAccessor
      ? !draft.isReadOnly
      : isResult && definesAssignment(objectTypeOf(parameter).definition);
    if (nullable || !extents || comesAsItIs) return false;
    draft.prepare(parameter, 'allocate', [{ op: 'shape-objects', parameter, shape: extents as Formula[] }], extents);
    return true;
  }
  const changes = variable.intent !== 'in';
  const gathering = nullable && changes ? 'move' : changes ? 'write' : 'read';
  const mustBeAdjacent = mayBeStored(variable) && variable.retention !== undefined && gathering !== 'move';
  const { of } = classOf(draft.context, parameter);
  draft.prepare(parameter, 'convert', [{ op: 'read-objects', parameter, of, gathering, mustBeAdjacent }]);
  if (extents) addFit(draft, parameter, extents, (declared) => ({ op: 'fit-values', parameter, ...declared }));
  draft.settle.push({ op: 'release', parameter, held: 'objects' });
  return false;
}

export const objectArray: ValueKind = {
  claims: ({ variable }) => variable.type.base === 'derived',

  describe(parameter, draft) {
    if (parameter.rank < 0)
      refuse(`${parameter.name} is an array of objects of assumed rank`, parameter.variable.location);
    const isMade = prepare(parameter, draft);
    const { of, instance, accepts } = classOf(draft.context, parameter);
    const { variable, rank, allocated, returned, isResult } = parameter;
    const isPointer = variable.attributes.has('pointer');
    const isReference = isPointer || (draft.isAccessor && !isMade);
    const returns = union(listsOf(instance, rank, isReference), mayComeBackNull(parameter, draft) && simple('null'));
    const slot = draft.frame.forArray(parameter, rank, { as: 'record' }, OBJECT_SLOTS);
    if (!allocated) Object.assign(slot, { object: slot.at, array: slot.at + OBJECT_SLOTS });
    if (isMade) draft.send.push({ op: 'make-objects', parameter, slot });
    else if (!isResult)
      draft.send.push({
        op: 'pass-objects',
        parameter,
        slot,
        hasValue: !allocated,
        flag: draft.presenceFlag(parameter),
      });
    if (returned) {
      const parents = draft.isAccessor && draft.self ? [draft.self] : [];
      const ownership = isPointer ? 'target' : isReference ? 'reference' : 'owned';
      draft.receive.push({
        op: 'take-objects',
        parameter,
        slot,
        ownership,
        parents,
        isReadOnly: draft.isReadOnly && !isPointer,
      });
    }
    return {
      accepts: allocated ? simple('boolean') : orNull(parameter, listsOf(accepts, rank, true)),
      returns,
      pattern: patternOf(parameter, { class: of }),
      preference: 0,
      held: mayBeStored(variable) && !allocated ? 'objects' : undefined,
    };
  },

  reverse: (parameter, draft) => object.reverse(parameter, draft),
};
