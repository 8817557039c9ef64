// The IR of each step, with what the rules need to know of the source behind it.
import { readFileSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { walk } from '../../tree/visitor.js';
import { objectName } from '../compile/objects.js';
import type { Workspace } from '../compile/workspace.js';
import { calledName, fortranName } from '../failures/explain.js';
import type { Step } from '../recipe.js';
import type { Found } from './findings.js';
import type { Source } from './retarget/retarget.js';

const ALL_ON_STACK = /^-f(recursive|openmp|max-stack-var-size)/;

/** flang takes the name in a line marker for one in the folder that it runs in. */
function sourceNamer({ objectDir, sourceDir, origins }: Workspace): (path: string) => string | undefined {
  const cwd = realpathSync(objectDir);
  const names = new Map([...origins.values()].map(({ file }) => [resolve(cwd, file), file]));
  return (path) => {
    const folder = [cwd, objectDir, sourceDir].find((each) => path.startsWith(`${each}/`));
    return folder ? path.slice(folder.length + 1) : names.get(path);
  };
}

/** The names that only procedures have which are not `recursive`. */
function plainProcedures({ tree }: Workspace): Set<string> {
  const procedures = [...walk(tree)].flatMap((node) => (node.node === 'Procedure' ? node : []));
  const names = new Set(procedures.map(calledName));
  for (const each of procedures) if (each.prefixes.has('recursive')) names.delete(calledName(each));
  return names;
}

/** What the rules find is added to `found`. */
export function irSources(workspace: Workspace, found: Found[]): (step: Step) => Source {
  const { recipe, origins, objectDir } = workspace;
  const [sourceName, plain] = [sourceNamer(workspace), plainProcedures(workspace)];
  return (step) => {
    const unit = origins.get(step);
    const isReentrant =
      !unit || unit.needsRecursion || recipe.flags[step.flags]?.words.some((word) => ALL_ON_STACK.test(word));
    return {
      read: () => readFileSync(join(objectDir, objectName(step, '.ll')), 'latin1'),
      language: step.compiler !== 'c' ? 'fortran' : step.runtime ? 'runtime c' : 'c',
      report: (finding) => found.push({ ...finding, step }),
      mayRecurse: (symbol) => isReentrant || !plain.has(fortranName(symbol)),
      sourceName,
    };
  };
}
