/** Keeps alive what Fortran may point to after a call. */
import type { DerivedType, Type } from '../tree/nodes.js';
import { hasPart } from '../tree/parts.js';
import type { Call } from './call.js';
import type { Parameter } from './parameters.js';
import { outputOf, type Value } from './values/value.js';

function isPolymorphic(type: Type): boolean {
  return type.base === 'unlimited' || (type.base === 'derived' && type.polymorphic);
}

function mayHoldPointers(type: Type): boolean {
  const hasOwn = ({ components }: DerivedType): boolean =>
    components.some((each) => each.attributes.has('pointer') || isPolymorphic(each.type));
  return isPolymorphic(type) || (type.base === 'derived' && hasPart(type.definition, hasOwn));
}

/** What is kept goes with the objects that the call may have changed, or else with the package. */
export function addKeeps(call: Call, entries: { parameter: Parameter; value: Value }[], isAccessor: boolean): void {
  const objects = entries.map(({ parameter }) => parameter).filter(({ variable }) => variable.type.base === 'derived');
  const changed = objects.filter(({ variable }) => variable.intent !== 'in' || variable.attributes.has('pointer'));
  for (const { parameter, value } of entries) {
    const { variable, site, local, allocated, isSelf } = parameter;
    const holders = changed
      .filter((each) => each !== parameter)
      .map((each) => (each.returned ? outputOf(each) : each.local))
      .join(', ');
    if (value.kept)
      call.afterwards.push(`$.keep(${value.kept}, [${holders}], ${site}, ${variable.retention === 'replaced'});`);
    // Copying an object copies its pointers.
    const mayBeCopied = objects.includes(parameter) && !allocated && (isAccessor ? !isSelf : holders !== '');
    if (mayBeCopied && mayHoldPointers(variable.type)) call.afterwards.push(`$.passOn(${local}, [${holders}]);`);
  }
}
