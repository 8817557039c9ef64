/**
 * gfortran copies an allocatable component of the type's own type by its address, so that both objects would free it.
 * Each copy that fbind makes is therefore mended.
 */
import { exactly } from '../../model/classes/lifecycle.js';
import type { Component, DerivedType } from '../../tree/nodes.js';
import { componentsOf } from '../../tree/parts.js';
import { indent } from '../lines.js';
import { boxType, emptyBox } from './object-helpers.js';
import type { Library } from './scope.js';
import { guarded, refusal } from './syntax.js';

/** The type of a component that is copied with its parent, as that type. */
function heldType({ type, attributes }: Component): DerivedType | undefined {
  return type.base === 'derived' && !type.polymorphic && !attributes.has('pointer') ? type.definition : undefined;
}

const recursive = new WeakMap<DerivedType, boolean>();

/** Whether it holds, at any depth, a type that holds itself. */
function isRecursive(definition: DerivedType): boolean {
  if (!recursive.has(definition)) {
    // To come back to a type that is still being looked at is to have gone round.
    recursive.set(definition, true);
    recursive.set(
      definition,
      componentsOf(definition)
        .flatMap((each) => heldType(each) ?? [])
        .some(isRecursive),
    );
  }
  return recursive.get(definition) === true;
}

function mendComponent(library: Library, component: Component): string[] {
  const held = heldType(component);
  if (!held || !isRecursive(held)) return [];
  const [to, from] = [`to%${component.declaredName}`, `from%${component.declaredName}`];
  const rank = component.dimensions.length;
  if (component.access !== 'public' || !library.model.paths.has(held) || rank > 1)
    return [refusal('gfortran cannot copy the recursive component of this type, nor fbind reach it')];
  const name = mender(library, held);
  const each =
    rank === 0
      ? [`call ${name}(${to}, ${from})`]
      : [`do i = lbound(${to}, 1), ubound(${to}, 1)`, `  call ${name}(${to}(i), ${from}(i))`, 'end do'];
  if (!component.attributes.has('allocatable')) return each;
  // The shared memory is moved to where nothing will free it.
  const separate = [
    'block',
    `  type(${boxType(library, exactly(held), 'allocatable', rank)}), pointer :: box`,
    ...emptyBox(library, 'box', exactly(held), 'allocatable', rank).map((line) => `  ${line}`),
    `  call move_alloc(${to}, box%value)`,
    'end block',
    `allocate (${to}, source=${from})`,
  ];
  return guarded(`allocated(${to}) .and. allocated(${from})`, [
    ...guarded(`loc(${to}) == loc(${from})`, separate),
    ...each,
  ]);
}

/** `mender(to, from)` gives `to` memory of its own wherever it shares that of `from`. */
function mender(library: Library, definition: DerivedType): string {
  return library.helper(definition, `unshare_${definition.name}`, 'contains', (piece) => [
    `recursive subroutine ${piece.name}(to, from)`,
    ...indent([
      `${piece.objectType(exactly(definition))}, target :: to, from`,
      'integer :: i',
      'i = 0',
      'if (loc(to) == loc(from)) return',
      ...componentsOf(definition).flatMap((component) => mendComponent(library, component)),
    ]),
    'end subroutine',
  ]);
}

/** What has to follow a copy from `from` to `to`, of one object or of an array. */
export function mendCopy(library: Library, definition: DerivedType, to: string, from: string): string[] {
  if (!isRecursive(definition)) return [];
  const each = library.helper(definition, `unshare_each_${definition.name}`, 'contains', (piece) => [
    `impure elemental subroutine ${piece.name}(to, from)`,
    ...indent([
      `${piece.objectType(exactly(definition))}, intent(inout) :: to`,
      `${piece.objectType(exactly(definition))}, intent(in) :: from`,
      `call ${mender(library, definition)}(to, from)`,
    ]),
    'end subroutine',
  ]);
  return [`call ${each}(${to}, ${from})`];
}
