import type { Slot } from '../../../model/data/call.js';
import type { Handlers, Named } from '../../../model/data/steps.js';
import type { ScalarType } from '../../../model/data/types.js';
import type { Shim } from '../shim.js';
import { guarded, intrinsicType, kindOf, when } from '../syntax.js';
import type { Trampoline } from '../trampoline.js';

export const calls: Handlers<Named<'put-flag' | 'put-count' | 'put-scalar' | 'take-scalar'>, Shim> = {
  'put-flag': () => {},
  'put-count': () => {},

  'put-scalar'({ parameter, slot, type }, shim) {
    const dummy = shim.dummy(slot);
    if (type.base !== 'logical') return shim.pass(parameter, dummy, `present(${dummy})`);
    const pointer = shim.declare(`p_${slot.name}`, `${intrinsicType(type)}, pointer`);
    shim.before.push(`call c_f_pointer(${dummy}, ${pointer})`);
    shim.pass(parameter, pointer, `associated(${pointer})`);
  },

  'take-scalar'({ parameter }, shim) {
    if (parameter.isResult) shim.receive = (expression) => [`${shim.actual(parameter)} = ${expression}`];
  },
};

/** The statements that write a scalar to the frame, and the expression that reads it. */
function conversions(trampoline: Trampoline, slot: Slot, type: ScalarType, dummy: string): [string[], string] {
  const [at, next, kind] = [trampoline.at(slot), trampoline.at(slot, 1), kindOf(type)];
  if (type.base === 'complex')
    return [[`${at} = real(${dummy})`, `${next} = aimag(${dummy})`], `cmplx(${at}, ${next}, ${kind})`];
  if (type.base === 'logical') return [[`${at} = merge(1, 0, ${dummy})`], `fbind_is_set(${at})`];
  if (type.base === 'integer' && type.kind === 8)
    return [[`${at} = transfer(${dummy}, ${at})`], `transfer(${at}, ${dummy})`];
  return [[`${at} = ${dummy}`], `${type.base === 'real' ? 'real' : 'int'}(${at}, ${kind})`];
}

/** The variable that holds a scalar's value. */
function contentOf(type: ScalarType, dummy: string): string {
  return type.base === 'integer' && type.handle ? `${dummy}%mpi_val` : dummy;
}

export const callbacks: Handlers<Named<'lend-scalar' | 'return-scalar'>, Trampoline> = {
  'lend-scalar'({ parameter, slot, scalar, flag }, trampoline) {
    const dummy = trampoline.dummy(parameter);
    if (flag) trampoline.before.push(`${trampoline.at(flag)} = merge(1, 0, present(${dummy}))`);
    trampoline.before.push(
      ...guarded(flag && `present(${dummy})`, conversions(trampoline, slot, scalar, contentOf(scalar, dummy))[0]),
    );
  },

  'return-scalar'({ parameter, slot, scalar, flag }, trampoline) {
    const dummy = trampoline.dummy(parameter);
    const tests = [
      ...(flag ? [`fbind_is_set(${trampoline.at(flag)})`] : []),
      ...(parameter.optional ? [`present(${dummy})`] : []),
    ];
    const content = contentOf(scalar, dummy);
    trampoline.after.push(
      when(tests.join(' .and. ') || undefined, `${content} = ${conversions(trampoline, slot, scalar, content)[1]}`),
    );
  },
};
