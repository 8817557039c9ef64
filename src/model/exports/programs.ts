/** The main programs that were built. The runtime calls them; they are no exports. */
import type { Context } from '../context.js';
import type { Model } from '../data/package.js';
import { describeCallable } from './elementals.js';
import { fortranCallee } from './procedures.js';

export function describePrograms(context: Context): Model['programs'] {
  return (context.tree.programs ?? []).flatMap(({ built }) => {
    if (!built) return [];
    const { name, subroutine: procedure } = built;
    const callee = fortranCallee(context, procedure, undefined);
    const callable = describeCallable(context, { name: 'mainProgram', label: name, callee, procedure });
    return { name, callable: context.add({ ...callable, hasAsync: false }) };
  });
}
