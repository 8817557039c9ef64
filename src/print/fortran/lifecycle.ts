/** The statements that make, copy and destroy an object. */
import { anyOf, exactly } from '../../model/classes/lifecycle.js';
import type { Callee, Slot } from '../../model/data/call.js';
import type { DerivedType } from '../../tree/nodes.js';
import { hasLengths } from '../../tree/parts.js';
import { indent } from '../lines.js';
import { mendCopy } from './object-copies.js';
import { boxType, emptyBox, finaliser, HAND, makeObject, pointToObject, reporter } from './object-helpers.js';
import type { Shim } from './shim.js';

const lastRecord = (shim: Shim): string => shim.dummy(shim.call.frame.slots.at(-1) as Slot);

/** Makes the result, as a copy of `original` if there is one. */
export function creation(shim: Shim, definition: DerivedType, original?: string): string[] {
  const { library } = shim;
  const made = shim.declare('made', `${shim.objectType(exactly(definition))}, pointer`);
  return [
    makeObject(library, made, definition),
    ...(original ? [`${made} = ${original}`, ...mendCopy(library, definition, made, original)] : []),
    `call ${reporter(library, exactly(definition), 0)}(${made}, ${lastRecord(shim)}, ${HAND.inPlace})`,
  ];
}

/** An object of a private dynamic type is copied as that type. */
export function cloning(
  shim: Shim,
  { of: { definition }, assignment }: Extract<Callee, { kind: 'clone' }>,
  original: string,
): string[] {
  if (assignment) shim.useHere(assignment);
  if (!anyOf(definition).polymorphic) return creation(shim, definition, original);
  const box = shim.declare('box', `type(${boxType(shim.library, anyOf(definition), 'allocatable', 0)}), pointer`);
  const sourced = [
    ...emptyBox(shim.library, box, anyOf(definition), 'allocatable', 0),
    `allocate (${box}%value, source=${original})`,
    `call ${reporter(shim.library, anyOf(definition), 0)}(${box}%value, ${lastRecord(shim)}, ${HAND.inPlace})`,
  ];
  if (definition.abstract) return sourced;
  const assigned = creation(shim, definition, original);
  return [
    `select type (${original})`,
    `type is (${shim.nameOf(definition)})`,
    ...indent(assigned),
    'class default',
    ...indent(sourced),
    'end select',
  ];
}

export function destruction(
  shim: Shim,
  { of: { definition }, destructor }: Extract<Callee, { kind: 'destroy' }>,
): string[] {
  const object = shim.declare('object', `${shim.objectType(anyOf(definition))}, pointer`);
  return [
    pointToObject(shim.library, object, anyOf(definition), lastRecord(shim)),
    ...(destructor ? [`call ${shim.use(destructor)}(${object})`] : []),
    // Nothing else frees the components that depend on a length. Such an object is never part of an array.
    ...(hasLengths(definition)
      ? [`deallocate (${object})`]
      : [
          `call ${finaliser(shim.library, definition)}(${object})`,
          `call fbind_free_block(${shim.dummy(shim.call.frame.slots[0] as Slot)}(1))`,
        ]),
  ];
}
