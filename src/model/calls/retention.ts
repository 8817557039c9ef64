/** Keeps alive what Fortran may point to after a call. */
import type { DerivedType, Type } from '../../tree/nodes.js';
import { hasPart } from '../../tree/parts.js';
import type { Parameter } from '../data/call.js';
import type { Value } from '../values/kind.js';
import type { Draft } from './draft.js';
import { calledThrough } from './parameters.js';

function isPolymorphic(type: Type): boolean {
  return type.base === 'unlimited' || (type.base === 'derived' && type.polymorphic);
}

function mayHoldPointers(type: Type): boolean {
  const hasOwn = ({ components }: DerivedType): boolean =>
    components.some((each) => each.attributes.has('pointer') || calledThrough(each) || isPolymorphic(each.type));
  return isPolymorphic(type) || (type.base === 'derived' && hasPart(type.definition, hasOwn));
}

/** What is kept goes with the objects that the call may have changed, or else with the package. */
export function addRetention(draft: Draft, values: ReadonlyMap<Parameter, Value>): void {
  const objects = draft.parameters.filter(({ variable }) => variable.type.base === 'derived');
  const changed = objects.filter(({ variable }) => variable.intent !== 'in' || variable.attributes.has('pointer'));
  for (const [parameter, { held }] of values) {
    const { variable, allocated, isSelf } = parameter;
    const holders = changed.filter((each) => each !== parameter);
    if (held) draft.settle.push({ op: 'keep', parameter, held, holders, replaces: variable.retention === 'replaced' });
    // Copying an object copies its pointers.
    const mayBeCopied = objects.includes(parameter) && !allocated && (draft.isAccessor ? !isSelf : holders.length > 0);
    if (mayBeCopied && mayHoldPointers(variable.type)) draft.settle.push({ op: 'pass-on', parameter, holders });
  }
}
