/**
 * gfortran copies an allocatable component of the type's own type by its address, so that both objects would free it.
 * Each copy that fbind makes is therefore mended.
 */

import type { Component, DerivedType } from '../../tree/nodes.js';
import { componentsOf } from '../../tree/parts.js';
import { guarded } from '../call.js';
import type { Context } from '../context.js';
import { indent } from '../names.js';
import { boxType, exactly, helper } from './object-helpers.js';

/** The type of a component that is copied with its parent, as that type. */
function heldType({ type, attributes }: Component): DerivedType | undefined {
  return type.base === 'derived' && !type.polymorphic && !attributes.has('pointer') ? type.definition : undefined;
}

function isRecursive(definition: DerivedType, within: DerivedType[] = []): boolean {
  const held = componentsOf(definition).flatMap((each) => heldType(each) ?? []);
  return within.includes(definition) || held.some((each) => isRecursive(each, [...within, definition]));
}

function mendComponent(context: Context, component: Component, held: DerivedType, name: string): string[] {
  const [to, from] = ['to', 'from'].map((object) => `${object}%${component.declaredName}`) as [string, string];
  const rank = component.dimensions.length;
  if (component.access !== 'public' || !context.paths.has(held) || rank > 1)
    return [
      "call fbind_refuse('gfortran cannot copy the recursive component of this type, nor fbind reach it'//c_null_char)",
    ];
  const each =
    rank === 0
      ? [`call ${name}(${to}, ${from})`]
      : [`do i = lbound(${to}, 1), ubound(${to}, 1)`, `  call ${name}(${to}(i), ${from}(i))`, 'end do'];
  if (!component.attributes.has('allocatable')) return each;
  // The shared memory is moved to where nothing will free it.
  const separate = [
    'block',
    `  type(${boxType(context, exactly(held), 'allocatable', rank)}), pointer :: box`,
    '  call c_f_pointer(fbind_box(), box)',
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
function mender(context: Context, definition: DerivedType, above = new Map<DerivedType, string>()): string {
  return (
    above.get(definition) ??
    helper(context, definition, `unshare_${definition.name}`, 'contains', (name, spell) => {
      const known = new Map([...above, [definition, name]]);
      const body = componentsOf(definition).flatMap((component) => {
        const held = heldType(component);
        if (!held || !isRecursive(held)) return [];
        return mendComponent(context, component, held, context.paths.has(held) ? mender(context, held, known) : '');
      });
      return [
        `recursive subroutine ${name}(to, from)`,
        ...indent([
          `${spell(exactly(definition))}, target :: to, from`,
          'integer :: i',
          'i = 0',
          'if (loc(to) == loc(from)) return',
          ...body,
        ]),
        'end subroutine',
      ];
    })
  );
}

/** What has to follow a copy from `from` to `to`, of one object or of an array. */
export function mendCopy(context: Context, definition: DerivedType, to: string, from: string): string[] {
  if (!context.once(definition, 'is recursive', () => isRecursive(definition))) return [];
  const scalar = mender(context, definition);
  const each = helper(context, definition, `unshare_each_${definition.name}`, 'contains', (name, spell) => [
    `impure elemental subroutine ${name}(to, from)`,
    ...indent([
      `${spell(exactly(definition))}, intent(inout) :: to`,
      `${spell(exactly(definition))}, intent(in) :: from`,
      `call ${scalar}(to, from)`,
    ]),
    'end subroutine',
  ]);
  return [`call ${each}(${to}, ${from})`];
}
