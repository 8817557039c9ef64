import type { Node } from 'web-tree-sitter';
import type { Diagnostic } from '../diagnostics.js';
import { locate, type Statement } from '../source/statement.js';
import { named } from '../tree/new-nodes.js';
import type { Use } from '../tree/nodes.js';
import { assembleDeclaration, type DeclarationSyntax, entityItems, readEntity } from './declaration.js';
import { TypeReader } from './derived-type.js';
import { declarationDoc, headingDoc, stripMarkup } from './doc.js';
import { loadGrammar, Skeleton } from './grammar.js';
import { declarationIn, isFlat, openProcedure, passOver, readFlat, readRow, register } from './rows.js';
import { type Declaration, Scope } from './scope.js';
import { classify, type Row } from './skeleton.js';
import { declareAll } from './specification.js';
import { genericName, syntaxError } from './text.js';

const PROCEDURES = new Set(['subroutine', 'function', 'module_procedure']);

/** Makes scopes from tree-sitter's tree, and from the rows that were kept from it, in the order of the source. */
class UnitReader {
  /** The first row that has not been read. */
  private next = 0;

  constructor(
    private readonly rows: Row[],
    private readonly skeleton: Skeleton,
    private readonly origin: Scope['origin'],
    private readonly diagnostics: Diagnostic[],
  ) {}

  /** Moves to the row of `node`, and hands over the rows on the way, which the grammar did not see. */
  private reach(node: Node, passed: (row: Row) => void): Row {
    const index = this.skeleton.indexOf(node);
    for (; this.next < index; this.next++) passed(this.rows[this.next] as Row);
    this.next = Math.max(this.next, index + 1);
    return this.rows[index] as Row;
  }

  private declaration(row: Row, node?: Node): DeclarationSyntax {
    const texts = (field: string): string[] =>
      node?.childrenForFieldName(field).map((part) => this.skeleton.text(part)) ?? [];
    const parsed = node && assembleDeclaration(texts('type')[0], texts('attribute'), texts('declarator'));
    return parsed ?? declarationIn(row, this.diagnostics);
  }

  private use(node: Node, { location, text }: Statement): Use {
    const name = (part: Node | null | undefined): string => genericName(this.skeleton.text(part));
    const list = node.namedChildren.find(({ type }) => type === 'included_items');
    const items = (list ?? node).namedChildren.filter(({ type }) => type !== 'module_name');
    return {
      module: name(node.namedChildren.find(({ type }) => type === 'module_name')),
      location,
      only: list !== undefined,
      ...(/^use,intrinsic/i.test(text) && { intrinsic: true }),
      renames: items.map((item) => {
        const [local = '', remote = local] = name(item).split('=>');
        return { local, remote };
      }),
    };
  }

  private derivedType(node: Node, statement: Statement, scope: Scope): void {
    const [heading, ...parts] = node.namedChildren.flatMap((child) =>
      child.type === 'derived_type_procedures' ? child.namedChildren : child,
    );
    const reader = new TypeReader(heading as Node, statement, scope, this.skeleton);
    for (const part of parts) {
      const row = this.reach(part, (passed) => {
        if (passed.role === 'declaration' || this.origin === 'signature')
          reader.declare(this.declaration(passed), passed.statement);
      });
      if (part.type === 'variable_declaration') reader.declare(this.declaration(row, part), row.statement);
      else reader.read(part, row.statement);
    }
  }

  private enumeration(node: Node, scope: Scope): void {
    let previous: Declaration | undefined;
    this.reach(node.lastNamedChild as Node, ({ statement }) => {
      for (const item of statement.directive ? [] : entityItems(statement.text.replace(/^enumerator(::)?/i, ''))) {
        const { name, initializer } = readEntity(item) ?? syntaxError(statement, 'cannot read this enumerator');
        const { location, comment } = locate(statement, name.toLowerCase());
        previous = Object.assign(scope.declare(name, location), { initializer, enumerator: { previous } });
        previous.variable.attributes.add('parameter');
        previous.variable.doc = declarationDoc(statement, comment);
      }
    });
  }

  private interfaceBlock(node: Node, statement: Statement, scope: Scope): void {
    const [heading, ...parts] = node.namedChildren;
    const abstract = heading?.namedChild(0)?.type === 'abstract_specifier';
    const written = abstract ? '' : this.skeleton.text(heading?.namedChild(0));
    const entry = written ? scope.generic(written, statement.location) : undefined;
    if (entry) entry.generic.doc ||= stripMarkup(headingDoc(statement));
    const specifics = entry?.specifics ?? [];
    for (const part of parts) {
      const row = this.reach(part, (passed) => readRow(passed, scope, this.diagnostics));
      if (PROCEDURES.has(part.type))
        specifics.push(this.unit(part, row, scope, abstract ? 'abstract' : 'specific').name);
      else
        specifics.push(...part.childrenForFieldName('declarator').map((item) => genericName(this.skeleton.text(item))));
    }
  }

  private open(node: Node, row: Row, host: Scope | undefined): Scope {
    if (row.header) return openProcedure(row, row.header, this.origin, host);
    const { statement } = row;
    const { location } = statement;
    const part = (type: string): string[] =>
      node.namedChild(0)?.namedChildren.flatMap((child) => (child.type === type ? this.skeleton.text(child) : [])) ??
      [];
    const [written = ''] = part('name');
    const kind = node.type === 'module_procedure' ? 'procedure' : (node.type.replace('_', ' ') as Scope['kind']);
    const scope = new Scope(kind, written.toLowerCase(), statement, this.origin, host);
    if (kind === 'procedure') scope.separate = 'inherited';
    if (kind === 'submodule') scope.extends = part('module_name').join('@').toLowerCase();
    if (kind === 'module') {
      const lists = { procedures: [], interfaces: [], abstractInterfaces: [], types: [], variables: [], exports: [] };
      scope.module = {
        node: 'Module',
        ...named(written, location, stripMarkup(headingDoc(statement))),
        ...lists,
        uses: scope.uses,
      };
    }
    return scope;
  }

  private unit(node: Node, heading: Row, host?: Scope, interfaceKind?: Scope['interfaceKind']): Scope {
    const scope = this.open(node, heading, host);
    scope.interfaceKind = interfaceKind;
    if (host && scope.procedure && (interfaceKind || !scope.separate)) register(scope.procedure, host);
    const parts = node.namedChildren
      .slice(1)
      .flatMap((child) => (child.type === 'internal_procedures' ? child.namedChildren : child));
    for (const part of parts) {
      const row = this.reach(part, (passed) => readRow(passed, scope, this.diagnostics));
      const { statement } = row;
      if (part.type === 'variable_declaration') declareAll(this.declaration(row, part), scope, statement);
      else if (part.type === 'use_statement') scope.uses.push(this.use(part, statement));
      else if (part.type === 'derived_type_definition') this.derivedType(part, statement, scope);
      else if (part.type === 'enum') this.enumeration(part, scope);
      else if (part.type === 'interface') this.interfaceBlock(part, statement, scope);
      else if (PROCEDURES.has(part.type)) this.unit(part, row, scope);
      else if (row.role === 'declaration') readRow(row, scope, this.diagnostics);
      else if (part.type === 'contains_statement') scope.containsAt = statement;
      else scope.last = statement;
    }
    return scope;
  }

  read(): Scope[] {
    return this.skeleton.root.namedChildren.map((node) =>
      this.unit(
        node,
        this.reach(node, (row) => passOver(row, this.diagnostics)),
      ),
    );
  }
}

/** The program units that statements make up. */
export async function readUnits(
  statements: Statement[],
  origin: Scope['origin'],
  diagnostics: Diagnostic[],
): Promise<Scope[]> {
  const rows = classify(statements, diagnostics);
  // Loading the grammar takes longer than reading hundreds of such files.
  if (isFlat(rows)) return readFlat(rows, origin, diagnostics);
  const skeleton = new Skeleton(await loadGrammar(), rows);
  try {
    return new UnitReader(rows, skeleton, origin, diagnostics).read();
  } finally {
    skeleton.close();
  }
}
