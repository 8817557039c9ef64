/** Procedure arguments and procedure pointers. */
import type { Handlers, Named } from '../../../model/data/steps.js';
import { Declarer, interfaceBlock } from '../declarations.js';
import type { Shim } from '../shim.js';
import { when } from '../syntax.js';
import type { Trampoline } from '../trampoline.js';

const numberOf = (pointer: string): string => `fbind_procedure_number(c_funloc(${pointer}))`;

/** gfortran crashes on `c_f_procpointer` for a function that gives an array. */
function pointByTransfer(shim: Shim, signature: string, address: string, pointer: string): string[] {
  const boxType = shim.local(`${signature}_box`);
  shim.declarations.push(`type :: ${boxType}`, `  procedure(${signature}), pointer, nopass :: p`, 'end type');
  const box = shim.declare(`${pointer}_box`, `type(${boxType})`);
  return [`${box} = transfer(${address}, ${box})`, `${pointer} => ${box}%p`];
}

export const calls: Handlers<Named<'pass-function' | 'pass-address' | 'bind-external' | 'take-function'>, Shim> = {
  'pass-function'({ parameter, slot, declared, isExact, flag }, shim) {
    const result = declared?.result;
    const named = isExact ? shim.local(`i_${slot.name}`) : result ? new Declarer(shim, declared).type(result) : '';
    if (isExact && declared) shim.declarations.push(...interfaceBlock(shim, declared, named, 'abstract'));
    const [address, pointer] = [shim.dummy(slot), shim.declare(`p_${slot.name}`, `procedure(${named}), pointer`)];
    const givesArray = isExact && result !== undefined && result.dimensions.length > 0;
    shim.before.push(
      ...(givesArray
        ? pointByTransfer(shim, named, address, pointer)
        : [`call c_f_procpointer(${address}, ${pointer})`]),
    );
    shim.pass(parameter, pointer, `associated(${pointer})`, flag);
  },

  'pass-address'({ parameter, slot, flag }, shim) {
    const address = shim.declare(`v_${slot.name}`, 'type(c_funptr), target');
    shim.before.push(`${address} = ${shim.dummy(slot)}`);
    if (!flag || parameter.variable.attributes.has('value')) return shim.pass(parameter, address, '.true.', flag);
    // A pointer to nothing is an absent argument.
    const pointer = shim.declare(`p_${slot.name}`, 'type(c_funptr), pointer');
    shim.before.push(`nullify (${pointer})`, when(`fbind_is_set(${shim.dummy(flag)}(1))`, `${pointer} => ${address}`));
    shim.pass(parameter, pointer, `associated(${pointer})`);
  },

  'bind-external': () => {},

  'take-function'({ parameter, slot, isPointer }, shim) {
    const report = (pointer: string): string => `${shim.dummy(slot)}(1) = ${numberOf(pointer)}`;
    if (isPointer) shim.receive = (variable) => [report(variable)];
    else shim.after.push(report(shim.actual(parameter)));
    if (!isPointer && parameter.isResult) shim.receive = (expression) => [`${shim.actual(parameter)} => ${expression}`];
  },
};

export const callbacks: Handlers<Named<'lend-function'>, Trampoline> = {
  'lend-function'({ parameter, slot }, trampoline) {
    trampoline.before.push(`${trampoline.at(slot)} = ${numberOf(trampoline.dummy(parameter))}`);
  },
};
