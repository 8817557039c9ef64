/** Objects of derived types, and arrays of them. */
import { OBJECT_SLOTS } from '../../../frame.js';
import type { Parameter, Slot } from '../../../model/data/call.js';
import type { Handlers, Named } from '../../../model/data/steps.js';
import { objectTypeOf } from '../../../model/values/object.js';
import { definesAssignment } from '../../../model/values/object-array.js';
import { hasPart } from '../../../tree/parts.js';
import { mendCopy } from '../object-copies.js';
import { boxType, emptyBox, HAND, makeObject, maker, opener, pointToObject, reporter } from '../object-helpers.js';
import { passAllocatable } from '../parameterised.js';
import type { Library } from '../scope.js';
import type { Shim } from '../shim.js';
import { colons, extentsIn, guarded, isThere, refusal, when } from '../syntax.js';
import type { Trampoline } from '../trampoline.js';

/** Reports a variable or an argument that may be unallocated or disassociated. */
function reportIfThere(library: Library, parameter: Parameter, objects: string, record: string, how: string): string[] {
  const report = reporter(library, objectTypeOf(parameter), parameter.rank);
  return guarded(
    isThere(parameter.variable, objects),
    [`call ${report}(${objects}, ${record}, ${how})`],
    [`call ${report}(record=${record}, how=${how})`],
  );
}

function declareBox(shim: Shim, parameter: Parameter, attribute: 'pointer' | 'allocatable'): string {
  const box = shim.declare(
    `p_${parameter.name}`,
    `type(${boxType(shim.library, objectTypeOf(parameter), attribute, parameter.rank)}), pointer`,
  );
  shim.before.push(...emptyBox(shim.library, box, objectTypeOf(parameter), attribute, parameter.rank));
  return box;
}

const shapeRecord = (shim: Shim, slot: Slot): string => `${shim.dummy(slot)}(${OBJECT_SLOTS + 1})`;

/** How a function's result, or a constant, becomes an object of JavaScript's. */
function receiveObject(shim: Shim, { parameter, slot, ownership }: Named<'take-object'>): Shim['receive'] {
  const { library } = shim;
  const type = objectTypeOf(parameter);
  const isConstant = shim.call.invoke.callee.kind === 'get';
  const report = (objects: string, how: string): string =>
    `call ${reporter(library, type, 0)}(${objects}, ${shim.dummy(slot)}, ${how})`;
  const isSpecial = definesAssignment(type.definition);
  const isMoved = parameter.nullable || (isSpecial && !isConstant);
  const moved = (from: string): string[] => [report(from, ownership === 'target' ? HAND.watched : HAND.moved)];
  // From version 13 on, gfortran finalises a twin of a function's result, which shares its pointers.
  const hasTwin =
    !isConstant &&
    ownership !== 'target' &&
    !type.polymorphic &&
    hasPart(type.definition, ({ finalizers, compiledModule }) => finalizers.length > 0 || compiledModule !== undefined);
  // Flang finalises the result itself, in which moving leaves only zeros.
  if (hasTwin ? library.model.options.vendor === 'flang' : isMoved) return moved;
  const pointer = shim.declare('p_result', `${shim.objectType(type)}, pointer`);
  const finished = (from: string): string[] => [
    ...(isConstant ? mendCopy(library, type.definition, pointer, from) : []),
    report(pointer, HAND.inPlace),
  ];
  const sourced = (from: string): string[] => [`allocate (${pointer}, source=${from})`, ...finished(from)];
  const assigned = (from: string): string[] => [
    makeObject(library, pointer, type.definition),
    `${pointer} = ${from}`,
    ...finished(from),
  ];
  const usual = isMoved ? moved : isSpecial ? sourced : assigned;
  // The type's own assignment is made to outlast the twin, and for any other type `source=` avoids it.
  return hasTwin
    ? (from) => guarded('fbind_before_gfortran_13', usual(from), (isSpecial ? assigned : sourced)(from))
    : usual;
}

function receiveObjects(shim: Shim, { parameter, slot, ownership }: Named<'take-objects'>): Shim['receive'] {
  const [type, record] = [objectTypeOf(parameter), shim.dummy(slot)];
  const report = reporter(shim.library, type, parameter.rank);
  if (!type.polymorphic || ownership === 'target')
    return (expression) => [
      `call ${report}(${expression}, ${record}, ${ownership === 'target' ? HAND.watched : HAND.moved})`,
    ];
  // gfortran's code crashes where such a result is an actual argument. An empty one is left with no dynamic type.
  const objects = `${declareBox(shim, parameter, 'allocatable')}%value`;
  const empty = `call fbind_set_shape(${record}, shape(${objects}, c_int64_t))`;
  shim.after.push(
    ...guarded(`size(${objects}) > 0`, [`call ${report}(${objects}, ${record}, ${HAND.inPlace})`], [empty]),
  );
  return (expression) => [`allocate (${objects}, source=${expression})`];
}

function take(step: Named<'take-object' | 'take-objects'>, shim: Shim): void {
  const { parameter, slot, ownership } = step;
  const { library, call } = shim;
  const record = shim.dummy(slot);
  const isMade = call.send.some((each) => each.op === 'make-objects' && each.slot === slot);
  const how = ownership === 'target' || ownership === 'reference' ? HAND.watched : HAND.inPlace;
  if (!parameter.isResult) {
    if (ownership !== 'same' && !isMade)
      shim.after.push(...reportIfThere(library, parameter, shim.actual(parameter), record, how));
  } else if (isMade) shim.receive = (expression) => [`${shim.actual(parameter)} = ${expression}`];
  else if (call.invoke.callee.kind === 'get' && ownership !== 'owned')
    shim.receive = (variable) => reportIfThere(library, parameter, variable, record, how);
  else shim.receiveBy(() => (step.op === 'take-object' ? receiveObject(shim, step) : receiveObjects(shim, step)));
}

/** Lays the objects that JavaScript passed side by side, as an array. */
function gather({ parameter, slot, hasValue, flag }: Named<'pass-objects'>, shim: Shim): void {
  const { variable, rank, optional, nullable } = parameter;
  const [type, record, shape] = [objectTypeOf(parameter), shim.dummy(slot), shapeRecord(shim, slot)];
  const given = optional || nullable ? `fbind_has_data(${shape})` : undefined;
  const attribute = variable.attributes.has('allocatable') ? 'allocatable' : 'pointer';
  if (!type.polymorphic && attribute === 'pointer') {
    const pointer = shim.declare(`p_${slot.name}`, `${shim.objectType(type)}, pointer`, colons(rank));
    shim.before.push(`nullify (${pointer})`);
    if (hasValue)
      shim.before.push(
        when(given, `call c_f_pointer(fbind_gather(${record}), ${pointer}, [${extentsIn(shape, rank)}])`),
      );
    shim.pass(parameter, pointer, `associated(${pointer})`, flag);
    return;
  }
  const box = declareBox(shim, parameter, attribute);
  shim.pass(parameter, `${box}%value`, `${attribute === 'pointer' ? 'associated' : 'allocated'}(${box}%value)`, flag);
  if (!hasValue) return;
  const shaped = `${box}%value(${extentsIn(shape, rank)})`;
  let allocate = [`allocate (${shaped})`];
  if (type.polymorphic) {
    const { abstract, name } = type.definition;
    const first = shim.declare(`m_${slot.name}`, `${shim.objectType(type)}, pointer`);
    const empty = abstract ? [refusal(`an empty array has no type that extends the abstract ${name}`)] : allocate;
    allocate = [
      `${first} => ${opener(shim.library, type.definition)}(${record})`,
      ...guarded(`associated(${first})`, [`allocate (${shaped}, mold=${first})`], empty),
    ];
  }
  shim.before.push(...guarded(given, [...allocate, `call fbind_rebase(c_loc(${box}), ${record})`]));
}

export const calls: Handlers<
  Named<'pass-object' | 'pass-objects' | 'make-objects' | 'take-object' | 'take-objects'>,
  Shim
> = {
  'pass-object'(step, shim) {
    const { parameter, slot, flag } = step;
    const [type, record] = [objectTypeOf(parameter), shim.dummy(slot)];
    if (parameter.variable.attributes.has('allocatable')) {
      if (type.definition.parameters) return passAllocatable(step, shim);
      const box = declareBox(shim, parameter, 'allocatable');
      shim.before.push(`call fbind_open(c_loc(${box}), ${record})`);
      return shim.pass(parameter, `${box}%value`, `allocated(${box}%value)`, flag);
    }
    const pointer = shim.declare(`p_${slot.name}`, `${shim.objectType(type)}, pointer`);
    shim.before.push(pointToObject(shim.library, pointer, type, record));
    shim.pass(parameter, pointer, `associated(${pointer})`, flag);
  },

  'make-objects'({ parameter, slot }, shim) {
    const [type, shape, { rank }] = [objectTypeOf(parameter), shapeRecord(shim, slot), parameter];
    const pointer = shim.declare(`p_${slot.name}`, `${shim.objectType(type)}, pointer, contiguous`, colons(rank));
    shim.before.push(
      `call c_f_pointer(${maker(shim.library, type.definition)}(fbind_count(${shape})), ${pointer}, [${extentsIn(shape, rank)}])`,
    );
    shim.after.push(`call ${reporter(shim.library, type, rank)}(${pointer}, ${shim.dummy(slot)}, ${HAND.inPlace})`);
    shim.pass(parameter, pointer, '');
  },

  'pass-objects': gather,
  'take-object': take,
  'take-objects': take,
};

function declareAsTarget(parameter: Parameter, trampoline: Trampoline): void {
  if (!parameter.isResult)
    trampoline.redeclare(
      parameter,
      trampoline.declarer.declare({ ...parameter.variable, intent: undefined }, false, 'target'),
    );
}

export const callbacks: Handlers<Named<'lend-objects' | 'return-object'>, Trampoline> = {
  'lend-objects'({ parameter, slot }, trampoline) {
    declareAsTarget(parameter, trampoline);
    const [dummy, record] = [trampoline.dummy(parameter), trampoline.at(slot)];
    const none = [`${record} = 0`, ...(parameter.rank > 0 ? [`${trampoline.at(slot, OBJECT_SLOTS)} = 0`] : [])];
    const report = reportIfThere(trampoline.library, parameter, dummy, record, HAND.inPlace);
    trampoline.before.push(
      ...guarded(parameter.optional && parameter.nullable ? `present(${dummy})` : undefined, report, none),
    );
  },

  'return-object'({ parameter, slot }, trampoline) {
    declareAsTarget(parameter, trampoline);
    const { library } = trampoline;
    const [type, dummy] = [objectTypeOf(parameter), trampoline.dummy(parameter)];
    const given = `${dummy}_given`;
    trampoline.locals.push(`${trampoline.objectType(type)}, pointer :: ${given}`);
    const copy = parameter.nullable ? `allocate (${dummy}, source=${given})` : `${dummy} = ${given}`;
    trampoline.after.push(
      pointToObject(library, given, type, trampoline.at(slot)),
      ...(parameter.variable.attributes.has('pointer')
        ? [`${dummy} => ${given}`]
        : guarded(`associated(${given})`, [copy, ...mendCopy(library, type.definition, dummy, given)])),
    );
  },
};
