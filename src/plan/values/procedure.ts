/** A procedure argument or a procedure pointer, which takes a function. */
import type { Procedure, Type } from '../../tree/nodes.js';
import type { Call } from '../call.js';
import { callbackFor, defineExternal } from '../callbacks.js';
import type { Context } from '../context.js';
import { Declarer, interfaceBlock } from '../declarations.js';
import { refuse } from '../refusal.js';
import { mayBeStored, member, orNull, presenceFlag, unlessMissing, type ValueKind } from './value.js';

export type ProcedureType = Extract<Type, { base: 'procedure' }>;

/** gfortran crashes on `c_f_procpointer` for a function that gives an array. */
function pointByTransfer(call: Call, signature: string, address: string, pointer: string): string {
  const boxType = call.local(`${signature}_box`);
  call.fortran.declarations.push(`type :: ${boxType}`, `  procedure(${signature}), pointer, nopass :: p`, 'end type');
  const box = call.declare(`${pointer}_box`, `type(${boxType})`);
  return `${box} = transfer(${address}, ${box}); ${pointer} => ${box}%p`;
}

const numberOf = (pointer: string): string => `fbind_procedure_number(c_funloc(${pointer}))`;

/** A procedure that JavaScript gets: its type, and the function for the number in a slot. */
function handedOver(context: Context, definition: Procedure, name: string): { type: string; at(slot: number): string } {
  const { signature } = callbackFor(context, definition, name);
  const caller = context.callerOf(definition);
  return {
    type: caller.type,
    at: (slot) => `$.procedureAt<${caller.type}>($frame[${slot}], ${signature}, ${caller.name})`,
  };
}

export const procedure: ValueKind = {
  claims: ({ variable }) => variable.type.base === 'procedure',

  plan(parameter, preparation) {
    const { context, origin } = preparation;
    const { variable, given, local, site, name, nullable, isResult } = parameter;
    const type = variable.type as ProcedureType;
    const isMade = isResult || (nullable && variable.intent === 'out');
    if (isMade && parameter.optional)
      refuse(`${name} is an optional procedure pointer that Fortran sets`, variable.location);
    if (isMade) parameter.input = 'none';
    parameter.returned = isMade || (nullable && variable.intent === 'inout');
    const handed = parameter.returned && !origin ? handedOver(context, type.interface, name) : undefined;
    const callback = callbackFor(context, type.interface, name);
    const isExternal = variable.rules.callback === true && !preparation.procedure.arguments.includes(variable);
    const stored = mayBeStored(parameter) && !isExternal;
    // A signature's optional callback is one that may be set on `Callbacks` instead.
    parameter.optional ||= parameter.input === 'option';
    const made = `$.callback(${given}, ${callback.signature}, ${site}, ${stored}${isExternal ? ', false' : ''})`;
    if (!isMade)
      preparation.steps.push({
        stage: 'convert',
        provides: variable.name,
        needs: [],
        lines: [`const ${local} = ${unlessMissing(parameter, made)};`],
      });
    return {
      accepts: orNull(parameter, callback.type),
      returns: handed ? `${handed.type} | null` : 'number',
      pattern: ["is: 'function'"],
      preference: 0,
      kept: stored && !isMade ? local : undefined,

      pass(call, output) {
        const slot = call.take(1);
        const opened = isMade ? '0' : `${member(parameter)}open()${parameter.optional || nullable ? ' ?? 0' : ''}`;
        call.put.push(`$frame[${slot}] = ${opened};`);
        if (!isMade) call.cleanUp.push(`${member(parameter)}close();`);
        if (isExternal) {
          call.c.before.push(
            `fbind_bind_external(${defineExternal(context, variable.declaredName, callback)}, frame + ${slot});`,
          );
          return { keyword: '', value: '' };
        }
        const address = `fbind_procedure_at(frame + ${slot})`;
        if (call.inC) {
          call.c.before.push(`void *${variable.name}_cptr = (void *)${address};`);
          return { keyword: 'void *', value: `${variable.name}_cptr` };
        }
        const dummy = call.dummy(variable.name, 'type(c_funptr), value', '', address, 'fbind_procedure');
        // Only a module's procedure checks the interface of what it is passed.
        const exact = preparation.checksInterfaces && !type.implicit;
        const { result } = type.interface;
        const named = exact
          ? call.local(`i_${variable.name}`)
          : preparation.checksInterfaces && result
            ? new Declarer(call, type.interface).type(result)
            : '';
        if (exact) call.fortran.declarations.push(...interfaceBlock(call, type.interface, named, true));
        const pointer = call.declare(`p_${variable.name}`, `procedure(${named}), pointer`);
        const isArrayValued = exact && result !== undefined && result.dimensions.length > 0;
        call.fortran.before.push(
          isArrayValued ? pointByTransfer(call, named, dummy, pointer) : `call c_f_procpointer(${dummy}, ${pointer})`,
        );
        if (handed) {
          call.fortran.after.push(`${call.record(`new_${variable.name}`, slot)}(1) = ${numberOf(pointer)}`);
          call.read.push(`const ${output} = ${handed.at(slot)};`);
        }
        return {
          keyword: variable.declaredName,
          value: pointer,
          present: `associated(${pointer})`,
          ...presenceFlag(call, parameter, `${local} !== undefined`),
        };
      },

      /** A variable is read as its number, of which the property then makes a function. */
      receive(call, output) {
        const slot = call.take(1);
        const record = call.record('result', slot);
        call.read.push(`const ${output} = ${handed?.at(slot) ?? `$frame[${slot}]`};`);
        if (!handed) return (expression) => [`${record}(1) = ${numberOf(expression)}`];
        const named = call.local('i_result');
        call.fortran.declarations.push(...interfaceBlock(call, type.interface, named, true));
        const pointer = call.declare('p_result', `procedure(${named}), pointer`);
        return (expression) => [`${pointer} => ${expression}`, `${record}(1) = ${numberOf(pointer)}`];
      },
    };
  },

  lend({ variable, name, local, optional, nullable }, callback, dummy) {
    if (optional || nullable) refuse(`${name} is a procedure that may be missing`, variable.location);
    const handed = handedOver(callback.context, (variable.type as ProcedureType).interface, name);
    const slot = callback.frame.take(1);
    callback.declarations.push(`procedure() :: ${dummy}`);
    return {
      gets: handed.type,
      returns: handed.type,
      lend() {
        callback.before.push(`frame(${slot + 1}) = ${numberOf(dummy)}`);
        callback.read.push(`const ${local} = ${handed.at(slot)};`);
        return local;
      },
    };
  },
};
