/** The routines that make, copy and destroy the objects of one derived type. */
import { newArgument } from '../tree/new-nodes.js';
import type { DerivedType, Interface, Procedure, Variable } from '../tree/nodes.js';
import { Call, OBJECT_SLOTS } from './call.js';
import type { Context, Path, WrappedType } from './context.js';
import { derivedTypeName } from './declarations.js';
import { pointToObject } from './values/object.js';
import { mendCopy } from './values/object-copies.js';
import { anyOf, boxType, descendsFrom, exactly, fates, finaliser, maker, reporter } from './values/object-helpers.js';

/** The argument that stands for an object of the type. */
export function selfOf(definition: DerivedType, polymorphic: boolean): Variable {
  const type = polymorphic ? anyOf(definition) : exactly(definition);
  return { ...newArgument('this', definition.location, type), intent: 'inout' };
}

/** Whether a procedure's argument can be an object of the type. */
export function takesObjectOf(variable: Variable | undefined, definition: DerivedType): boolean {
  if (variable?.type.base !== 'derived' || variable.dimensions.length > 0) return false;
  return (
    variable.type.definition === definition ||
    (variable.type.polymorphic && descendsFrom(definition, variable.type.definition))
  );
}

function addFunction(
  context: Context,
  name: string,
  parameters: { name: string; type: string }[],
  returns: string,
  body: string[],
): string {
  const identifier = context.scriptNames.claim(name);
  context.script.functions.push({ name: identifier, doc: '', parameters, returns, body });
  return identifier;
}

/** The function that makes an object with Fortran's default values. */
export function planCreate(context: Context, { definition, identifier, name }: WrappedType): string {
  const call = new Call(context, false);
  const slot = call.take(OBJECT_SLOTS);
  const record = call.record('result', slot);
  const pointer = call.declare('object', `${derivedTypeName(call, exactly(definition))}, pointer`);
  const routine = call.registerShim(`new ${name}`, 'FBIND_ANY_TIME', [
    `call c_f_pointer(${maker(context, definition)}(1_c_int64_t), ${pointer})`,
    `call ${reporter(context, exactly(definition), 0)}(${pointer}, ${record}, ${fates.reported})`,
  ]);
  return addFunction(context, `${identifier}$create`, [], identifier, [
    `$frame[0] = ${routine};`,
    '$call();',
    `return $.owned<${identifier}>(${slot});`,
  ]);
}

/** The public `assignment(=)` generics that define assignment of the type to itself. */
function assignmentsOf(context: Context, definition: DerivedType): Path[] {
  const applies = ({ specifics }: Interface): boolean =>
    specifics.some(
      (each) => each.arguments.length === 2 && each.arguments.every((variable) => takesObjectOf(variable, definition)),
    );
  const found = [...context.paths].find(
    ([entity, { name }]) => entity.node === 'Interface' && name === 'assignment(=)' && applies(entity),
  );
  return found ? [found[1]] : [];
}

/** The function that copies an object by Fortran's assignment. One of a private dynamic type is copied as that type. */
export function planClone(context: Context, { definition, identifier, name }: WrappedType): string {
  const call = new Call(context, false);
  const [source, slot] = [call.take(OBJECT_SLOTS), call.take(OBJECT_SLOTS)];
  call.objects.push(source);
  const [sourceRecord, record] = [call.record('source', source), call.record('result', slot)];
  const original = pointToObject(call, 'source', anyOf(definition), sourceRecord);
  for (const path of assignmentsOf(context, definition)) call.useHere(path);
  const assign = (): string[] => {
    const copy = call.declare('copy', `${derivedTypeName(call, exactly(definition))}, pointer`);
    return [
      `call c_f_pointer(${maker(context, definition)}(1_c_int64_t), ${copy})`,
      `${copy} = ${original}`,
      ...mendCopy(context, definition, copy, original),
      `call ${reporter(context, exactly(definition), 0)}(${copy}, ${record}, ${fates.reported})`,
    ];
  };
  const allocate = (): string[] => {
    const box = call.declare('box', `type(${boxType(context, anyOf(definition), 'allocatable', 0)}), pointer`);
    return [
      `call c_f_pointer(fbind_box(), ${box})`,
      `allocate (${box}%value, source=${original})`,
      `call ${reporter(context, anyOf(definition), 0)}(${box}%value, ${record}, ${fates.reported})`,
    ];
  };
  const exact = `type is ${derivedTypeName(call, exactly(definition)).slice('type'.length)}`;
  const statements = definition.layout
    ? assign()
    : definition.abstract
      ? allocate()
      : [
          `select type (${original})`,
          exact,
          ...assign().map((line) => `  ${line}`),
          'class default',
          ...allocate().map((line) => `  ${line}`),
          'end select',
        ];
  const routine = call.registerShim(`${name}.clone`, 'FBIND_ALONE', statements);
  const site = `'${name}.clone: this'`;
  return addFunction(context, `${identifier}$clone`, [{ name: 'source', type: '$.Handle' }], identifier, [
    `$frame[0] = ${routine};`,
    `source.put(${source}, ${site});`,
    '$call();',
    `return $.owned<${identifier}>(${slot});`,
  ]);
}

/** The number of the routine that finalises an object. Its frame is that of `Allocation.free` in the runtime. */
export function planDestroy(
  context: Context,
  { definition, name }: WrappedType,
  destructor: Procedure | undefined,
): number {
  const call = new Call(context, false);
  const block = call.record('block', call.take(1));
  const record = call.record('object', call.take(OBJECT_SLOTS));
  const object = pointToObject(call, 'object', anyOf(definition), record);
  const path = destructor && context.paths.get(destructor);
  return call.registerShim(`${name}.dispose`, 'FBIND_ALONE', [
    ...(path ? [`call ${context.use(call.piece, path)}(${object})`] : []),
    `call ${finaliser(context, definition)}(${object})`,
    `call fbind_free_block(${block}(1))`,
  ]);
}
