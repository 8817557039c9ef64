/** What `new` calls, and the routines that `--constructor` and `--destructor` name. */
import { didYouMean } from '../../suggest.js';
import type { DerivedType, Interface, Procedure } from '../../tree/nodes.js';
import { lineageOf } from '../../tree/parts.js';
import type { Context } from '../context.js';
import type { Path } from '../data/call.js';
import type { Class, Specific } from '../data/package.js';
import { describeCallable } from '../exports/elementals.js';
import { calleeOf, specificsOf } from '../exports/procedures.js';

export function publicProcedures(context: Context): Procedure[] {
  return context.once(publicProcedures, 'all', () =>
    [...context.paths.keys()].filter((entity): entity is Procedure => entity.node === 'Procedure'),
  );
}

/** As f90wrap has it, `init` names `init` itself, and `point_init` or `init_point` too. */
export function named(context: Context, words: string[]): Procedure[] {
  const matches = (name: string, word: string): boolean =>
    name === word || name.endsWith(`_${word}`) || name.startsWith(`${word}_`);
  return words.length === 0
    ? []
    : publicProcedures(context).filter(({ name }) => words.some((word) => matches(name, word.toLowerCase())));
}

export function checkNamedRoutines(context: Context): void {
  const { constructors, destructors } = context.options;
  const hasObject = ({ arguments: [first], result }: Procedure): boolean =>
    first?.type.base === 'derived' || result?.type.base === 'derived';
  for (const [flag, words] of Object.entries({ '--constructor': constructors, '--destructor': destructors })) {
    for (const word of words.filter((each) => !named(context, [each]).some(hasObject))) {
      const hint = didYouMean(
        word,
        publicProcedures(context).map(({ name }) => name),
      );
      context.report({
        severity: 'error',
        message: `${flag} ${word} names no public procedure of a module that takes or gives an object`,
        hint,
      });
    }
  }
}

/** The generics that share a type's name, and so construct it. */
function genericsOf({ tree }: Context, definition: DerivedType): Map<Interface, Path> {
  const found = new Map<Interface, Path>();
  for (const { declaredName, exports } of tree.modules) {
    const name = exports.find(({ entity }) => entity === definition)?.name;
    for (const { entity } of exports.filter((each) => each.name === name)) {
      if (entity.node === 'Interface' && !entity.skipped && !found.has(entity))
        found.set(entity, { module: declaredName, name: name as string });
    }
  }
  return found;
}

export function constructorsOf(context: Context, { definition, name }: Class): Specific[] {
  const label = `new ${name}`;
  const gives = ({ result }: Procedure): boolean =>
    result?.type.base === 'derived' &&
    result.dimensions.length === 0 &&
    lineageOf(result.type.definition).includes(definition);
  const generics = [...genericsOf(context, definition)].flatMap(([generic, path]) =>
    specificsOf(context, generic.specifics.filter(gives), generic, path, label),
  );
  const chosen = named(context, context.options.constructors).flatMap((procedure) => {
    const [first, ...rest] = procedure.arguments;
    const fills =
      !procedure.result &&
      first?.type.base === 'derived' &&
      first.type.definition === definition &&
      first.dimensions.length === 0;
    if (!fills && !gives(procedure)) return [];
    const making = fills
      ? { ...procedure, arguments: [{ ...first, intent: 'out' as const, rules: { hide: true } }, ...rest] }
      : procedure;
    const callable = context.attempt(label, procedure.location, () => {
      const callee = calleeOf(context, procedure, context.paths.get(procedure));
      return context.add(
        describeCallable(context, { name: `new_${procedure.name}`, label, procedure: making, callee }),
      );
    });
    return callable?.specifics ?? [];
  });
  return [...generics, ...chosen];
}
