/** The procedures and types that shims share for each derived type. */
import { HAND_IN_PLACE, HAND_MOVED, HAND_WATCHED, OBJECT_SLOTS } from '../../frame.js';
import { anyOf, exactly } from '../../model/classes/lifecycle.js';
import type { ObjectType } from '../../model/data/types.js';
import type { DerivedType } from '../../tree/nodes.js';
import { lineageOf } from '../../tree/parts.js';
import { indent } from '../lines.js';
import type { Library } from './scope.js';
import { axesOf, colons, guarded } from './syntax.js';

/** How an object is handed over to JavaScript. */
export const HAND = {
  inPlace: `${HAND_IN_PLACE}_c_int`,
  watched: `${HAND_WATCHED}_c_int`,
  moved: `${HAND_MOVED}_c_int`,
};

/** A type whose one component is a pointer or an allocatable, for memory that C fills. */
export function boxType(
  library: Library,
  type: ObjectType,
  attribute: 'pointer' | 'allocatable',
  rank: number,
): string {
  const wanted = `box_${type.polymorphic ? 'any_' : ''}${attribute}${rank}_${type.definition.name}`;
  return library.helper(type.definition, wanted, 'specification', (piece) => [
    `type :: ${piece.name}`,
    `  ${piece.objectType(type)}, ${attribute} :: value${colons(rank)}`,
    'end type',
  ]);
}

/** `emptier(box)` leaves a box's allocatable unallocated, as the compiler itself has that. */
function emptier(library: Library, type: ObjectType, rank: number): string {
  const box = boxType(library, type, 'allocatable', rank);
  const wanted = `empty_${type.polymorphic ? 'any_' : ''}${rank}_${type.definition.name}`;
  return library.helper(type.definition, wanted, 'contains', ({ name }) => [
    `subroutine ${name}(box)`,
    ...indent([`type(${box}), intent(out) :: box`]),
    'end subroutine',
  ]);
}

/** The statements that point `box` to one that lasts for the call. To flang, its zeros are no valid descriptor. */
export function emptyBox(
  library: Library,
  box: string,
  type: ObjectType,
  attribute: 'pointer' | 'allocatable',
  rank: number,
): string[] {
  const pointed = `call c_f_pointer(fbind_box(), ${box})`;
  if (library.model.options.vendor !== 'flang') return [pointed];
  return [pointed, attribute === 'pointer' ? `nullify (${box}%value)` : `call ${emptier(library, type, rank)}(${box})`];
}

/** `opener(record)` is a polymorphic pointer to the object that JavaScript passed. */
export function opener(library: Library, definition: DerivedType): string {
  return library.helper(definition, `open_${definition.name}`, 'contains', (piece) => [
    `function ${piece.name}(record) result(object)`,
    ...indent([
      'real(c_double), intent(in) :: record(*)',
      `${piece.objectType(anyOf(definition))}, pointer :: object`,
      'integer(c_int64_t), target :: words(8)',
      `type(${boxType(library, anyOf(definition), 'pointer', 0)}), pointer :: box`,
      'call fbind_open(c_loc(words), record)',
      'call c_f_pointer(c_loc(words), box)',
      'object => box%value',
    ]),
    'end function',
  ]);
}

/** The statement that points to the object that a record gives. */
export function pointToObject(library: Library, pointer: string, type: ObjectType, record: string): string {
  return type.polymorphic
    ? `${pointer} => ${opener(library, type.definition)}(${record})`
    : `call c_f_pointer(fbind_address(${record}), ${pointer})`;
}

/** `maker(count)` is the address of new objects that have their default values, and zeros elsewhere. */
export function maker(library: Library, definition: DerivedType): string {
  return library.helper(definition, `new_${definition.name}`, 'contains', (piece) => [
    `type(c_ptr) function ${piece.name}(count)`,
    ...indent([
      'integer(c_int64_t), intent(in) :: count',
      `${piece.objectType(exactly(definition))}, save, target :: blank`,
      // gfortran keeps the kind parameters in the object, and leaves those of a saved one unset.
      ...Object.entries(definition.kinds ?? {}).flatMap(([name, value]) => [
        'block',
        `  integer(kind(blank%${name})), pointer :: stored`,
        `  call c_f_pointer(c_loc(blank%${name}), stored)`,
        `  stored = ${value}`,
        'end block',
      ]),
      `${piece.name} = fbind_new(c_loc(blank), storage_size(blank, c_int64_t), count)`,
    ]),
    'end function',
  ]);
}

/** The statement that points to one new object. */
export function makeObject(library: Library, pointer: string, definition: DerivedType): string {
  return `call c_f_pointer(${maker(library, definition)}(1_c_int64_t), ${pointer})`;
}

/** `noter(object, record)` writes an object's address, dynamic type and class. */
function noter(library: Library, definition: DerivedType): string {
  return library.helper(definition, `note_${definition.name}`, 'contains', (piece) => {
    const [own, ...extensions] = library.model.classes.filter((each) =>
      lineageOf(each.definition).includes(definition),
    );
    const cases = (anyOf(definition).polymorphic ? extensions : []).flatMap((each) => [
      `class is (${piece.nameOf(each.definition)})`,
      `  class_number = ${each.kind}`,
    ]);
    const type = anyOf(definition);
    return [
      `subroutine ${piece.name}(object, record)`,
      ...indent([
        `${piece.objectType(type, () => '*')}, target :: object`,
        'real(c_double) :: record(*)',
        'integer(c_int64_t), target :: words(8)',
        ...(type.polymorphic ? [`type(${boxType(library, type, 'pointer', 0)}), pointer :: box`] : []),
        'integer(c_int) :: class_number',
        `class_number = ${own?.kind}`,
        ...(cases.length > 0 ? ['select type (object)', ...cases, 'end select'] : []),
        'words = 0',
        ...(type.polymorphic
          ? ['call c_f_pointer(c_loc(words), box)', 'box%value => object']
          : ['words(1) = transfer(c_loc(object), 0_c_intptr_t)']),
        'call fbind_note(c_loc(words), storage_size(object, c_int64_t), class_number, record)',
      ]),
      'end subroutine',
    ];
  });
}

/** `reporter(objects, record, how)` describes an object or an array of them, or that there is none. */
export function reporter(library: Library, type: ObjectType, rank: number): string {
  const wanted = `report_${type.polymorphic ? 'any_' : ''}${rank}_${type.definition.name}`;
  return library.helper(type.definition, wanted, 'contains', (piece) => {
    const note = noter(library, type.definition);
    const next = (along: number): string =>
      `objects(${axesOf(rank)
        .map((axis) => (axis === along ? 2 : 1))
        .join(', ')})`;
    const strides = axesOf(rank).flatMap((axis) =>
      guarded(`size(objects, ${axis}) > 1`, [
        `call ${note}(${next(axis)}, neighbour)`,
        `call fbind_set_stride(record, ${axis}_c_int, neighbour)`,
      ]),
    );
    const array = [
      'call fbind_set_shape(record, shape(objects, c_int64_t))',
      'if (size(objects) == 0) return',
      `call ${note}(${next(0)}, record)`,
      ...strides,
    ];
    return [
      `subroutine ${piece.name}(objects, record, how)`,
      ...indent([
        `${piece.objectType(type, () => '*')}, target, optional :: objects${colons(rank)}`,
        `real(c_double) :: record(*)${rank === 0 ? '' : `, neighbour(${OBJECT_SLOTS})`}`,
        'integer(c_int), intent(in) :: how',
        `record(:${rank === 0 ? 1 : OBJECT_SLOTS + 1}) = 0`,
        'if (.not. present(objects)) return',
        ...(rank === 0 ? [`call ${note}(objects, record)`] : array),
        `call fbind_hand_over(record, ${rank}_c_int, how)`,
      ]),
      'end subroutine',
    ];
  });
}

/** `finaliser(object)` finalises it and frees its components, which is what `intent(out)` does. */
export function finaliser(library: Library, definition: DerivedType): string {
  return library.helper(definition, `end_${definition.name}`, 'contains', (piece) => [
    `subroutine ${piece.name}(object)`,
    ...indent([
      `${piece.objectType(anyOf(definition))}, intent(out) :: object`,
      'associate (unused => object)',
      'end associate',
    ]),
    'end subroutine',
  ]);
}
