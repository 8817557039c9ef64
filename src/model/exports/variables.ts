/** The variables and constants of modules, and common blocks. */
import type { CommonBlock, CommonLayout, Variable } from '../../tree/nodes.js';
import type { Context } from '../context.js';
import type { Path } from '../data/call.js';
import type { Member, Property } from '../data/package.js';
import { Symbols, scriptName } from '../names.js';
import { refuse } from '../refusal.js';
import { checkKind, isIntrinsic, simple } from '../values/api-types.js';
import { describeProperty } from './properties.js';

/** Nothing where it cannot be wrapped, which is reported. */
export function variableProperty(
  context: Context,
  variable: Variable,
  path: Path,
  container: string = path.module.toLowerCase(),
): Property | undefined {
  return context.once(variable, variableProperty, () => {
    const { value, type, dimensions, attributes, location } = variable;
    if (value !== undefined && type.base === 'integer' && dimensions.length === 0 && attributes.has('parameter'))
      return type.kind >= 8
        ? { variable, type: simple('bigint'), value }
        : { variable, type: simple('number'), value: Number(value) };
    const label = `${container}.${scriptName(variable, context.options.naming)}`;
    return context.attempt(variable.name, location, () =>
      describeProperty(context, { variable, label, owner: { path } }),
    );
  });
}

export function propertyMember(name: string, property: Property): Extract<Member, { is: 'property' }> {
  return { is: 'property', name, property, doc: property.variable.doc, location: property.variable.location };
}

/** Adds a module that lays the block out as the user's code does, so that the compiler works out every offset. */
function declareLayout(context: Context, block: CommonBlock, layout: CommonLayout): Map<Variable, Path> {
  const all = [...layout.members, ...layout.aliases];
  for (const { name, problem, type, location } of all) {
    if (problem || !isIntrinsic(type))
      refuse(`${name} ${problem ? `cannot be read: ${problem}` : 'is of a derived type'}`, location);
    checkKind(type);
  }
  const [module, symbols] = [context.symbol(`common_${block.name}`), new Symbols()];
  const names = new Map(all.map(({ name }) => [name, symbols.claim(`m_${name}`)]));
  const isThreadPrivate = context.options.threadPrivate.has(`/${block.name}/`);
  context.model.commons.push({ module, block, layout, names, isThreadPrivate });
  return new Map(all.map((variable) => [variable, { module, name: names.get(variable.name) as string }]));
}

/** A name that several layouts have means what the first makes of it. */
export function commonMembers(context: Context, block: CommonBlock): Member[] {
  const named = new Map<string, Member>();
  for (const layout of block.layouts) {
    const paths = context.attempt(`the common block ${block.name}`, block.location, () =>
      declareLayout(context, block, layout),
    );
    // Every member gets its path, since a bound may name one that the block's object does not show.
    for (const [variable, path] of paths ?? []) if (!context.paths.has(variable)) context.paths.set(variable, path);
    for (const variable of paths?.keys() ?? []) {
      if (named.has(variable.name) || variable.skipped) continue;
      const property = variableProperty(context, variable, context.paths.get(variable) as Path, block.name);
      if (property) named.set(variable.name, propertyMember(scriptName(variable, context.options.naming), property));
    }
  }
  return [...named.values()];
}
