import type { Node } from 'web-tree-sitter';
import { fail } from '../diagnostics.js';
import type { SourceStatement } from '../source/statement.js';
import { newArgument, newProcedure } from '../tree/new-nodes.js';
import type { Procedure, Variable } from '../tree/nodes.js';
import type { Scope } from '../tree/scope.js';
import { procedureDoc } from './docs/comments.js';
import { lastExtent } from './docs/extent.js';
import { parseExpression } from './expression.js';
import type { Reading } from './reading.js';
import { childOf } from './syntax-tree.js';

export function prefixesOf(heading: Node, { tree }: Reading): string[] {
  return heading.namedChildren.flatMap((child) => (child.type === 'procedure_qualifier' ? tree.text(child) : []));
}

export function register(procedure: Procedure, host: Scope): void {
  const earlier = host.procedures.get(procedure.name)?.location;
  if (earlier) {
    const hint = `it is also at ${earlier.file}:${earlier.line}`;
    fail(`'${procedure.name}' is defined twice`, { location: procedure.location, hint });
  }
  host.procedures.set(procedure.name, procedure);
}

/** The statements after a heading, up to the first executable one. A prologue may stand between any two. */
function statementsAfter(heading: Node, { tree }: Reading): SourceStatement[] {
  const found: SourceStatement[] = [];
  for (let index = heading.startPosition.row + 1; index < tree.rows.length; index++) {
    const { statement, part } = tree.rows[index] ?? {};
    if (statement && !statement.directive) found.push(statement);
    if (part !== 'specification' && !statement?.directive) break;
  }
  return found;
}

/** Makes the procedure that a heading or an `entry` starts, and declares its arguments and result in `scope`. */
export function declareProcedure(heading: Node, scope: Scope, reading: Reading): Procedure {
  const { tree, declarations } = reading;
  const statement = tree.statementOf(heading);
  const { location } = statement;
  const name = tree.declaredName(childOf(heading, 'name'));
  const dummies = childOf(heading, 'parameters')?.namedChildren.map((dummy) => tree.declaredName(dummy)) ?? [];
  const later = scope.procedure ? [] : statementsAfter(heading, reading);
  const { doc, parameters, result } = procedureDoc(statement, later, name, dummies);
  const procedure: Procedure = { ...newProcedure(name, location), doc, uses: scope.uses };

  const prefixes = prefixesOf(heading, reading);
  for (const prefix of scope.procedure?.prefixes ?? prefixes) {
    if (prefix === 'pure' || prefix === 'elemental' || prefix === 'recursive') procedure.prefixes.add(prefix);
  }
  const impliesPure = prefixes.includes('elemental') || prefixes.includes('simple');
  if (impliesPure && !prefixes.includes('impure')) procedure.prefixes.add('pure');
  const binding = childOf(heading, 'language_binding');
  if (binding) scope.binds.set(procedure, declarations.bindingName(binding));

  const seen = new Set<Variable>();
  procedure.arguments = dummies.map((dummy, index): Variable => {
    if (dummy === '*') return newArgument(`*${index + 1}`, location, { base: 'label' });
    const declaration = scope.declare(dummy, location);
    const { variable } = declaration;
    if (seen.has(variable)) fail(`'${dummy}' is among the arguments of '${name}' twice`, { location });
    seen.add(variable);
    variable.node = 'Argument';
    variable.doc ||= parameters.get(variable.name)?.doc ?? '';
    declaration.documentedIntent ??= parameters.get(variable.name)?.intent;
    return variable;
  });
  if (heading.type === 'function_statement' || scope.procedure?.result) {
    const type = heading.childForFieldName('type');
    const declaration = scope.declare(
      tree.declaredName(childOf(heading, 'function_result')?.firstNamedChild) || name,
      location,
    );
    declaration.type ??= type ? declarations.type(type) : undefined;
    declaration.variable.doc ||= result;
    procedure.result = declaration.variable;
  }
  return procedure;
}

/** To be called once the arguments are declared. */
export function readDocumentedExtents(scope: Scope, { tree }: Reading): void {
  for (const declaration of scope.declarations.values()) {
    const { variable, shape } = declaration;
    const text = shape?.at(-1)?.kind === 'assumed-size' ? lastExtent(variable.doc, shape.length) : undefined;
    if (text) declaration.documentedExtent = parseExpression(tree.parser, text);
  }
}
