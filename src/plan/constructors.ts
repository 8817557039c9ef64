/** What `new` calls, and the routines that `--constructor` and `--destructor` name. */

import { didYouMean } from '../suggest.js';
import type { Procedure } from '../tree/nodes.js';
import { lineageOf } from '../tree/parts.js';
import { addFunctions, planCallable } from './callables.js';
import { moduleCallee } from './callees.js';
import type { Context, Path, WrappedType } from './context.js';
import { specificForms } from './procedures.js';
import type { Wrapper } from './wrapper.js';

export function publicProcedures(context: Context): Procedure[] {
  return context.once(publicProcedures, 'all', () =>
    [...context.paths.keys()].filter((entity): entity is Procedure => entity.node === 'Procedure'),
  );
}

/** As f90wrap has it, `init` names `init` itself, and `point_init` or `init_point` too. */
export function named(context: Context, words: string[]): Procedure[] {
  const matches = (name: string): boolean =>
    words.some(
      (word) =>
        name === word.toLowerCase() ||
        name.endsWith(`_${word.toLowerCase()}`) ||
        name.startsWith(`${word.toLowerCase()}_`),
    );
  return words.length === 0 ? [] : publicProcedures(context).filter(({ name }) => matches(name));
}

export function checkNamedRoutines(context: Context): void {
  const { constructors, destructors } = context.options;
  for (const [flag, words] of [
    ['--constructor', constructors],
    ['--destructor', destructors],
  ] as const) {
    for (const word of words) {
      if (
        named(context, [word]).some(
          ({ arguments: [first], result }) => first?.type.base === 'derived' || result?.type.base === 'derived',
        )
      )
        continue;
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

export function constructorForms(context: Context, type: WrappedType): Wrapper[] {
  const { definition, name } = type;
  const label = `new ${name}`;
  const gives = ({ result }: Procedure): boolean =>
    result?.type.base === 'derived' &&
    result.dimensions.length === 0 &&
    lineageOf(result.type.definition).includes(definition);
  const generics = context
    .constructorsOf(definition)
    .flatMap(({ generic, path }) => specificForms(context, generic.specifics.filter(gives), generic, path, label));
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
    const callee = moduleCallee(making, context.paths.get(procedure) as Path);
    const callable = context.attempt(label, procedure.location, () =>
      planCallable(context, {
        identifier: context.scriptNames.claim(`${type.identifier}$${procedure.name}`),
        label,
        procedure: making,
        callee,
      }),
    );
    if (callable) addFunctions(context, callable);
    return callable?.forms ?? [];
  });
  return [...generics, ...chosen].filter(({ positional }) => !positional.some(({ parameter }) => parameter.elemental));
}
