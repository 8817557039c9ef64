/** `class(*)`. */

import * as layout from '../../../frame.js';
import { anyOf } from '../../../model/classes/lifecycle.js';
import type { Parameter } from '../../../model/data/call.js';
import type { Handlers, Named } from '../../../model/data/steps.js';
import { canBePolymorphic } from '../../../tree/parts.js';
import { indent } from '../../lines.js';
import { HAND, reporter } from '../object-helpers.js';
import type { Library } from '../scope.js';
import type { Shim } from '../shim.js';
import { colons, guarded, isThere, pointToData, when } from '../syntax.js';
import type { Trampoline } from '../trampoline.js';

const TAGGED: [tag: number, type: string][] = [
  [layout.TAG_INT8, 'integer(c_int8_t)'],
  [layout.TAG_INT16, 'integer(c_int16_t)'],
  [layout.TAG_INT32, 'integer(c_int32_t)'],
  [layout.TAG_INT64, 'integer(c_int64_t)'],
  [layout.TAG_FLOAT32, 'real(c_float)'],
  [layout.TAG_FLOAT64, 'real(c_double)'],
  [layout.TAG_COMPLEX64, 'complex(c_float_complex)'],
  [layout.TAG_COMPLEX128, 'complex(c_double_complex)'],
  [layout.TAG_LOGICAL, 'logical(4)'],
];
const field = (slot: number): string => `record(${slot + 1})`;
const [TAG, OBJECT, VALUE] = [field(layout.ANY_TAG), field(layout.ANY_OBJECT), field(layout.ANY_VALUE)];
const withStrings = (length: string): typeof TAGGED => [...TAGGED, [layout.TAG_STRING, `character(len=${length})`]];

/** `opener(record, value)` points `value` to what JavaScript passed. */
function opener(library: Library, rank: number): string {
  const box = library.helper(TAGGED, 'box_unlimited', 'specification', ({ name }) => [
    `type :: ${name}`,
    '  class(*), pointer :: value',
    'end type',
  ]);
  const types = withStrings(`fbind_item(${VALUE})`);
  const object = [
    `call fbind_open(c_loc(words), ${OBJECT})`,
    'call c_f_pointer(c_loc(words), box)',
    'value => box%value',
  ];
  return library.helper(TAGGED, `open_unlimited${rank}`, 'contains', ({ name }) => [
    `subroutine ${name}(record, value)`,
    ...indent([
      'real(c_double), intent(in) :: record(*)',
      `class(*), pointer :: value${colons(rank)}`,
      ...types.map(([tag, type]) => `${type}, pointer :: as_${tag}${colons(rank)}`),
      ...(rank === 0 ? ['integer(c_int64_t), target :: words(8)', `type(${box}), pointer :: box`] : []),
      'nullify (value)',
      `select case (int(${TAG}))`,
      ...(rank === 0 ? [`case (${layout.TAG_OBJECT})`, ...indent(object)] : []),
      ...types.flatMap(([tag]) => [
        `case (${tag})`,
        ...indent([pointToData(VALUE, `as_${tag}`, rank), `value => as_${tag}`]),
      ]),
      'end select',
    ]),
    'end subroutine',
  ]);
}

/** `teller(value, record, how)` reports a value: a copy of an intrinsic one, or where an object is. */
function teller(library: Library, rank: number): string {
  const roots = library.model.classes.filter(
    ({ definition, parent }) => rank === 0 && canBePolymorphic(definition) && !parent,
  );
  return library.helper(TAGGED, `report_unlimited${rank}`, 'contains', (piece) => [
    `subroutine ${piece.name}(value, record, how)`,
    ...indent([
      `class(*), target, optional :: value${colons(rank)}`,
      'real(c_double) :: record(*)',
      'integer(c_int), intent(in) :: how',
      `${TAG} = ${layout.TAG_ABSENT}`,
      `${field(layout.ANY_HAND_OVER)} = how`,
      'if (.not. present(value)) return',
      // Flang passes a function's result as present, even where it is not allocated.
      ...(library.model.options.vendor === 'flang' && rank === 0 ? ['if (loc(value) == 0) return'] : []),
      `${TAG} = ${layout.TAG_UNKNOWN}`,
      'select type (value)',
      ...withStrings('*').flatMap(([tag, type]) => [
        `type is (${type})`,
        `  ${TAG} = ${tag}`,
        `  call fbind_give(value, ${VALUE}, fbind_strided)`,
      ]),
      ...roots.flatMap(({ definition }) => [
        `class is (${piece.nameOf(definition)})`,
        `  ${TAG} = ${layout.TAG_OBJECT}`,
        `  call ${reporter(library, anyOf(definition), 0)}(value, ${OBJECT}, how)`,
      ]),
      'end select',
    ]),
    'end subroutine',
  ]);
}

function tellIfThere(
  library: Library,
  { variable, rank }: Parameter,
  value: string,
  record: string,
  how: string,
): string[] {
  const tell = teller(library, rank);
  return guarded(
    isThere(variable, value),
    [`call ${tell}(${value}, ${record}, ${how})`],
    [`call ${tell}(record=${record}, how=${how})`],
  );
}

export const calls: Handlers<Named<'pass-any' | 'take-any'>, Shim> = {
  'pass-any'({ parameter, slot, hasValue, flag }, shim) {
    const { variable, rank } = parameter;
    const pointer = shim.declare(`p_${slot.name}`, 'class(*), pointer', colons(rank));
    shim.before.push(
      hasValue ? `call ${opener(shim.library, rank)}(${shim.dummy(slot)}, ${pointer})` : `nullify (${pointer})`,
    );
    const copy =
      variable.attributes.has('allocatable') && shim.declare(`v_${slot.name}`, 'class(*), allocatable', colons(rank));
    if (copy) shim.before.push(when(`associated(${pointer})`, `allocate (${copy}, source=${pointer})`));
    shim.pass(parameter, copy || pointer, `associated(${pointer})`, flag);
  },

  'take-any'({ parameter, slot, ownership }, shim) {
    const [{ library, call }, record] = [shim, shim.dummy(slot)];
    const how = ownership === 'owned' ? HAND.moved : HAND.watched;
    if (ownership === 'same') return;
    if (!parameter.isResult) shim.after.push(...tellIfThere(library, parameter, shim.actual(parameter), record, how));
    else if (call.invoke.callee.kind === 'get')
      shim.receive = (variable) => tellIfThere(library, parameter, variable, record, how);
    else shim.receive = (expression) => [`call ${teller(library, parameter.rank)}(${expression}, ${record}, ${how})`];
  },
};

export const callbacks: Handlers<Named<'lend-any'>, Trampoline> = {
  'lend-any'({ parameter, slot }, trampoline) {
    trampoline.before.push(
      ...tellIfThere(trampoline.library, parameter, trampoline.dummy(parameter), trampoline.at(slot), HAND.inPlace),
    );
  },
};
