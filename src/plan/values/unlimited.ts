/** `class(*)`: an intrinsic value or a wrapped object, whose JavaScript type decides its Fortran type. */
import { guarded, isThere, OBJECT_SLOTS } from '../call.js';
import type { Context } from '../context.js';
import { colons } from '../declarations.js';
import { indent } from '../names.js';
import type { Parameter } from '../parameters.js';
import { refuse } from '../refusal.js';
import { anyOf, descendsFrom, fates, helper, reporter } from './object-helpers.js';
import { addFit, knownExtents, shapeIn } from './shapes.js';
import { commonPattern, mayBeStored, member, orNull, presenceFlag, unlessMissing, type ValueKind } from './value.js';

/** A tag is a place in this list, as in templates/runtime/unlimited.ts. Strings come next. */
const TAGGED = [
  'integer(c_int8_t)',
  'integer(c_int16_t)',
  'integer(c_int32_t)',
  'integer(c_int64_t)',
  'real(c_float)',
  'real(c_double)',
  'complex(c_float_complex)',
  'complex(c_double_complex)',
  'logical(4)',
];
const HEAD = 2 + OBJECT_SLOTS;
const [OBJECT, VALUE] = ['record(3)', `record(${HEAD + 1})`];
const ANY = '$.Intrinsic | $.FortranObject';

/** `opener(record, value)` points `value` to what JavaScript passed. */
function opener(context: Context, rank: number): string {
  const box = helper(context, TAGGED, 'box_unlimited', 'specification', (name) => [
    `type :: ${name}`,
    '  class(*), pointer :: value',
    'end type',
  ]);
  const types = [...TAGGED, `character(len=fbind_item(${VALUE}))`];
  const object = [
    'case (-1)',
    '  call fbind_open(c_loc(words), record(3))',
    '  call c_f_pointer(c_loc(words), box)',
    '  value => box%value',
  ];
  return helper(context, TAGGED, `open_unlimited${rank}`, 'contains', (name) => [
    `subroutine ${name}(record, value)`,
    ...indent([
      'real(c_double), intent(in) :: record(*)',
      `class(*), pointer :: value${colons(rank)}`,
      ...types.map((type, tag) => `${type}, pointer :: as_${tag}${colons(rank)}`),
      ...(rank === 0 ? ['integer(c_int64_t), target :: words(8)', `type(${box}), pointer :: box`] : []),
      'nullify (value)',
      'select case (int(record(1)))',
      ...(rank === 0 ? object : []),
      ...types.flatMap((_, tag) => [
        `case (${tag})`,
        `  call c_f_pointer(fbind_data(${VALUE}), as_${tag}${rank === 0 ? '' : `, ${shapeIn(VALUE, rank)}`})`,
        `  value => as_${tag}`,
      ]),
      'end select',
    ]),
    'end subroutine',
  ]);
}

/** `teller(value, record, fate)` reports a value: a copy of an intrinsic one, or where an object is. */
function teller(context: Context, rank: number): string {
  const wrapped = [...context.types.keys()];
  const roots = wrapped.filter(
    (type) => rank === 0 && !type.layout && !wrapped.some((other) => descendsFrom(type, other)),
  );
  const reports = roots.map((type) => reporter(context, anyOf(type), 0));
  return helper(context, TAGGED, `report_unlimited${rank}`, 'contains', (name, spell) => [
    `subroutine ${name}(value, record, fate)`,
    ...indent([
      `class(*), target, optional :: value${colons(rank)}`,
      'real(c_double) :: record(*)',
      'integer(c_int), intent(in) :: fate',
      'record(1) = -2',
      'record(2) = fate',
      'if (.not. present(value)) return',
      'record(1) = -3',
      'select type (value)',
      ...[...TAGGED, 'character(len=*)'].flatMap((type, tag) => [
        `type is (${type})`,
        `  record(1) = ${tag}`,
        `  call fbind_give(value, ${VALUE}, fbind_strided)`,
      ]),
      ...roots.flatMap((type, i) => [
        `class is ${spell(anyOf(type)).slice('class'.length)}`,
        '  record(1) = -1',
        `  call ${reports[i]}(value, ${OBJECT}, fate)`,
      ]),
      'end select',
    ]),
    'end subroutine',
  ]);
}

function tellIfThere(
  context: Context,
  { variable, rank }: Parameter,
  value: string,
  record: string,
  fate: string,
): string[] {
  const tell = teller(context, rank);
  return guarded(
    isThere(variable, value),
    [`call ${tell}(${value}, ${record}, ${fate})`],
    [`call ${tell}(record=${record}, fate=${fate})`],
  );
}

function shownType(parameter: Parameter): string {
  return orNull(
    parameter,
    parameter.rank === 0 ? ANY : '$.TypedArray | $.NDArray<$.DType> | $.Nested<boolean | string>',
  );
}

export const unlimited: ValueKind = {
  claims: ({ variable }) => variable.type.base === 'unlimited',

  plan(parameter, preparation) {
    const { context, origin } = preparation;
    const extents = knownExtents(parameter, preparation);
    const { variable, given, local, site, rank, allocated, optional, nullable, returned, writable } = parameter;
    if (rank < 0) refuse(`${parameter.name} is of any type and of any rank`, variable.location);
    const isPointer = variable.attributes.has('pointer');
    if (isPointer && !allocated && returned)
      refuse(`${parameter.name} is a class(*) pointer that Fortran may free`, variable.location);
    const returns = shownType(parameter);
    const made = `new $.Unlimited(${given}, ${rank}, ${site}, '${writable && !nullable ? 'write' : 'read'}')`;
    const value = allocated
      ? optional
        ? `$.wanted(${given}, ${site}) || undefined`
        : undefined
      : unlessMissing(parameter, made);
    if (value)
      preparation.steps.push({
        stage: 'convert',
        provides: variable.name,
        needs: [],
        lines: [`const ${local} = ${value};`],
      });
    if (extents) addFit({ ...parameter, local: `${member(parameter)}operand` }, preparation, extents, true);
    const fate = isPointer || origin ? fates.watched : fates.moved;
    const object =
      fate === fates.moved
        ? '$.owned'
        : `(at) => $.${isPointer ? `target(at, [${origin?.parent ?? ''}])` : `reference(at, ${origin?.parent})`}`;
    const result = (slot: number): string => `$.givenUnlimited<${returns}>(${slot}, ${site}, ${object})`;
    return {
      accepts: allocated
        ? 'boolean'
        : orNull(
            parameter,
            rank === 0 ? `${ANY} | $.TypedArray` : `$.${rank === 1 ? 'Vector' : 'Tensor'}<$.Intrinsic, $.TypedArray>`,
          ),
      returns,
      pattern: ["is: 'anything'", ...commonPattern(parameter)],
      preference: 1000,
      kept: mayBeStored(parameter) && !allocated ? `${member(parameter)}operand?.data ?? ${given}` : undefined,

      pass(call, output) {
        const slot = call.takeArray(rank, HEAD);
        const record = call.record(variable.name, slot);
        const pointer = call.declare(`p_${variable.name}`, 'class(*), pointer', colons(rank));
        if (allocated) {
          call.fortran.before.push(`nullify (${pointer})`);
        } else {
          call.put.push(
            `const ${local}data = ${optional || nullable ? `${local} ? ${local}.put(${slot}) : $.absentUnlimited(${slot})` : `${local}.put(${slot})`};`,
          );
          call.arrays.push({ data: `${local}data`, slot: slot + HEAD });
          call.objects.push(slot + 2);
          call.pins.push(`${member(parameter)}handle?.owner`);
          call.passed.push(`${member(parameter)}handle`);
          call.cleanUp.push(`${member(parameter)}finish();`);
          call.fortran.before.push(`call ${opener(context, rank)}(${record}, ${pointer})`);
        }
        const copy = variable.attributes.has('allocatable')
          ? call.declare(`v_${variable.name}`, 'class(*), allocatable', colons(rank))
          : undefined;
        if (copy)
          call.fortran.before.push(...guarded(`associated(${pointer})`, [`allocate (${copy}, source=${pointer})`]));
        if (returned && nullable)
          call.fortran.after.push(...tellIfThere(context, parameter, copy ?? pointer, record, fate));
        const after = nullable
          ? `${optional ? `${local} === undefined ? undefined : ` : ''}${result(slot)}`
          : `${member(parameter)}value<${returns}>(${given})`;
        if (returned) call.read.push(`const ${output} = ${after};`);
        return {
          keyword: variable.declaredName,
          value: copy ?? pointer,
          present: `associated(${pointer})`,
          ...presenceFlag(call, parameter, `${local} !== undefined`),
        };
      },

      receive(call, output) {
        const slot = call.takeArray(rank, HEAD);
        const record = call.record('result', slot);
        call.read.push(`const ${output} = ${result(slot)};`);
        return (expression) =>
          origin
            ? tellIfThere(context, parameter, expression, record, fate)
            : [`call ${teller(context, rank)}(${expression}, ${record}, ${fate})`];
      },
    };
  },

  lend(parameter, callback, dummy) {
    const { variable, local, rank, optional, nullable, isResult, name } = parameter;
    if (isResult || nullable || rank < 0 || variable.dimensions.at(-1)?.kind === 'assumed-size')
      refuse(`${name} is a class(*) that JavaScript would have to make`, variable.location);
    callback.declarations.push(callback.declarer.declare({ ...variable, intent: undefined }, false));
    const slot = callback.frame.takeArray(rank, HEAD);
    const gets = shownType(parameter);
    return {
      gets,
      returns: gets,
      lend() {
        callback.before.push(...tellIfThere(callback.context, parameter, dummy, `frame(${slot + 1})`, fates.reported));
        callback.read.push(`const ${local}loan = new $.ObjectLoan();`);
        callback.read.push(
          `const ${local} = $.givenUnlimited<${gets}>(${slot}, callback.site, (at) => ${local}loan.borrow(at, false))${optional ? ' ?? undefined' : ''};`,
        );
        callback.close.push(`${local}loan.close();`);
        return local;
      },
    };
  },
};
