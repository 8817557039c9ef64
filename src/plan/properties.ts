/** Module variables, members of common blocks and components, as properties. Each is a pair of small routines. */

import type { Procedure, Variable } from '../tree/nodes.js';
import { accessor, designator, isReadOnly, type PropertySpec, syntheticProcedure } from './accessors.js';
import { type Call, guarded } from './call.js';
import { callbackFor } from './callbacks.js';
import { bindingCallee, type Callee, moduleCallee } from './callees.js';
import { functionType } from './callers.js';
import type { Context } from './context.js';
import { colons, derivedTypeName, rankOf } from './declarations.js';
import { variableDoc } from './documentation.js';
import type { FunctionPlan, PropertyPlan } from './model.js';
import { quoted } from './names.js';
import { isDeferred } from './parameters.js';
import type { ReferenceEntry } from './reference.js';
import { refuse } from './refusal.js';
import { mendCopy } from './values/object-copies.js';
import { planWrapper } from './wrapper.js';

/** The statements that set `target`, which has memory of its own to manage, to `value`. */
function assignDeferred(
  call: Call,
  { type, attributes, dimensions }: Variable,
  target: string,
  value: string,
  present: string | undefined,
): string[] {
  const isObject = type.base === 'derived' || type.base === 'unlimited';
  if (attributes.has('pointer')) {
    if (isObject || type.base === 'procedure') return [`${target} => ${value}`];
    const misfits = [
      ...(type.base === 'character' && type.length === 'deferred' ? [`len(${target}) /= len(${value})`] : []),
      ...(dimensions.length > 0 ? [`any(shape(${target}) /= shape(${value}))`] : []),
    ];
    const reuse =
      misfits.length > 0
        ? guarded(`associated(${target})`, [`if (${misfits.join(' .or. ')}) nullify (${target})`])
        : [];
    return guarded(
      present,
      [
        ...reuse,
        ...guarded(`associated(${target})`, [`${target} = ${value}`], [`allocate (${target}, source=${value})`]),
      ],
      [`nullify (${target})`],
    );
  }
  const free = guarded(`allocated(${target})`, [`deallocate (${target})`]);
  // gfortran's assignment to an array of deferred-length strings in a component sets every element to the last.
  if (type.base === 'character' && type.length === 'deferred' && dimensions.length > 0)
    return [...free, ...guarded(present, [`allocate (${target}, source=${value})`])];
  if (!isObject) return guarded(present, [`${target} = ${value}`], free);
  // The new value may be part of the old, so it is copied before that is freed.
  const copy = call.declare(
    'copy',
    `${type.base === 'derived' ? derivedTypeName(call, type) : 'class(*)'}, allocatable`,
    colons(dimensions.length),
  );
  const make =
    type.base === 'derived' && !type.polymorphic && dimensions.length === 0
      ? [`allocate (${copy})`, `${copy} = ${value}`]
      : [`allocate (${copy}, source=${value})`];
  // gfortran's move_alloc loses the length of a string in a class(*).
  const move = type.base === 'derived' ? `call move_alloc(${copy}, ${target})` : `allocate (${target}, source=${copy})`;
  const mended =
    type.base === 'derived' && !type.polymorphic ? mendCopy(call.context, type.definition, copy, value) : [];
  return [...guarded(present, [...make, ...mended]), ...free, ...guarded(`allocated(${copy})`, [move])];
}

function planSetter(context: Context, spec: PropertySpec): Required<Pick<PropertyPlan, 'setter' | 'pattern'>> {
  const { variable } = spec;
  const { type } = variable;
  const deferred = isDeferred(variable);
  const points = variable.attributes.has('pointer') && ['derived', 'unlimited', 'procedure'].includes(type.base);
  const value: Variable = {
    ...variable,
    node: 'Variable',
    name: 'value',
    declaredName: 'value',
    intent: 'in',
    intentOrigin: points ? undefined : 'declared',
    attributes: new Set([
      ...(deferred ? (['optional'] as const) : []),
      ...(points && type.base !== 'procedure' ? (['target'] as const) : []),
    ]),
    rules: { required: true },
    retention: points ? 'replaced' : 'never',
  };
  const procedure = syntheticProcedure(variable, [value]);
  const { sync, positional } = planWrapper(
    context,
    accessor(context, spec, 'set', procedure, (invocation) => {
      const [target, actual] = [designator(spec, invocation), invocation.actuals.at(-1) ?? refuse('it has no value')];
      if (deferred) return assignDeferred(invocation.call, variable, target, actual.value, actual.present);
      if (type.base !== 'derived') return [`${target} = ${actual.value}`];
      const assign = (from: string): string[] => [
        `${target} = ${from}`,
        ...mendCopy(context, type.definition, target, from),
      ];
      if (variable.dimensions.length === 0) return assign(actual.value);
      // The objects may be the array's own, in another order.
      const copy = invocation.call.declare(
        'copy',
        `${derivedTypeName(invocation.call, type)}, allocatable`,
        colons(rankOf(variable)),
      );
      return [
        `allocate (${copy}, source=${actual.value})`,
        ...mendCopy(context, type.definition, copy, actual.value),
        ...assign(copy),
      ];
    }),
  );
  const parameter = sync.parameters.at(-1);
  const pattern = positional.at(-1)?.value.pattern ?? [];
  if (!deferred || !parameter) return { setter: { ...sync, doc: '' }, pattern };
  const body = [
    `const ${parameter.name} = $.assigned(${parameter.name}$given, ${quoted(`${spec.label}: value`)});`,
    ...sync.body,
  ];
  const parameters = sync.parameters.with(-1, { name: `${parameter.name}$given`, type: `${parameter.type} | null` });
  return { setter: { ...sync, doc: '', parameters, body }, pattern };
}

/** A procedure pointer reads as the function that was assigned to it, or else as one that calls it. */
function pointerGetter(
  context: Context,
  spec: PropertySpec,
  getter: FunctionPlan,
  definition: Procedure,
): FunctionPlan {
  const { owner, variable, label } = spec;
  const callback = callbackFor(context, definition, variable.name);
  const passed = definition.arguments.find(({ name }) => name === variable.pass);
  const self =
    'self' in owner
      ? {
          variable: passed
            ? {
                ...passed,
                type:
                  owner.self.type.base === 'derived'
                    ? { ...owner.self.type, polymorphic: passed.type.base === 'derived' && passed.type.polymorphic }
                    : passed.type,
              }
            : owner.self,
          asThis: false,
        }
      : undefined;
  const procedure = {
    ...definition,
    arguments: definition.arguments.map((each) => (each === passed && self ? self.variable : each)),
    prefixes: new Set<never>(),
  };
  const callee =
    'path' in owner ? moduleCallee(procedure, owner.path) : bindingCallee(procedure, variable.declaredName);
  const guardedCallee: Callee = {
    ...callee,
    invoke(invocation) {
      invocation.call.fortran.before.push(
        `if (.not. associated(${designator(spec, invocation)})) call fbind_refuse('the pointer is not associated'//c_null_char)`,
      );
      return callee.invoke(invocation);
    },
  };
  const { sync } = planWrapper(context, {
    identifier: context.scriptNames.claim(`${label.replace('.', '$')}$call`),
    label,
    procedure,
    self,
    callee: guardedCallee,
  });
  context.script.functions.push(sync);
  const returns = `${functionType(sync, self ? 1 : 0)} | null`;
  // With a passed object, the function that was assigned takes one argument more than a call through the pointer.
  const pointed = (number: string): string =>
    `$.pointedTo(${number}, ${passed ? 'undefined' : callback.signature}, ${self ? `${sync.name}.bind(undefined, this)` : sync.name})`;
  return {
    ...getter,
    returns,
    body: getter.body.map((line) =>
      line.replace(/^return (.*);$/, (_, number: string) => `return ${pointed(number)};`),
    ),
  };
}

/** A property whose type is intrinsic, a procedure's or a class. */
export function planPlainProperty(context: Context, spec: PropertySpec): PropertyPlan {
  const { variable, name } = spec;
  const { type, attributes } = variable;
  if (variable.problem) refuse(variable.problem);
  if (attributes.has('coarray')) refuse('it is a coarray');
  if (type.base === 'procedure' && !attributes.has('pointer'))
    refuse('it is an external procedure that has no interface body');
  if (type.base === 'procedure' && spec.within) refuse('it is a procedure pointer in a private type');
  const kept = [...attributes].filter((each) => ['allocatable', 'pointer', 'contiguous'].includes(each));
  const isModuleVariable = 'path' in spec.owner && !spec.within;
  const result: Variable = { ...variable, rules: {}, attributes: new Set(isModuleVariable ? [...kept, 'save'] : kept) };
  const { sync } = planWrapper(
    context,
    accessor(context, spec, 'get', syntheticProcedure(variable, [], result), (invocation) =>
      designator(spec, invocation),
    ),
  );
  const getter = {
    ...(type.base === 'procedure' ? pointerGetter(context, spec, sync, type.interface) : sync),
    doc: variableDoc(variable),
  };
  if (isReadOnly(spec)) return { name, getter };
  return { name, getter, ...planSetter(context, spec) };
}

export function propertyEntry({ name, getter, setter }: PropertyPlan, variable: Variable): ReferenceEntry {
  const signature = `${setter ? '' : 'readonly '}${name}: ${getter.returns.replaceAll('$.', '')}`;
  const kind = variable.attributes.has('parameter') ? 'constant' : 'property';
  return {
    kind,
    name,
    signatures: [signature],
    doc: variable.doc,
    parameters: [],
    members: [],
    topLevel: false,
    location: variable.location,
  };
}
