import type { Location } from '../diagnostics.js';
import { parseExpression } from '../parse/expression.js';
import type { Declaration, Scope } from '../parse/scope.js';
import { didYouMean } from '../suggest.js';
import { type Expression, subexpressions } from '../tree/expression.js';
import type { Procedure, Variable } from '../tree/nodes.js';
import { variablesOf } from '../tree/parts.js';
import { attempt } from './probe.js';
import type { Project } from './project.js';
import type { Resolver } from './resolver.js';
import { replaceNames } from './signature-expression.js';

function boundsOf({ dimensions }: Variable): Expression[] {
  return dimensions.flatMap((dimension) =>
    dimension.kind === 'explicit' ? [dimension.upper, ...(dimension.lower ? [dimension.lower] : [])] : [],
  );
}

function namesIn(e: Expression): string[] {
  if (e.kind === 'signature') return e.names;
  return [...subexpressions(e)].flatMap((part) =>
    (part.kind === 'name' || part.kind === 'call') && !part.target ? part.name : [],
  );
}

/** Names that C code around a signature's expressions defines: macros, and f2py's own variables. */
const FROM_C =
  /^(?:_|[A-Z][A-Z\d_]+$|Py|NPY_|npy_|f2py_|capi_|F_INT$)|_(?:Dims|Rank|capi|cb)$|^(?:unsigned|signed|const|int|long|short|char|float|double|void|true|false|\w+_t)$/;

function checkNames(declaration: Declaration, known: string[], userCode: string, project: Project): void {
  const { variable, scope, steered, dependsAt } = declaration;
  const { rules } = variable;
  const report = (name: string, where: string, location: Location | undefined): void =>
    project.error(
      `'${name}', in the ${where} of '${variable.name}', is not known in '${scope.name}'`,
      location,
      didYouMean(name, known),
    );
  for (const name of rules.depends ?? []) if (!scope.declarations.has(name)) report(name, 'depend()', dependsAt);
  // An included header may define any name.
  if (/#\s*include/.test(userCode)) return;
  const places: [string, (Expression | undefined)[]][] = [
    ['default', [rules.default]],
    ['check', rules.checks ?? []],
    ['dimension', boundsOf(variable)],
  ];
  for (const [where, expressions] of places) {
    for (const e of expressions) {
      if (e?.kind !== 'signature') continue;
      replaceNames(e.text, (name, called) => {
        const defined =
          called || scope.declarations.has(name) || FROM_C.test(name) || userCode.split(/\W+/).includes(name);
        if (!defined) report(name, where, steered);
        return name;
      });
    }
  }
}

/** What must have its value before the variable can get its own. An array that the caller gives needs no size. */
function prerequisites(variable: Variable): string[] {
  const { rules, intent, name } = variable;
  const made = rules.hide || rules.aux || intent === 'out';
  const needed =
    made || rules.default ? [...(rules.depends ?? []), ...(rules.default?.names ?? [])] : (rules.depends ?? []);
  return [...needed, ...(made ? boundsOf(variable).flatMap(namesIn) : [])].filter((other) => other !== name);
}

function checkCycles(procedure: Procedure, scope: Scope, project: Project): void {
  const variables = new Map(variablesOf(procedure).map((variable) => [variable.name, variable]));
  const done = new Set<string>();
  const visit = (name: string, path: string[]): void => {
    const variable = variables.get(name);
    if (!variable || done.has(name)) return;
    if (path.includes(name)) {
      const circle = [...path.slice(path.indexOf(name)), name].join(' needs ');
      const { dependsAt, steered } = scope.declarations.get(name) ?? {};
      project.error(
        `the arguments of '${procedure.name}' depend on each other in a cycle: ${circle}`,
        dependsAt ?? steered,
        'remove a depend() or a default',
      );
      return;
    }
    for (const other of new Set(prerequisites(variable))) visit(other, [...path, name]);
    done.add(name);
  };
  for (const name of variables.keys()) visit(name, []);
}

function finishDeclaration(declaration: Declaration, resolver: Resolver): void {
  const { variable, scope, extent } = declaration;
  const { rules } = variable;
  rules.default &&= resolver.steering(rules.default.text, scope);
  rules.checks &&= rules.checks.map(({ text }) => resolver.steering(text, scope));
  const last = variable.dimensions.at(-1);
  if (extent && last?.kind === 'assumed-size')
    last.documented = attempt(() => resolver.folder.specification(parseExpression(extent), scope));
}

/** Reads the defaults and checks of signatures and directives, and reports unknown names and cycles in them. */
export function finishSteering(project: Project, resolver: Resolver): void {
  const shared = project.signatures.flatMap(({ userCode }) => userCode.map(({ text }) => text)).join('\n');
  for (const scope of project.scopes) {
    const { procedure } = scope;
    if (!procedure || scope.directives.length === 0) continue;
    const variables = new Set(scope.entryPoints.flatMap(variablesOf));
    const steered = [...scope.declarations.values()].filter(
      (declaration) => declaration.steered && variables.has(declaration.variable),
    );
    const known = [...variables].map(({ name }) => name);
    for (const declaration of steered) {
      finishDeclaration(declaration, resolver);
      checkNames(declaration, known, `${shared}\n${procedure.rules.userCode ?? ''}`, project);
    }
    const { rules } = procedure;
    rules.callStatement &&= replaceNames(rules.callStatement, (name, called) =>
      !called && known.includes(name.toLowerCase()) && !FROM_C.test(name) ? name.toLowerCase() : name,
    );
    checkCycles(procedure, scope, project);
  }
}
