/** Arrays of intrinsic values, strings and rare scalars. */
import { BYTES, INLINE_BYTES } from '../../../frame.js';
import { hasBounds } from '../../../model/calls/parameters.js';
import { extentOf } from '../../../model/calls/sizes.js';
import type { Parameter, Slot } from '../../../model/data/call.js';
import type { Handlers, Named } from '../../../model/data/steps.js';
import type { IntrinsicType } from '../../../model/data/types.js';
import type { Piece } from '../scope.js';
import type { Shim } from '../shim.js';
import { colons, extentsIn, guarded, intrinsicType, isThere, pointToData, when } from '../syntax.js';
import type { Trampoline } from '../trampoline.js';

const typeOf = ({ variable }: Parameter): IntrinsicType => variable.type as IntrinsicType;

/** Tells the runtime whether it has to go by the strides in the compiler's descriptor. */
function wholeness({ variable: { attributes, dimensions }, isResult }: Parameter): string {
  const kind = dimensions[0]?.kind;
  const isAssumed =
    !isResult && !attributes.has('allocatable') && (kind === 'assumed-shape' || kind === 'assumed-rank');
  return attributes.has('pointer') || isAssumed ? 'fbind_strided' : 'fbind_whole';
}

/** The type, with the length that a record gives its strings. */
function typeIn(piece: Piece, type: IntrinsicType, record: string): string {
  if (type.base !== 'character') return piece.valueType(type);
  if (typeof type.length === 'object' && type.length.kind === 'integer')
    return intrinsicType(type, String(type.length.value));
  return intrinsicType(type, `fbind_item(${record})${type.kind === 1 ? '' : `/${type.kind}`}`);
}

/** A pointer to the elements that a record gives; it is disassociated where there are none. */
function pointTo(shim: Shim, parameter: Parameter, slot: Slot): string {
  const { rank, optional, nullable } = parameter;
  const record = shim.dummy(slot);
  const pointer = shim.declare(
    `p_${slot.name}`,
    `${typeIn(shim, typeOf(parameter), record)}, pointer${rank === 0 ? '' : ', contiguous'}`,
    colons(rank),
  );
  const associate = pointToData(record, pointer, rank);
  shim.before.push(
    ...(optional || nullable ? [`nullify (${pointer})`, when(`fbind_has_data(${record})`, associate)] : [associate]),
  );
  return pointer;
}

function passArray({ parameter, slot }: Named<'pass-array' | 'pass-text'>, shim: Shim): void {
  const dummy = shim.dummy(slot);
  if (slot.port?.as !== 'record') {
    shim.pass(parameter, dummy, `present(${dummy})`);
    return;
  }
  const pointer = pointTo(shim, parameter, slot);
  const present = `associated(${pointer})`;
  // gfortran passes the pointer itself where a character is wanted by value.
  const copy =
    parameter.variable.attributes.has('value') &&
    parameter.rank === 0 &&
    shim.declare(`v_${slot.name}`, typeIn(shim, typeOf(parameter), dummy));
  if (copy) shim.before.push(when(parameter.optional ? present : undefined, `${copy} = ${pointer}`));
  shim.pass(parameter, copy || pointer, present);
}

/** The statements that hand over, or show, what may not be there. */
function reportIfThere(
  parameter: Parameter,
  value: string,
  record: string,
  verb: 'give' | 'show',
  known: string,
): string[] {
  return guarded(
    isThere(parameter.variable, value),
    [`call fbind_${verb}(${value}, ${record}, ${known})`],
    [`call fbind_give_null(${record})`],
  );
}

function takeCopy({ parameter, slot, as }: Named<'take-copy'>, shim: Shim): void {
  const { rank, nullable, isResult } = parameter;
  const [type, record] = [typeOf(parameter), shim.dummy(slot)];
  const isPadded = type.base === 'character' && type.length !== 'deferred';
  const known = wholeness(parameter) + (as === 'text' ? ` + fbind_text${isPadded ? ' + fbind_padded' : ''}` : '');
  if (!isResult) shim.after.push(...reportIfThere(parameter, shim.actual(parameter), record, 'give', known));
  else if (shim.call.invoke.callee.kind === 'get')
    shim.receive = (variable) => reportIfThere(parameter, variable, record, 'give', known);
  else {
    const give = (value: string): string =>
      `call fbind_give(${value}, ${record}, ${known}${nullable ? ' + fbind_nullable' : ''})`;
    // gfortran takes a function's c_ptr for the address of the value, and version 16 crashes on a wide real.
    const held = type.base !== 'character' && rank === 0 && !nullable && shim.declare('v_result', shim.valueType(type));
    shim.receive = (expression) => (held ? [`${held} = ${expression}`, give(held)] : [give(expression)]);
  }
}

function passAllocatable({ parameter, slot, hasValue, flag }: Named<'pass-allocatable'>, shim: Shim): void {
  const { variable, rank, returned } = parameter;
  const [type, record] = [typeOf(parameter), shim.dummy(slot)];
  const isPointer = variable.attributes.has('pointer');
  const given = hasValue ? pointTo(shim, parameter, slot) : undefined;
  const base =
    type.base === 'character' && type.length === 'deferred' ? intrinsicType(type, ':') : typeIn(shim, type, record);
  const declared = `${base}, ${isPointer ? 'pointer' : 'allocatable'}`;
  const value = shim.declare(
    `v_${slot.name}`,
    declared + (variable.attributes.has('contiguous') ? ', contiguous' : ''),
    colons(rank),
  );
  shim.pass(parameter, value, '', flag);
  if (isPointer) shim.before.push(`nullify (${value})`);
  if (!given) return;
  const allocate = `allocate (${value}, source=${given})`;
  if (!isPointer || !returned) {
    shim.before.push(when(`associated(${given})`, isPointer ? `${value} => ${given}` : allocate));
    return;
  }
  // The copy is watched, so that it can still be read if Fortran has freed it.
  const copy = shim.declare(`c_${slot.name}`, declared, colons(rank));
  const watch = `call fbind_show(${copy}, ${record}, fbind_strided)`;
  shim.before.push(`nullify (${copy})`, ...guarded(`associated(${given})`, [allocate, `${copy} => ${value}`, watch]));
  shim.after.push(when(`associated(${copy})`, `${given} = ${copy}`));
  if (variable.retention === 'never') shim.last.push(when(`associated(${value}, ${copy})`, `deallocate (${copy})`));
}

type Op = 'pass-text' | 'pass-array' | 'pass-allocatable' | 'take-text' | 'take-array' | 'take-copy' | 'take-view';

export const calls: Handlers<Named<Op>, Shim> = {
  'pass-text': passArray,
  'pass-array': passArray,
  'pass-allocatable': passAllocatable,
  'take-text': () => {},
  'take-copy': takeCopy,

  'take-array'({ parameter }, shim) {
    if (parameter.isResult) shim.receive = (expression) => [`${shim.actual(parameter)} = ${expression}`];
  },

  'take-view'({ parameter, slot }, shim) {
    shim.receive = (variable) => reportIfThere(parameter, variable, shim.dummy(slot), 'show', wholeness(parameter));
  },
};

/** Declares an array with bounds from 1, and gives what to lend of it. */
function declareLent({ parameter, isMeasured }: Named<'lend-array'>, trampoline: Trampoline): string {
  const { variable, rank, optional, isResult } = parameter;
  const { declarer } = trampoline;
  const dummy = trampoline.dummy(parameter);
  if (isResult || !hasBounds(variable)) {
    trampoline.redeclare(parameter, declarer.declare(variable, false, 'target'));
    return dummy;
  }
  const dimensions = variable.rules.c ? variable.dimensions.toReversed() : variable.dimensions;
  const extents = dimensions.map((each, axis) =>
    each.kind !== 'explicit' || (isMeasured && axis === rank - 1) ? '*' : declarer.expression(extentOf(each)),
  );
  trampoline.redeclare(
    parameter,
    `${declarer.type(variable)}, target${optional ? ', optional' : ''} :: ${dummy}(${extents.join(', ')})`,
  );
  return isMeasured ? `${dummy}(${':, '.repeat(rank - 1)}:1)` : dummy;
}

export const callbacks: Handlers<Named<'lend-array' | 'return-array' | 'return-allocatable'>, Trampoline> = {
  'lend-array'(step, trampoline) {
    const { parameter, slot, access, mayInline, isMeasured } = step;
    const [lent, dummy, record] = [declareLent(step, trampoline), trampoline.dummy(parameter), trampoline.from(slot)];
    const item = `int(storage_size(${lent})/8, c_int)`;
    const snapshot = mayInline && access !== 'read' ? `snapshot_${slot.at}` : undefined;
    // gfortran would pass the result of `shape` through its library.
    const extents = Array.from({ length: parameter.rank }, (_, axis) => `size(${lent}, ${axis + 1}, c_int64_t)`);
    const packed = [lent, `${parameter.rank}_c_int`, `[${extents.join(', ')}]`, item, record, snapshot];
    const giving = mayInline
      ? `fbind_lend_packed(${packed.filter(Boolean).join(', ')})`
      : `fbind_lend(${lent}, ${record}, ${wholeness(parameter)})`;
    const none = [`call fbind_give_null(${record})`];
    const ifThere = guarded(
      isThere(parameter.variable, dummy),
      [`call ${giving}`, ...(isMeasured ? [`call fbind_measure(${record})`] : [])],
      none,
    );
    trampoline.before.push(...guarded(parameter.optional ? `present(${dummy})` : undefined, ifThere, none));
    if (!snapshot) return;
    trampoline.locals.push(`real(c_double) :: ${snapshot}(${INLINE_BYTES / 8})`);
    // JavaScript makes the record's bytes negative where it has left the elements in the record.
    const takingBack = `fbind_take_back(${lent}, size(${lent}, kind=c_int64_t), ${item}, ${record}, ${snapshot})`;
    trampoline.after.push(when(`${trampoline.at(slot, BYTES)} < 0`, `call ${takingBack}`));
  },

  'return-array': () => {},

  'return-allocatable'({ parameter, slot, flag }, trampoline) {
    const { variable, rank, isResult, optional } = parameter;
    const [type, dummy, record] = [typeOf(parameter), trampoline.dummy(parameter), trampoline.from(slot)];
    const typeSpec =
      type.base === 'character' && type.length === 'deferred' ? `${typeIn(trampoline, type, record)} :: ` : '';
    const allocate = [
      `allocate (${typeSpec}${dummy}${rank === 0 ? '' : `(${extentsIn(record, rank)})`})`,
      `call fbind_receive(${dummy}, ${record})`,
    ];
    const clear = variable.attributes.has('pointer')
      ? [`nullify (${dummy})`]
      : isResult
        ? []
        : [when(`allocated(${dummy})`, `deallocate (${dummy})`)];
    const isSet = `fbind_is_set(${trampoline.at(flag)})${optional ? ` .and. present(${dummy})` : ''}`;
    trampoline.after.push(...guarded(isSet, [...clear, ...guarded(`fbind_is_set(${trampoline.at(slot)})`, allocate)]));
  },
};
