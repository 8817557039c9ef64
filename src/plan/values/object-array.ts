/** An array of objects of a derived type. */
import { type Call, guarded, OBJECT_SLOTS } from '../call.js';
import { colons, derivedTypeName } from '../declarations.js';
import { leaveToCaller, type Parameter } from '../parameters.js';
import type { Computed, Preparation } from '../preparation.js';
import { refuse } from '../refusal.js';
import { classOf, object, objectTypeOf, reportIfThere } from './object.js';
import { boxType, definesAssignment, fates, maker, opener, reporter } from './object-helpers.js';
import { addFit, COMMON_SHAPE, extentsIn, knownExtents, shapeIn } from './shapes.js';
import {
  commonPattern,
  mayBeStored,
  member,
  orNull,
  outputType,
  presenceFlag,
  unlessMissing,
  type ValueKind,
} from './value.js';

/** Gives the expression of the shape, for an array that the shim has to make. */
function prepare(parameter: Parameter, preparation: Preparation): string | undefined {
  const extents = knownExtents(parameter, preparation);
  if (parameter.allocated && parameter.optional && !parameter.nullable) leaveToCaller(parameter);
  const { variable, given, local, site, allocated, nullable, optional, rank, elemental, isResult } = parameter;
  const add = (stage: 'convert' | 'allocate', needs: string[], value: string): void => {
    preparation.steps.push({
      stage,
      provides: isResult ? undefined : variable.name,
      needs,
      lines: [`const ${local} = ${value};`],
    });
  };
  if (allocated) {
    if (optional) add('convert', [], `$.wanted(${given}, ${site}) || undefined`);
    if (nullable || !(extents || elemental) || (preparation.origin && !preparation.origin.readOnly)) return undefined;
    const known = (extents ?? []) as Computed[];
    add(
      'allocate',
      elemental ? [COMMON_SHAPE] : known.flatMap(({ needs }) => needs),
      elemental ? COMMON_SHAPE : `[${known.map(({ text }) => text).join(', ')}]`,
    );
    return local;
  }
  const changes = variable.intent !== 'in';
  const gathering = nullable && changes ? 'move' : changes ? 'write' : 'read';
  const { described } = classOf(preparation.context, parameter);
  const stored =
    mayBeStored(parameter) && variable.retention !== undefined && gathering !== 'move' ? '.requireAdjacent()' : '';
  add(
    'convert',
    [],
    unlessMissing(
      parameter,
      `$.objectArray(${given}, ${described}, ${rank}, ${site}, '${gathering}', ${objectTypeOf(parameter).polymorphic})${stored}`,
    ),
  );
  if (extents) addFit(parameter, preparation, extents, optional);
  return undefined;
}

/** A pointer in the shim to new objects, in the shape that JavaScript worked out. */
function makeArray(call: Call, parameter: Parameter, shape: string, slot: number, record: string): string {
  const { variable, rank } = parameter;
  const type = objectTypeOf(parameter);
  const shapeRecord = `${record}(${OBJECT_SLOTS + 1})`;
  call.put.push(`$.putShape(${slot}, ${shape});`);
  const pointer = call.declare(
    `p_${variable.name}`,
    `${derivedTypeName(call, type)}, pointer, contiguous`,
    colons(Math.abs(rank)),
  );
  call.fortran.before.push(
    `call c_f_pointer(${maker(call.context, type.definition)}(fbind_count(${shapeRecord})), ${pointer}, ${shapeIn(shapeRecord, rank)})`,
  );
  call.fortran.after.push(
    `call ${reporter(call.context, type, Math.abs(rank))}(${pointer}, ${record}, ${fates.reported})`,
  );
  return pointer;
}

/** The array in the shim, of the objects that JavaScript passed, if any. */
function gather(
  call: Call,
  parameter: Parameter,
  record: string,
  hasObjects: boolean,
): { value: string; present: string } {
  const { variable, rank, optional, nullable } = parameter;
  const type = objectTypeOf(parameter);
  const shapeRecord = `${record}(${OBJECT_SLOTS + 1})`;
  const given = optional || nullable ? `fbind_has_data(${shapeRecord})` : undefined;
  const attribute = variable.attributes.has('allocatable') ? 'allocatable' : 'pointer';
  if (!type.polymorphic && attribute === 'pointer') {
    const value = call.declare(`p_${variable.name}`, `${derivedTypeName(call, type)}, pointer`, colons(Math.abs(rank)));
    call.fortran.before.push(
      `nullify (${value})`,
      ...(hasObjects
        ? guarded(given, [`call c_f_pointer(fbind_gather(${record}), ${value}, ${shapeIn(shapeRecord, rank)})`])
        : []),
    );
    return { value, present: `associated(${value})` };
  }
  const box = call.declare(
    `p_${variable.name}`,
    `type(${boxType(call.context, type, attribute, Math.abs(rank))}), pointer`,
  );
  const value = `${box}%value`;
  const shaped = `${value}(${rank < 0 ? `fbind_count(${shapeRecord})` : extentsIn(shapeRecord, rank)})`;
  call.fortran.before.push(`call c_f_pointer(fbind_box(), ${box})`);
  if (hasObjects) {
    let allocate = [`allocate (${shaped})`];
    if (type.polymorphic) {
      const first = call.declare(`m_${variable.name}`, `${derivedTypeName(call, type)}, pointer`);
      const empty = type.definition.abstract
        ? [
            `call fbind_refuse('an empty array has no type that extends the abstract ${type.definition.name}'//c_null_char)`,
          ]
        : allocate;
      allocate = [
        `${first} => ${opener(call.context, type.definition)}(${record})`,
        ...guarded(`associated(${first})`, [`allocate (${shaped}, mold=${first})`], empty),
      ];
    }
    call.fortran.before.push(...guarded(given, [...allocate, `call fbind_rebase(c_loc(${box}), ${record})`]));
  }
  return { value, present: `${attribute === 'pointer' ? 'associated' : 'allocated'}(${value})` };
}

export const objectArray: ValueKind = {
  claims: ({ variable }) => variable.type.base === 'derived',

  plan(parameter, preparation) {
    const { context, origin } = preparation;
    if (parameter.rank < 0 && !parameter.elemental)
      refuse(`${parameter.name} is an array of objects of assumed rank`, parameter.variable.location);
    const shape = prepare(parameter, preparation);
    const { identifier, described, accepts } = classOf(context, parameter);
    const { variable, local, rank, allocated, optional, nullable, returned, elemental } = parameter;
    const isPointer = variable.attributes.has('pointer');
    const isReference = isPointer || (origin !== undefined && shape === undefined);
    const nested = (item: string, prefix: string): string =>
      rank < 0
        ? `$.AnyRank<${item}>`
        : Array.from({ length: rank }).reduce<string>(
            (inner) => (prefix ? `${prefix}(${inner})[]` : `${inner}[]`),
            item,
          );
    const returns = outputType(
      parameter,
      preparation,
      rank < 0 ? `$.Nested<${identifier}>` : nested(identifier, isReference ? 'readonly ' : ''),
    );
    const result = (slot: number): string =>
      isReference
        ? `$.referenceArray<${returns}>(${slot}, ${origin?.parent ?? 'undefined'})`
        : `$.ownedArray<${returns}>(${slot}${elemental ? `, ${shape}` : ''})`;
    return {
      accepts: allocated ? 'boolean' : orNull(parameter, nested(accepts, 'readonly ')),
      returns,
      pattern: allocated ? ["is: 'anything'", 'rank: -1'] : [`type: ${described}`, ...commonPattern(parameter)],
      preference: 0,
      kept: mayBeStored(parameter) && !allocated ? local : undefined,

      pass(call, output) {
        if (call.inC) refuse(`C code cannot take the objects ${parameter.name}`);
        const slot = call.takeArray(rank, OBJECT_SLOTS);
        const record = call.record(variable.name, slot);
        if (returned)
          call.read.push(
            `const ${output} = ${optional ? `${local} === undefined ? undefined : ` : ''}${result(slot)};`,
          );
        if (shape) return { keyword: variable.declaredName, value: makeArray(call, parameter, shape, slot, record) };
        if (!allocated) {
          call.put.push(
            `const ${local}data = ${optional || nullable ? `${local} ? ${local}.put(${slot}) : $.absentObjects(${slot})` : `${local}.put(${slot})`};`,
          );
          call.arrays.push({ data: `${local}data`, slot: slot + OBJECT_SLOTS, fresh: true });
          call.objects.push(slot);
          call.pins.push(`...(${member(parameter)}owners${optional || nullable ? ' ?? []' : ''})`);
          call.passed.push(local);
          call.cleanUp.push(`${member(parameter)}finish();`);
        }
        const gathered = gather(call, parameter, record, !allocated);
        if (returned)
          call.fortran.after.push(
            ...reportIfThere(context, parameter, gathered.value, record, isPointer ? 'watched' : 'reported'),
          );
        return {
          keyword: variable.declaredName,
          ...gathered,
          ...presenceFlag(call, parameter, `${local} !== undefined`),
        };
      },

      receive(call, output) {
        const slot = call.takeArray(rank, OBJECT_SLOTS);
        const record = call.record('result', slot);
        call.read.push(
          `const ${output} = ${origin?.readOnly && !isPointer ? `$.readOnly(${result(slot)})` : result(slot)};`,
        );
        if (shape && (origin || !definesAssignment(objectTypeOf(parameter).definition))) {
          const pointer = makeArray(call, parameter, shape, slot, record);
          return (expression) => [`${pointer} = ${expression}`];
        }
        if (origin) return (expression) => reportIfThere(context, parameter, expression, record, 'watched');
        const type = objectTypeOf(parameter);
        const report = reporter(context, type, Math.abs(rank));
        if (type.polymorphic && !isPointer) {
          // gfortran's code crashes where such a result is an actual argument.
          const box = call.declare('p_result', `type(${boxType(context, type, 'allocatable', rank)}), pointer`);
          call.fortran.before.push(`call c_f_pointer(fbind_box(), ${box})`);
          // An empty one is left with no dynamic type.
          call.fortran.after.push(
            ...guarded(
              `size(${box}%value) > 0`,
              [`call ${report}(${box}%value, ${record}, ${fates.reported})`],
              [`call fbind_set_shape(${record}, shape(${box}%value, c_int64_t))`],
            ),
          );
          return (expression) => [`allocate (${box}%value, source=${expression})`];
        }
        return (expression) => [`call ${report}(${expression}, ${record}, ${isPointer ? fates.watched : fates.moved})`];
      },
    };
  },

  lend: object.lend,
};
