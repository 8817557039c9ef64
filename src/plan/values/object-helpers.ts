/** The Fortran procedures and types that shims share for each derived type. Each is made when it is first needed. */
import type { DerivedType, Type } from '../../tree/nodes.js';
import { hasPart } from '../../tree/parts.js';
import { guarded } from '../call.js';
import type { Context } from '../context.js';
import { colons, derivedTypeName } from '../declarations.js';
import type { FortranPiece } from '../model.js';
import { indent } from '../names.js';

export type ObjectType = Extract<Type, { base: 'derived' }>;

/** What is to become of an object that a helper reports. */
export const fates = { reported: '0_c_int', watched: '1_c_int', moved: '2_c_int' } as const;

/** Gives the name of a helper. `write` gets that name, and a way to spell types. */
export function helper(
  context: Context,
  subject: unknown,
  wanted: string,
  place: FortranPiece['place'],
  write: (name: string, spell: (type: ObjectType) => string) => string[],
): string {
  return context.once(subject, wanted, () => {
    const piece: FortranPiece = { name: context.fortranNames.claim(wanted), imports: [], lines: [], uses: [], place };
    piece.lines = write(piece.name, (type) => derivedTypeName({ context, piece }, type));
    context.native.objectHelpers.push(piece);
    return piece.name;
  });
}

/** The type, polymorphic where it can be. */
export function anyOf(definition: DerivedType): ObjectType {
  return { base: 'derived', definition, polymorphic: definition.layout === undefined };
}

export function exactly(definition: DerivedType): ObjectType {
  return { base: 'derived', definition, polymorphic: false };
}

export function descendsFrom(type: DerivedType, ancestor: DerivedType): boolean {
  return type.parent !== undefined && (type.parent === ancestor || descendsFrom(type.parent, ancestor));
}

/** A type whose one component is a pointer or an allocatable, for memory that C fills. */
export function boxType(
  context: Context,
  type: ObjectType,
  attribute: 'pointer' | 'allocatable',
  rank: number,
): string {
  const wanted = `box_${type.polymorphic ? 'any_' : ''}${attribute}${rank}_${type.definition.name}`;
  return helper(context, type.definition, wanted, 'specification', (name, spell) => [
    `type :: ${name}`,
    `  ${spell(type)}, ${attribute} :: value${colons(rank)}`,
    'end type',
  ]);
}

/** `opener(record)` is a polymorphic pointer to the object that JavaScript passed. */
export function opener(context: Context, definition: DerivedType): string {
  const box = boxType(context, anyOf(definition), 'pointer', 0);
  return helper(context, definition, `open_${definition.name}`, 'contains', (name, spell) => [
    `function ${name}(record) result(object)`,
    ...indent([
      'real(c_double), intent(in) :: record(*)',
      `${spell(anyOf(definition))}, pointer :: object`,
      'integer(c_int64_t), target :: words(8)',
      `type(${box}), pointer :: box`,
      'call fbind_open(c_loc(words), record)',
      'call c_f_pointer(c_loc(words), box)',
      'object => box%value',
    ]),
    'end function',
  ]);
}

/** `maker(count)` is the address of new objects that have their default values, and zeros elsewhere. */
export function maker(context: Context, definition: DerivedType): string {
  return helper(context, definition, `new_${definition.name}`, 'contains', (name, spell) => [
    `type(c_ptr) function ${name}(count)`,
    ...indent([
      'integer(c_int64_t), intent(in) :: count',
      `${spell(exactly(definition))}, save, target :: blank`,
      `${name} = fbind_new(c_loc(blank), storage_size(blank, c_int64_t), count)`,
    ]),
    'end function',
  ]);
}

/** `noter(object, record)` writes an object's address, dynamic type and class. */
function noter(context: Context, definition: DerivedType): string {
  const box = boxType(context, anyOf(definition), 'pointer', 0);
  const extensions = [...context.types.values()].filter((each) => descendsFrom(each.definition, definition));
  return helper(context, definition, `note_${definition.name}`, 'contains', (name, spell) => {
    const cases = extensions.flatMap((each) => [
      `class is ${spell(anyOf(each.definition)).slice('class'.length)}`,
      `  class_number = ${each.kind}`,
    ]);
    return [
      `subroutine ${name}(object, record)`,
      ...indent([
        `${spell(anyOf(definition))}, target :: object`,
        'real(c_double) :: record(*)',
        'integer(c_int64_t), target :: words(8)',
        `type(${box}), pointer :: box`,
        'integer(c_int) :: class_number',
        `class_number = ${context.typeOf(definition).kind}`,
        ...(cases.length > 0 ? ['select type (object)', ...cases, 'end select'] : []),
        'words = 0',
        'call c_f_pointer(c_loc(words), box)',
        'box%value => object',
        'call fbind_note(c_loc(words), storage_size(object, c_int64_t), class_number, record)',
      ]),
      'end subroutine',
    ];
  });
}

/** `reporter(objects, record, fate)` describes an object or an array of them, or that there is none. */
export function reporter(context: Context, type: ObjectType, rank: number): string {
  const note = noter(context, type.definition);
  const at = (along: number): string =>
    `objects(${Array.from({ length: rank }, (_, axis) => (axis === along ? 2 : 1)).join(', ')})`;
  const strides = Array.from({ length: rank }, (_, axis) =>
    guarded(`size(objects, ${axis + 1}) > 1`, [
      `call ${note}(${at(axis)}, neighbour)`,
      `call fbind_set_stride(record, ${axis + 1}_c_int, neighbour)`,
    ]),
  );
  const describe =
    rank === 0
      ? [`call ${note}(objects, record)`]
      : [
          'call fbind_set_shape(record, shape(objects, c_int64_t))',
          'if (size(objects) == 0) return',
          `call ${note}(${at(-1)}, record)`,
          ...strides.flat(),
        ];
  return helper(
    context,
    type.definition,
    `report_${type.polymorphic ? 'any_' : ''}${rank}_${type.definition.name}`,
    'contains',
    (name, spell) => [
      `subroutine ${name}(objects, record, fate)`,
      ...indent([
        `${spell(type)}, target, optional :: objects${colons(rank)}`,
        `real(c_double) :: record(*)${rank === 0 ? '' : ', neighbour(4)'}`,
        'integer(c_int), intent(in) :: fate',
        `record(:${rank === 0 ? 1 : 5}) = 0`,
        'if (.not. present(objects)) return',
        ...describe,
        `call fbind_hand_over(record, ${rank}_c_int, fate)`,
      ]),
      'end subroutine',
    ],
  );
}

/** `finaliser(object)` finalises it and frees its components, which is what `intent(out)` does. */
export function finaliser(context: Context, definition: DerivedType): string {
  return helper(context, definition, `end_${definition.name}`, 'contains', (name, spell) => [
    `subroutine ${name}(object)`,
    ...indent([`${spell(anyOf(definition))}, intent(out) :: object`, 'associate (unused => object)', 'end associate']),
    'end subroutine',
  ]);
}

/** Whether `=` would run the user's code on an object of the type, and so could not bring a result over as it is. */
export function definesAssignment(type: DerivedType): boolean {
  return hasPart(type, ({ bindings }) => bindings.some(({ name }) => name === 'assignment(=)'));
}

export function isFinalisable(type: DerivedType): boolean {
  return hasPart(type, ({ finalizers }) => finalizers.length > 0);
}
