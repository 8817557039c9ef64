/** Reads the statements that the grammar does not see. */
import { type Diagnostic, fail } from '../diagnostics.js';
import type { Procedure } from '../tree/nodes.js';
import { type DeclarationSyntax, readDeclaration } from './declaration.js';
import { type Header, readHeader } from './header.js';
import { declareProcedure } from './procedure.js';
import { Scope } from './scope.js';
import { readSignatureDeclaration } from './signature-statement.js';
import type { Row } from './skeleton.js';
import { declareAll, readSpecification } from './specification.js';
import { syntaxError } from './text.js';

export function register(procedure: Procedure, host: Scope): void {
  const earlier = host.procedures.get(procedure.name);
  if (earlier) {
    const { file, line } = earlier.location;
    fail(`'${procedure.name}' is defined twice`, {
      location: procedure.location,
      hint: `it is also at ${file}:${line}`,
    });
  }
  host.procedures.set(procedure.name, procedure);
}

export function declarationIn({ statement }: Row, diagnostics: Diagnostic[]): DeclarationSyntax {
  if (statement.directive) {
    // f2py writes `optional` on any data that has a value.
    const syntax = readSignatureDeclaration(statement, diagnostics);
    return { ...syntax, attributes: syntax.attributes.filter(({ name }) => name !== 'optional' && name !== 'intent') };
  }
  return readDeclaration(statement.text) ?? syntaxError(statement, 'cannot read this declaration');
}

export function readRow(row: Row, scope: Scope, diagnostics: Diagnostic[]): void {
  const { role, statement } = row;
  const { text, location } = statement;
  if (role === 'action') scope.body.push(statement);
  else if (role === 'directive' && (scope.origin !== 'signature' || scope.kind === 'procedure'))
    scope.directives.push(statement);
  else if (role === 'directive' || role === 'declaration')
    declareAll(declarationIn(row, diagnostics), scope, statement);
  else if (role === 'local') {
    for (const { name } of readDeclaration(text)?.entities ?? []) scope.constructNames.add(name.toLowerCase());
    const module = /^use(?:::)?([\w$]+)/i.exec(text)?.[1]?.toLowerCase();
    if (module) scope.constructUses.push({ module, location, only: false, renames: [] });
  } else if (/^entry/i.test(text)) {
    const header = readHeader(text);
    if (typeof header !== 'object' || !scope.procedure) syntaxError(statement, "cannot read this 'entry' statement");
    const entry = declareProcedure(header, statement, scope);
    scope.entries.push(entry);
    if (scope.host) register(entry, scope.host);
  } else readSpecification(statement, scope);
}

export function openProcedure({ statement }: Row, header: Header, origin: Scope['origin'], host?: Scope): Scope {
  const scope = new Scope('procedure', header.name.toLowerCase(), statement, origin, host);
  scope.procedure = declareProcedure(header, statement, scope);
  if (header.prefixes.includes('module')) scope.separate = 'declared';
  return scope;
}

/** Whether the rows are external procedures with no structure inside them, as all of Fortran 77 is. */
export function isFlat(rows: Row[]): boolean {
  return rows.every(({ role, header, code = '' }) => role !== 'structure' || header || /^end [sf]/.test(code));
}

export function readFlat(rows: Row[], origin: Scope['origin'], diagnostics: Diagnostic[]): Scope[] {
  const units: Scope[] = [];
  let scope: Scope | undefined;
  for (const row of rows) {
    if (row.header) {
      scope = openProcedure(row, row.header, origin);
      units.push(scope);
    } else if (scope && row.role === 'structure') {
      scope.last = row.statement;
      scope = undefined;
    } else if (scope) readRow(row, scope, diagnostics);
    else passOver(row, diagnostics);
  }
  return units;
}

/** Only a directive can stand between program units. */
export function passOver({ statement: { location } }: Row, diagnostics: Diagnostic[]): void {
  diagnostics.push({ severity: 'warning', message: 'a directive outside a procedure has no effect', location });
}
