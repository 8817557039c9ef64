/** Arrays of intrinsic values, strings, and the scalars that do not fit a slot, as arguments and results. */

import { type Actual, type Call, guarded, isThere } from '../call.js';
import { colons } from '../declarations.js';
import {
  acceptedType,
  fortranType,
  type IntrinsicType,
  intrinsicOf,
  isIntrinsic,
  returnedType,
  storageOf,
} from '../intrinsics.js';
import type { Parameter } from '../parameters.js';
import type { Preparation } from '../preparation.js';
import { lendArray } from './array-lending.js';
import { type ArrayPlan, elementAt, prepareArray } from './array-preparation.js';
import { receiveVariable, variableType } from './array-variable.js';
import { preferenceOf } from './scalar.js';
import { hasBounds, shapeIn, wholeness } from './shapes.js';
import { commonPattern, mayBeStored, member, orNull, outputType, presenceFlag, type ValueKind } from './value.js';

const typeOf = ({ variable }: Parameter): IntrinsicType => variable.type as IntrinsicType;

/** An input that is an array of single characters, as C's strings are. */
function takesString({ variable: { type }, rank, writable }: Parameter): boolean {
  const length =
    type.base === 'character' && type.kind === 1 && typeof type.length === 'object' ? type.length : undefined;
  return rank === 1 && !writable && length?.kind === 'integer' && length.value === 1n;
}

/** How the elements reach Fortran: see the methods of the runtime's `Operand`. */
type Layout = 'packed' | 'small' | 'smallIfNew' | 'strided' | 'smallOrStrided' | 'asLaid';

/** Writes the record of an array that exists in JavaScript, and gives its slot. */
export function putArray(call: Call, parameter: Parameter, layout: Layout, described: boolean, fresh = false): number {
  const { local, optional, nullable, rank } = parameter;
  const slot = call.takeArray(described ? rank : 0);
  const data = `${local}data`;
  call.put.push(
    `const ${data} = ${optional || nullable ? `${local} ? ${local}.${layout}(${slot}) : $.absent(${slot})` : `${local}.${layout}(${slot})`};`,
  );
  if (described) call.put.push(`${member(parameter)}describe(${slot});`);
  call.arrays.push({ data, slot, fresh });
  return slot;
}

/** Declares an array as C code in a signature knows it. */
export function declareInC(call: Call, parameter: Parameter, slot: number): Actual {
  const type = typeOf(parameter);
  const { name, rules } = parameter.variable;
  const { c } = intrinsicOf(type);
  call.c.before.push(`fbind_array *${name}_array = FBIND_ARRAY(frame + ${slot});`, `(void)${name}_array;`);
  const data =
    type.base === 'character' && parameter.rank === 0
      ? `fbind_string(${name}_array, ${rules.c === true})`
      : `${name}_array->address.pointer`;
  call.c.before.push(`${c} *${name} = ${data};`);
  if (type.base === 'character' && !rules.c) call.c.hidden.push(`(size_t)${name}_array->item`);
  return { keyword: `${c} *`, value: name };
}

function lengthIn(type: IntrinsicType, record: string): string {
  if (type.base !== 'character') return '';
  if (typeof type.length === 'object' && type.length.kind === 'integer') return String(type.length.value);
  return `fbind_item(${record})${type.kind === 1 ? '' : `/${type.kind}`}`;
}

/** A pointer in the shim to the elements that a record gives; it is disassociated where there are none. */
function pointTo(call: Call, parameter: Parameter, record: string): string {
  const { variable, rank, optional, nullable } = parameter;
  const type = typeOf(parameter);
  const pointer = call.declare(
    `p_${variable.name}`,
    `${fortranType(type, lengthIn(type, record))}, pointer${rank === 0 ? '' : ', contiguous'}`,
    colons(Math.abs(rank)),
  );
  const associate = `call c_f_pointer(fbind_data(${record}), ${pointer}${rank === 0 ? '' : `, ${shapeIn(record, rank)}`})`;
  call.fortran.before.push(
    ...(optional || nullable
      ? [`nullify (${pointer})`, ...guarded(`fbind_has_data(${record})`, [associate])]
      : [associate]),
  );
  return pointer;
}

/** A copy is as good as the array where Fortran neither keeps its address nor changes what the caller can see. */
function mayBeInlined(parameter: Parameter, isFresh: boolean, preparation: Preparation): boolean {
  const { intent, intentOrigin, attributes, type } = parameter.variable;
  const watched = ['target', 'pointer', 'volatile', 'asynchronous'] as const;
  const callsBack =
    preparation.parameters.some(({ variable }) => variable.type.base === 'procedure') ||
    preparation.context.options.callsJavaScript;
  if (
    callsBack ||
    watched.some((each) => attributes.has(each)) ||
    parameter.nullable ||
    parameter.variable.rules.aligned
  )
    return false;
  return (
    isFresh || (type.base === 'character' && parameter.rank === 0) || (intent === 'in' && intentOrigin === 'declared')
  );
}

function passPlain(call: Call, parameter: Parameter, plan: ArrayPlan, preparation: Preparation): Actual {
  const { variable, rank, optional, elemental, isResult } = parameter;
  const type = typeOf(parameter);
  const { direct, fortran, cfi, element, dtype } = intrinsicOf(type);
  const small = mayBeInlined(parameter, plan.isFresh, preparation);
  const inlined = small
    ? 'small'
    : parameter.allocated && mayBeInlined(parameter, true, preparation)
      ? 'smallIfNew'
      : 'packed';
  const contiguous = variable.rules.c && rank > 1 ? 'asLaid' : call.inC ? 'packed' : inlined;
  const put = (layout: Layout, described: boolean): number => {
    const slot = putArray(call, parameter, layout, described, plan.isFresh);
    if (plan.vector && dtype && !mayBeStored(parameter)) {
      const inlines = { inlinesGiven: contiguous === 'small', inlinesNew: contiguous.startsWith('small') };
      call.vectors.push({ parameter, slot, element, storage: storageOf(dtype), described, ...plan.vector, ...inlines });
    }
    return slot;
  };
  if (call.inC) return declareInC(call, parameter, put(contiguous, true));
  const attributes = `${optional ? ', optional' : ''}${variable.attributes.has('target') ? ', target' : ''}`;
  const actual = (value: string, present: string): Actual => ({
    keyword: variable.declaredName,
    value,
    present,
    branches: optional && variable.attributes.has('value'),
  });
  if (direct && hasBounds(parameter) && !isResult && !call.needsShapes) {
    const slot = put(contiguous, false);
    const dummy = call.dummy(
      variable.name,
      fortran + attributes,
      `(${'1, '.repeat(rank - 1)}*)`,
      `frame[${slot}].pointer`,
    );
    return actual(dummy, `present(${dummy})`);
  }
  // What is assigned to a variable may be a view of it in another order, which packing copies.
  const takesStrides = direct && !variable.attributes.has('contiguous') && !preparation.origin;
  if (!elemental && (rank < 0 || (rank > 0 && takesStrides))) {
    const slot = put(!takesStrides ? contiguous : small ? 'smallOrStrided' : 'strided', true);
    const descriptor = `${variable.name.replace(/\W/g, '_')}_`;
    call.c.before.push(`fbind_descriptor ${descriptor};`);
    const dummy = call.dummy(
      variable.name,
      fortranType(type) + attributes,
      rank < 0 ? '(..)' : colons(rank),
      `fbind_describe(&${descriptor}, frame + ${slot}, ${cfi})`,
    );
    return actual(dummy, `present(${dummy})`);
  }
  const record = call.record(variable.name, put(contiguous, true));
  const pointer = pointTo(call, parameter, record);
  if (rank !== 0 || !variable.attributes.has('value')) return actual(pointer, `associated(${pointer})`);
  // gfortran passes the pointer itself where a character is wanted by value.
  const copy = call.declare(`v_${variable.name}`, fortranType(type, lengthIn(type, record)));
  call.fortran.before.push(...guarded(optional ? `associated(${pointer})` : undefined, [`${copy} = ${pointer}`]));
  return actual(copy, `associated(${pointer})`);
}

/** An allocatable or a pointer gets memory of Fortran's own, which it may then free or replace. */
function passDeferred(call: Call, parameter: Parameter, plan: ArrayPlan, output: string): Actual {
  const { variable, rank, local, optional, returned, allocated } = parameter;
  const type = typeOf(parameter);
  const isPointer = variable.attributes.has('pointer');
  const slot = allocated ? call.takeArray(rank) : putArray(call, parameter, 'packed', true);
  if (plan.length && type.base === 'character') call.put.push(`$frame[${slot} + $.ITEM] = ${plan.length}.bytes;`);
  const record = call.record(variable.name, slot);
  const presence = presenceFlag(call, parameter, `${local} !== undefined`);
  const given = allocated ? undefined : pointTo(call, parameter, record);
  const declared = `${fortranType(type, type.base === 'character' && type.length === 'deferred' ? ':' : lengthIn(type, record))}, ${isPointer ? 'pointer' : 'allocatable'}`;
  const value = call.declare(
    `v_${variable.name}`,
    declared + (variable.attributes.has('contiguous') ? ', contiguous' : ''),
    colons(rank),
  );
  const { before, after } = call.fortran;
  const copy = isPointer && given && returned ? call.declare(`c_${variable.name}`, declared, colons(rank)) : undefined;
  if (isPointer) before.push(`nullify (${[value, ...(copy ? [copy] : [])].join(', ')})`);
  if (given)
    before.push(
      ...guarded(
        `associated(${given})`,
        isPointer && !copy
          ? [`${value} => ${given}`]
          : [`allocate (${value}, source=${given})`, ...(copy ? [`${copy} => ${value}`] : [])],
      ),
    );
  if (returned) {
    // The copy is watched, so that it can still be read if Fortran has freed it.
    if (copy) before.push(...guarded(`associated(${copy})`, [`call fbind_show(${copy}, ${record}, fbind_strided)`]));
    if (copy) after.push(...guarded(`associated(${copy})`, [`${given} = ${copy}`]));
    after.push(
      ...guarded(
        isThere(variable, value),
        [`call fbind_give(${value}, ${record}, ${wholeness(parameter)})`],
        [`call fbind_give_null(${record})`],
      ),
    );
    if (copy && variable.retention === 'never')
      after.push(...guarded(`associated(${value}, ${copy})`, [`deallocate (${copy})`]));
    const result = `$.given<${orNull(parameter, returnedType(type, rank))}>(${slot}, ${elementAt(type, slot)})`;
    call.read.push(`const ${output} = ${optional ? `${local} === undefined ? undefined : ` : ''}${result};`);
  }
  return { keyword: variable.declaredName, value, ...presence };
}

export const array: ValueKind = {
  claims: ({ variable }) => isIntrinsic(variable.type),

  plan(parameter, preparation) {
    const type = typeOf(parameter);
    const plan = prepareArray(parameter, preparation);
    const { rank, local, writable, allocated, nullable, optional, variable } = parameter;
    const { origin } = preparation;
    const shaped = rank < 0 ? `${returnedType(type, 1)} | ${returnedType(type, -1)}` : returnedType(type, rank);
    const returns =
      origin && parameter.isResult ? variableType(parameter, origin).type : outputType(parameter, preparation, shaped);
    const buffer = rank > 0 && !nullable ? [returns] : [];
    const flat = hasBounds(parameter);
    const passOperand = (call: Call, output: string): Actual => {
      const actual = passPlain(call, parameter, plan, preparation);
      if (parameter.returned)
        call.read.push(`const ${output} = ${member(parameter)}${allocated ? 'result' : 'value'}<${returns}>();`);
      return actual;
    };
    return {
      accepts: allocated
        ? [...buffer, ...(optional ? ['boolean'] : [])].join(' | ')
        : orNull(
            parameter,
            acceptedType(type, plan.isLoose && rank > 1 ? -1 : rank, writable, flat) +
              (takesString(parameter) ? ' | string' : ''),
          ),
      returns,
      pattern: allocated
        ? ["is: 'anything'", 'rank: -1']
        : [
            `element: ${type.base === 'character' ? `$.text(0, ${type.kind})` : intrinsicOf(type).element}`,
            ...commonPattern(parameter),
            ...(flat && rank > 1 ? ['flat: true'] : []),
          ],
      preference: preferenceOf(type),
      kept:
        mayBeStored(parameter) && !(nullable && parameter.returned) && !parameter.isResult
          ? `${member(parameter)}data`
          : undefined,

      pass(call, output) {
        const firstPut = call.put.length;
        const actual = nullable ? passDeferred(call, parameter, plan, output) : passOperand(call, output);
        const isPooled = rank > 1 && !nullable && !allocated && !parameter.returned && !mayBeStored(parameter);
        if (isPooled) call.put.splice(firstPut, 0, `${member(parameter)}allowPool();`);
        // For a c_ptr, this is what keeps the typed array that it points to alive.
        if (plan.exists && ((writable && !plan.isFresh) || type.base === 'address' || isPooled))
          call.cleanUp.push(`${member(parameter)}finish();`);
        return actual;
      },

      receive(call, output) {
        if (origin) return receiveVariable(call, parameter, output, origin);
        if (plan.exists) {
          const { value } = passOperand(call, output);
          return (expression) => [`${value} = ${expression}`];
        }
        const slot = call.takeArray(rank);
        const record = call.record(local.slice(0, -1), slot);
        call.read.push(
          `const ${output} = $.given<${returns}>(${slot}, ${elementAt(variable.type as IntrinsicType, slot)});`,
        );
        const known = `${wholeness(parameter)}${nullable ? ' + fbind_nullable' : ''}`;
        const give = (value: string): string => `call fbind_give(${value}, ${record}, ${known})`;
        if (type.base === 'character' || rank !== 0 || nullable) return (expression) => [give(expression)];
        // gfortran takes a function's c_ptr for the address of the value, and version 16 crashes on a wide real.
        const held = call.declare('v_result', fortranType(type));
        return (expression) => [`${held} = ${expression}`, give(held)];
      },
    };
  },

  lend: lendArray,
};
