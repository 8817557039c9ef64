import { subexpressions } from '../../tree/expression.js';
import type { Dimension, Variable } from '../../tree/nodes.js';
import type { Project } from '../project.js';

function mentions(dimension: Dimension): string[] {
  const bounds = dimension.kind === 'explicit' ? [dimension.upper, ...(dimension.lower ? [dimension.lower] : [])] : [];
  return bounds
    .flatMap((bound) => [...subexpressions(bound)])
    .flatMap((e) => (e.kind === 'name' && !e.target ? e.name : []));
}

/** An `entry` shares its declarations with its procedure. From here on each has variables of its own. */
export function separateEntries(project: Project): void {
  for (const scope of project.scopes.filter(({ entries }) => entries.length > 0)) {
    for (const procedure of scope.entryPoints) {
      const given = new Set(procedure.arguments.map(({ name }) => name));
      const copy = (variable: Variable): Variable => {
        const sized = variable.dimensions.flatMap(mentions).every((name) => given.has(name));
        const dimensions: Dimension[] = sized ? [...variable.dimensions] : [{ kind: 'assumed-size' }];
        const own = { ...variable, dimensions, attributes: new Set(variable.attributes), rules: { ...variable.rules } };
        project.originals.set(own, variable);
        return own;
      };
      procedure.arguments = procedure.arguments.map(copy);
      procedure.result &&= copy(procedure.result);
    }
  }
}
