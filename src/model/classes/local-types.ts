/** The `sequence` and `bind(c)` types that procedures define for themselves. An equal definition is the same type. */

import { newProcedure } from '../../tree/new-nodes.js';
import type { DerivedType, Variable } from '../../tree/nodes.js';
import { specificationsOf } from '../../tree/parts.js';
import { canBeSpelt } from '../calls/interfaces.js';
import type { Context } from '../context.js';
import type { Member } from '../data/package.js';
import { scriptName } from '../names.js';
import { refuse } from '../refusal.js';
import { checkKind, isIntrinsic } from '../values/api-types.js';
import { declareClass } from './classes.js';

function checkComponent(context: Context, owner: DerivedType, component: Variable): void {
  const { name, type, problem, initializer, location } = component;
  if (problem) refuse(`${name}: ${problem}`, location);
  if (isIntrinsic(type)) checkKind(type);
  else if (type.base !== 'derived') refuse(`its component ${name} cannot be declared again`, location);
  else if (type.definition !== owner && !context.paths.has(type.definition))
    refuse(`the type of its component ${name} cannot be reached`, location);
  const scope = newProcedure(owner.name, location);
  if (![...specificationsOf(component), initializer].every((each) => !each || canBeSpelt(context, each, scope)))
    refuse(`its component ${name} depends on a local constant`, location);
}

/** Has each defined once more, in a module for the shims. */
export function declareLocalTypes(context: Context): void {
  const local = new Set(context.tree.types?.filter(({ skipped }) => !skipped));
  const declare = (definition: DerivedType): void => {
    if (!local.delete(definition)) return;
    const { name, declaredName, location, problem, components } = definition;
    for (const { type } of components) if (type.base === 'derived') declare(type.definition);
    context.attempt(name, location, () => {
      if (problem) refuse(problem);
      for (const component of components) checkComponent(context, definition, component);
      const module = context.symbol(`type_${name}`);
      context.model.localTypes.push({ module, definition });
      context.paths.set(definition, { module, name: declaredName });
      declareClass(context, definition, scriptName(definition, context.options.naming, declaredName, true));
    });
  };
  for (const definition of local) declare(definition);
}

/** Types of one name may differ from procedure to procedure, and then none is exported. */
export function localTypeMembers(context: Context, others: { name: string }[]): Member[] {
  const classes = context.model.localTypes.map(({ definition }) => context.classOf(definition));
  return classes
    .filter((of) => [...classes, ...others].every((other) => other === of || other.name !== of.name))
    .map((of) => ({ is: 'class', name: of.name, class: of, doc: of.definition.doc, location: of.definition.location }));
}
