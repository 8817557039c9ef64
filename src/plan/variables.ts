/** The variables and constants of modules, and common blocks. */

import { type Expression, mapOperands } from '../tree/expression.js';
import type { CommonBlock, CommonLayout, Variable } from '../tree/nodes.js';
import { printExpression } from '../tree/print.js';
import { syntheticProcedure } from './accessors.js';
import type { Context, Path } from './context.js';
import { Declarer, fortranString } from './declarations.js';
import { variableDoc } from './documentation.js';
import { isIntrinsic } from './intrinsics.js';
import type { PropertyPlan } from './model.js';
import { indent, scriptName } from './names.js';
import { planProperty } from './private-parts.js';
import { refuse } from './refusal.js';

function literalGetter(variable: Variable): PropertyPlan['getter'] | undefined {
  const { value, type, dimensions, attributes } = variable;
  if (value === undefined || type.base !== 'integer' || dimensions.length > 0 || !attributes.has('parameter'))
    return undefined;
  const isBig = type.kind >= 8;
  return {
    name: '',
    doc: variableDoc(variable),
    parameters: [],
    returns: isBig ? 'bigint' : 'number',
    body: [`return ${value}${isBig ? 'n' : ''};`],
  };
}

/** The functions that read and write a variable. Nothing where it cannot be wrapped, which is reported. */
export function variableProperty(
  context: Context,
  variable: Variable,
  path: Path,
  container: string = path.module.toLowerCase(),
): PropertyPlan | undefined {
  return context.once(variable, 'property', () => {
    const name = scriptName(variable, context.options.naming);
    const literal = literalGetter(variable);
    if (literal) return { name, getter: literal };
    const property = context.attempt(variable.name, variable.location, () =>
      planProperty(context, { variable, name, label: `${container}.${name}`, owner: { path } }),
    );
    if (property)
      context.script.functions.push({ ...property.getter, doc: '' }, ...(property.setter ? [property.setter] : []));
    return property;
  });
}

/** The expression of a property's value. */
export function readProperty({ getter }: PropertyPlan): string {
  return getter.name === '' ? (getter.body[0] ?? '').slice('return '.length, -1) : `${getter.name}()`;
}

/** A module that lays the block out as the user's code does, so that the compiler works out every offset. */
function declareLayout(
  context: Context,
  block: CommonBlock,
  { members, aliases, equivalences }: CommonLayout,
): Map<Variable, Path> {
  const module = context.fortranNames.claim(`${context.options.prefix}common_${block.name}`);
  const all = [...members, ...aliases];
  const local = new Map(all.map(({ name }) => [name, context.fortranNames.claim(`m_${name}`)]));
  const declarer = new Declarer(
    { context, piece: { imports: [] } },
    syntheticProcedure(block, all),
    ({ name }) => local.get(name) as string,
  );
  const declarations = all.map((variable) => {
    if (variable.problem || !isIntrinsic(variable.type))
      refuse(
        `${variable.name} ${variable.problem ? `cannot be read: ${variable.problem}` : 'is of a derived type'}`,
        variable.location,
      );
    const attributes = new Set([...variable.attributes].filter((each) => each === 'pointer' || each === 'target'));
    return declarer.declare({ ...variable, attributes, intent: undefined }, false);
  });
  const renamed = (part: Expression): Expression =>
    (part.kind === 'name' || part.kind === 'call') && local.has(part.name)
      ? { ...part, name: local.get(part.name) as string }
      : mapOperands(part, renamed);
  const name = block.name === '_blnk_' ? '' : block.declaredName;
  const lines = [
    'use, intrinsic :: iso_c_binding',
    'implicit none',
    ...declarations,
    `common /${name}/ ${members.map((member) => local.get(member.name)).join(', ')}`,
    ...(block.bindName === undefined ? [] : [`bind(c, name=${fortranString(block.bindName)}) :: /${name}/`]),
    ...equivalences.map((set) => `equivalence (${set.map((each) => printExpression(renamed(each))).join(', ')})`),
  ];
  context.native.commonModules.push({ name: module, lines: [`module ${module}`, ...indent(lines), 'end module'] });
  return new Map(all.map((variable) => [variable, { module, name: local.get(variable.name) as string }]));
}

/** A name that several layouts have means what the first makes of it. */
export function commonProperties(
  context: Context,
  block: CommonBlock,
): { variable: Variable; property: PropertyPlan }[] {
  const named = new Map<string, { variable: Variable; property: PropertyPlan }>();
  for (const layout of block.layouts) {
    const paths = context.attempt(`the common block ${block.name}`, block.location, () =>
      declareLayout(context, block, layout),
    );
    // Every member gets its path, since a bound may name one that the block's object does not show.
    for (const [variable, path] of paths ?? []) if (!context.paths.has(variable)) context.paths.set(variable, path);
    for (const variable of paths?.keys() ?? []) {
      if (named.has(variable.name) || variable.skipped) continue;
      const property = variableProperty(context, variable, context.paths.get(variable) as Path, block.name);
      if (property) named.set(variable.name, { variable, property });
    }
  }
  return [...named.values()];
}
