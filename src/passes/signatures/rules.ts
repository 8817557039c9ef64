import { signatureMistake } from '../../signature-mistakes.js';
import { didYouMean } from '../../suggest.js';
import { type Expression, subexpressions } from '../../tree/expression.js';
import type { Procedure, Variable } from '../../tree/nodes.js';
import { specificationsOf, variablesOf } from '../../tree/parts.js';
import type { Declaration, Scope } from '../../tree/scope.js';
import type { Project } from '../project.js';
import type { Resolver } from '../types/resolver.js';
import { attempt } from '../types/unknown.js';
import { replaceNames } from './expression.js';

function namesIn(e: Expression): string[] {
  if (e.kind === 'signature') return e.names;
  return [...subexpressions(e)].flatMap((part) =>
    (part.kind === 'name' || part.kind === 'call') && !part.target ? part.name : [],
  );
}

/** Names that C code around a signature's expressions defines: macros, and f2py's own variables. */
const FROM_C =
  /^(?:_|[A-Z][A-Z\d_]+$|Py|NPY_|npy_|f2py_|capi_|F_INT$)|_(?:Dims|Rank|capi|cb)$|^(?:unsigned|signed|const|int|long|short|char|float|double|void|true|false|\w+_t)$/;

/** Tells whether C code may define a name. An included header may define any. */
function definedBy(code: string): (name: string) => boolean {
  const words = new Set(code.split(/\W+/));
  const includes = /#\s*include/.test(code);
  return (name) => includes || words.has(name);
}

function checkNames(
  declaration: Declaration,
  known: string[],
  inCode: (name: string) => boolean,
  project: Project,
): void {
  const { variable, scope, directedAt, dependsAt } = declaration;
  const { rules } = variable;
  const unknownName = (name: string, where: string): string =>
    `'${name}', in the ${where} of '${variable.name}', is not known in '${scope.name}'`;
  // Nothing is worked out for a callback. Elsewhere, real files keep names in a list that once were arguments.
  const isUnused = project.describesCallback(scope);
  const unknown = rules.depends?.filter((name) => !scope.declarations.has(name)) ?? [];
  for (const name of unknown) {
    const isLeftOver =
      unknown.length < Number(rules.depends?.length) && (name.length === 1 || !didYouMean(name, known));
    project.diagnostics.push(
      signatureMistake(unknownName(name, 'depend()'), dependsAt, didYouMean(name, known), isUnused || isLeftOver),
    );
  }
  const places: [string, (Expression | undefined)[]][] = [
    ['default', [rules.default]],
    ['check', rules.checks ?? []],
    ['dimension', specificationsOf(variable)],
  ];
  for (const [where, expressions] of places) {
    for (const e of expressions) {
      if (e?.kind !== 'signature') continue;
      replaceNames(e.text, (name, called) => {
        const defined = called || scope.declarations.has(name) || FROM_C.test(name) || inCode(name);
        if (!defined)
          project[isUnused ? 'warn' : 'error'](unknownName(name, where), directedAt, didYouMean(name, known));
        return name;
      });
    }
  }
}

/** What must have its value before the variable can get its own. An array that the caller gives needs no size. */
function prerequisites(variable: Variable): { stated: string[]; implied: string[] } {
  const { rules, intent, name } = variable;
  const made = rules.hide || rules.aux || intent === 'out';
  const sizes = specificationsOf(variable).flatMap(namesIn);
  const depends = (rules.depends ?? []).filter((other) => made || !sizes.includes(other));
  const others = (names: string[]): string[] => [...new Set(names)].filter((other) => other !== name);
  return { stated: others([...depends, ...(rules.default?.names ?? [])]), implied: made ? others(sizes) : [] };
}

/** The names around a cycle, with the first again at the end. */
function findCycle(needs: Map<string, string[]>): string[] | undefined {
  const waiting = new Map(needs);
  for (let size = -1; size !== waiting.size; ) {
    size = waiting.size;
    for (const [name, others] of waiting) if (!others.some((other) => waiting.has(other))) waiting.delete(name);
  }
  const path: string[] = [];
  for (let name = waiting.keys().next().value; name; name = waiting.get(name)?.find((other) => waiting.has(other))) {
    if (path.includes(name)) return [...path.slice(path.indexOf(name)), name];
    path.push(name);
  }
  return undefined;
}

/** A cycle that only an output's size closes costs the procedure alone, since f2py builds the files that have one. */
function checkCycles(procedure: Procedure, scope: Scope, project: Project): void {
  const all = variablesOf(procedure).map((variable) => ({ name: variable.name, ...prerequisites(variable) }));
  const written = findCycle(new Map(all.map(({ name, stated }) => [name, stated])));
  const cycle = written ?? findCycle(new Map(all.map(({ name, stated, implied }) => [name, [...stated, ...implied]])));
  if (!cycle) return;
  const what = `depend on each other in a cycle: ${cycle.join(' needs ')}`;
  const { dependsAt, directedAt } = scope.declarations.get(cycle[0] ?? '') ?? {};
  if (written)
    project.error(
      `the arguments of '${procedure.name}' ${what}`,
      dependsAt ?? directedAt,
      'remove a depend() or a default',
    );
  else procedure.problem ??= `its arguments ${what}`;
}

function finishDeclaration(declaration: Declaration, resolver: Resolver): void {
  const { variable, scope, extent } = declaration;
  const { rules } = variable;
  rules.default &&= resolver.inC(rules.default, scope);
  rules.checks &&= rules.checks.map((check) => resolver.inC(check, scope));
  const last = variable.dimensions.at(-1);
  if (extent && last?.kind === 'assumed-size')
    last.documented = attempt(() => resolver.folder.specification(extent, scope));
}

/** Reads the defaults and checks of signatures and directives, and reports unknown names and cycles in them. */
export function finishRules(project: Project, resolver: Resolver): void {
  const inShared = definedBy(project.signatures.flatMap(({ userCode }) => userCode.map(({ text }) => text)).join('\n'));
  for (const scope of project.scopes) {
    const { procedure } = scope;
    if (!procedure || scope.directives.length === 0) continue;
    const variables = new Set(scope.entryPoints.flatMap(variablesOf));
    const directed = [...scope.declarations.values()].filter(
      (declaration) => declaration.directedAt && variables.has(declaration.variable),
    );
    const known = [...variables].map(({ name }) => name);
    const inOwn = definedBy(procedure.rules.userCode ?? '');
    for (const declaration of directed) {
      finishDeclaration(declaration, resolver);
      checkNames(declaration, known, (name) => inShared(name) || inOwn(name), project);
    }
    const { rules } = procedure;
    // C tells cases apart, so a name in capitals is a macro unless a variable is spelt just so.
    const spellings = new Set([...variables].map(({ declaredName }) => declaredName));
    const lowered = (name: string, called: boolean): string => {
      const stem = name.replace(/_(?:Dims|Rank|capi)$/, '');
      const isOwn = spellings.has(stem) || (known.includes(stem.toLowerCase()) && !FROM_C.test(stem));
      return isOwn && !called ? stem.toLowerCase() + name.slice(stem.length) : name;
    };
    rules.callStatement &&= replaceNames(rules.callStatement, lowered);
    rules.userCode &&= replaceNames(rules.userCode, (name, called) =>
      spellings.has(name) ? lowered(name, called) : name,
    );
    if (!project.describesCallback(scope)) checkCycles(procedure, scope, project);
  }
}
