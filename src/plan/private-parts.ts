/**
 * A property whose type is private. No shim can declare such a type, so it gets no class: each public component is
 * reached from the variable or the object around it.
 */

import type { DerivedType, Variable } from '../tree/nodes.js';
import { componentsOf } from '../tree/parts.js';
import { accessor, designator, integerLike, type PropertySpec, syntheticProcedure } from './accessors.js';
import { guarded, isThere } from './call.js';
import type { Context } from './context.js';
import { variableDoc } from './documentation.js';
import type { FunctionPlan, PropertyPlan } from './model.js';
import { indent, key, scriptName } from './names.js';
import { isDeferred } from './parameters.js';
import { planPlainProperty } from './properties.js';
import { refuse } from './refusal.js';
import { planWrapper } from './wrapper.js';

function privateTypeOf(context: Context, { type, problem }: Variable): DerivedType | undefined {
  if (problem || type.base !== 'derived') return undefined;
  return context.paths.has(type.definition) || type.definition.problem || type.parameters ? undefined : type.definition;
}

/** The function that gives the number of objects, or -1 where they are not allocated or associated. */
function planCount(context: Context, spec: PropertySpec): FunctionPlan {
  const { variable } = spec;
  const procedure = syntheticProcedure(variable, [], integerLike(variable, 'count'));
  const counting = accessor(
    context,
    spec,
    'count',
    procedure,
    (invocation) => {
      const objects = designator(spec, invocation);
      const count = invocation.call.declare('v_count', 'integer');
      const size = variable.dimensions.length > 0 ? `size(${objects})` : '1';
      invocation.call.fortran.before.push(
        `${count} = -1`,
        ...guarded(isThere(variable, objects), [`${count} = ${size}`]),
      );
      return count;
    },
    true,
  );
  return planWrapper(context, counting).sync;
}

function planParts(context: Context, spec: PropertySpec, definition: DerivedType): PropertyPlan[] {
  const within = [...(spec.within ?? []), spec.variable];
  return componentsOf(definition).flatMap((variable) => {
    if (variable.access !== 'public') return [];
    const name = scriptName(variable, context.options.naming);
    const label = `${spec.label}.${name}`;
    const part = context.attempt(label, variable.location, () =>
      planProperty(context, { ...spec, variable, name, label, within }),
    );
    if (part) context.script.functions.push(part.getter, ...(part.setter ? [part.setter] : []));
    return part ?? [];
  });
}

function planPrivate(context: Context, spec: PropertySpec, definition: DerivedType): PropertyPlan {
  const { variable, owner, within, name, label } = spec;
  const isRecursive = within?.some(({ type }) => type.base === 'derived' && type.definition === definition);
  if (isRecursive || variable.dimensions.length > 1 || variable.attributes.has('coarray'))
    refuse(`the type ${definition.name} is private`);
  const parts = planParts(context, spec, definition);
  if (parts.length === 0) refuse(`the type ${definition.name} is private, and has no public components`);
  const count = planCount(context, spec);
  context.script.functions.push(count);

  const isAccessor = 'self' in owner && !within;
  const outer = count.parameters.map((each) => each.name);
  const isArray = variable.dimensions.length > 0;
  const inner = isArray ? [...outer, 'index$'] : outer;
  const members = parts.flatMap(({ name: part, getter, setter }) => [
    { head: `get ${key(part)}(): ${getter.returns}`, body: `return ${getter.name}(${inner.join(', ')});` },
    ...(setter
      ? [
          {
            head: `set ${key(part)}(value$: ${setter.parameters.at(-1)?.type})`,
            body: `${setter.name}(${[...inner, 'value$'].join(', ')});`,
          },
        ]
      : []),
  ]);
  const shown = `{ ${members.map(({ head }) => head).join('; ')} }`;
  const object = ['$.namespace({', ...indent(members.map(({ head, body }) => `${head} { ${body} },`)), '})'].join('\n');
  const getter = {
    name: isAccessor ? name : context.scriptNames.claim(`${label.replaceAll('.', '$')}$get`),
    doc: variableDoc(variable),
    parameters: isAccessor ? [] : count.parameters,
    returns: `${isArray ? `readonly ${shown}[]` : shown}${isDeferred(variable) ? ' | null' : ''}`,
    body: [
      ...(isAccessor ? [`const ${outer[0]} = this;`] : []),
      `const count$ = ${count.name}(${outer.join(', ')});`,
      ...(isDeferred(variable) ? ['if (count$ < 0) return null;'] : []),
      `return ${isArray ? `Object.freeze(Array.from({ length: count$ }, (_, index$) => ${object}))` : object};`,
    ],
  };
  return { name, getter };
}

export function planProperty(context: Context, spec: PropertySpec): PropertyPlan {
  const definition = privateTypeOf(context, spec.variable);
  return definition ? planPrivate(context, spec, definition) : planPlainProperty(context, spec);
}
