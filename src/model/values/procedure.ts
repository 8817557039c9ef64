/** A procedure argument or a procedure pointer, which takes a function. */
import { newArgument } from '../../tree/new-nodes.js';
import type { Procedure, Type } from '../../tree/nodes.js';
import { describeCall } from '../calls/call.js';
import { callbackFor, defineExternal } from '../calls/callback.js';
import type { Draft } from '../calls/draft.js';
import { declarable } from '../calls/interfaces.js';
import { mayBeStored } from '../calls/parameters.js';
import type { Context } from '../context.js';
import type { Parameter, Place } from '../data/call.js';
import type { Callable } from '../data/package.js';
import type { ApiType } from '../data/types.js';
import { refuse } from '../refusal.js';
import { orNull, simple, union } from './api-types.js';
import type { ValueKind } from './kind.js';

type ProcedureType = Extract<Type, { base: 'procedure' }>;

/** The type of a function without its `bound` first parameters. */
function typeWithout({ signature }: Callable, bound: number): ApiType {
  return { form: 'function', signature: { ...signature, parameters: signature.parameters.slice(bound) } };
}

/** The function that calls a procedure of an interface, which it takes first. */
function callerOf(context: Context, definition: Procedure): Callable {
  return context.once(definition, callerOf, () => {
    const type = { base: 'procedure', interface: definition, implicit: false } as const;
    const called = { ...newArgument('fbind_called', definition.location, type), retention: 'never' as const };
    const procedure = {
      ...definition,
      arguments: [called, ...definition.arguments],
      prefixes: new Set<never>(),
      rules: {},
    };
    const { name } = definition;
    return context.add(
      describeCall(context, {
        name: `call_${name}`,
        label: name,
        procedure,
        callee: { kind: 'argument' },
        isInternal: true,
      }),
    );
  });
}

/** The function that calls through a procedure pointer. For a component, it takes the object first. */
function pointerCaller({ context, label, self: owner }: Draft, place: Place, definition: Procedure): Callable {
  const passed = definition.arguments.find(({ name }) => 'pass' in place.variable && name === place.variable.pass);
  const polymorphic = passed?.type.base === 'derived' && passed.type.polymorphic;
  const type = owner?.variable.type;
  const variable = passed && type?.base === 'derived' ? { ...passed, type: { ...type, polymorphic } } : owner?.variable;
  const all = definition.arguments.map((each) => (each === passed && variable ? variable : each));
  return context.add(
    describeCall(context, {
      name: `call_${label}`,
      label,
      procedure: { ...definition, arguments: all, prefixes: new Set(), rules: {} },
      self: variable && { variable, asThis: false },
      callee: { kind: 'pointer', place },
      isInternal: true,
    }),
  );
}

/** A procedure pointer reads as the function that was assigned to it, or else as one that calls it. */
function readPointer(parameter: Parameter, draft: Draft, place: Place): ApiType {
  const definition = (parameter.variable.type as ProcedureType).interface;
  const callback = callbackFor(draft.context, definition, place.variable.name);
  const caller = pointerCaller(draft, place, definition);
  const type = union(typeWithout(caller, draft.self ? 1 : 0), simple('null'));
  // With a passed object, the function that was assigned takes one argument more than a call through the pointer.
  const isPassed = 'pass' in place.variable && place.variable.pass !== undefined;
  const slot = draft.frame.for(parameter, 1, { as: 'record' });
  draft.receive.push({
    op: 'take-function',
    parameter,
    slot,
    callback: isPassed ? undefined : callback,
    caller,
    isPointer: true,
    self: draft.self,
  });
  return type;
}

export const procedure: ValueKind = {
  claims: ({ variable }) => variable.type.base === 'procedure',

  describe(parameter, draft) {
    const { context, callee, frame } = draft;
    const { variable, name, nullable, isResult } = parameter;
    const type = variable.type as ProcedureType;
    const isMade = isResult || (nullable && variable.intent === 'out');
    if (isMade && parameter.optional)
      refuse(`${name} is an optional procedure pointer that Fortran sets`, variable.location);
    if (isMade) parameter.input = 'none';
    parameter.returned = isMade || (nullable && variable.intent === 'inout');
    const takes = { pattern: { is: 'function', rank: 0 }, preference: 0 } as const;
    if (callee.kind === 'get')
      return { ...takes, accepts: simple('unknown'), returns: readPointer(parameter, draft, callee.place) };

    const callback = callbackFor(context, type.interface, name, draft.procedure.name);
    const isExternal = variable.rules.callback === true && !draft.procedure.arguments.includes(variable);
    const isStored = mayBeStored(variable) && !isExternal && !isMade;
    // A signature's optional callback is one that may be set on `Callbacks` instead.
    parameter.optional ||= parameter.input === 'option';
    if (!isMade) {
      draft.prepare(parameter, 'convert', [
        { op: 'read-function', parameter, callback, mayBeStored: isStored, mayBeDirect: !isExternal },
      ]);
      draft.settle.push({ op: 'release', parameter, held: 'function' });
    }
    const slot = frame.for(parameter, 1, isExternal ? undefined : { as: 'procedure' });
    if (isExternal) {
      draft.send.push({
        op: 'bind-external',
        parameter,
        slot,
        index: defineExternal(context, variable.declaredName, callback),
      });
    } else {
      // Only a module's procedure checks the interface of what it is passed.
      const isChecked = callee.kind !== 'external' && callee.kind !== 'c';
      const isExact = isResult || (isChecked && !type.implicit);
      const declared =
        isExact || isChecked
          ? declarable(context, isExact ? type.interface : { ...type.interface, arguments: [] }, true)
          : undefined;
      draft.send.push({
        op: 'pass-function',
        parameter,
        slot,
        hasValue: !isMade,
        declared,
        isExact,
        flag: draft.presenceFlag(parameter),
      });
    }
    const caller = parameter.returned ? callerOf(context, type.interface) : undefined;
    const returns = union(caller && typeWithout(caller, 1), simple('null'));
    if (caller) {
      const back = frame.flagFor(parameter, 'new', { as: 'record' });
      draft.receive.push({ op: 'take-function', parameter, slot: back, callback, caller, isPointer: false });
    }
    return {
      ...takes,
      accepts: orNull(parameter, { form: 'callback', of: callback }),
      returns,
      held: isStored ? 'function' : undefined,
    };
  },

  reverse(parameter, { context, frame, send }) {
    const { variable, name, optional, nullable } = parameter;
    if (optional || nullable) refuse(`${name} is a procedure that may be missing`, variable.location);
    const definition = (variable.type as ProcedureType).interface;
    const [callback, caller] = [callbackFor(context, definition, name), callerOf(context, definition)];
    const [slot, type] = [frame.for(parameter, 1), typeWithout(caller, 1)];
    return {
      gets: type,
      returns: type,
      lend: () => send.push({ op: 'lend-function', parameter, slot, callback, caller }),
    };
  },
};
