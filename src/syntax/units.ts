/** Reads program units: source statements to scopes, by way of the grammar. */
import type { Node } from 'web-tree-sitter';
import type { Diagnostic } from '../diagnostics.js';
import { endOfPreamble, initialTargets, type MainProgram } from '../source/main-program.js';
import { IMPLIED_HEADING, respell } from '../source/respell/nesting.js';
import { signatureBlocks } from '../source/signature/blocks.js';
import type { SourceStatement } from '../source/statement.js';
import { named } from '../tree/new-nodes.js';
import { type Origin, Scope, type SignatureModule } from '../tree/scope.js';
import { genericName } from '../tree/written.js';
import { BodyReader } from './body.js';
import { DeclarationReader } from './declaration.js';
import { readDerivedType } from './derived-type.js';
import { headingDoc } from './docs/comments.js';
import { tidy } from './docs/markup.js';
import { ExpressionReader } from './expression.js';
import { loadGrammar } from './grammar.js';
import { declareProcedure, prefixesOf, readDocumentedExtents, register } from './procedure.js';
import type { Reading } from './reading.js';
import { refuseNamesIn, SPECIFICATIONS, warnOfUnread } from './specification.js';
import { childOf, parseUnit, type SyntaxTree } from './syntax-tree.js';

/** A program unit, and the statements at which its text can be cut. */
export interface Unit {
  scope: Scope;
  first: SourceStatement;
  contains?: SourceStatement;
  last: SourceStatement;
  program?: MainProgram;
}

const isProcedure = ({ type }: Node): boolean =>
  type === 'subroutine' || type === 'function' || type === 'module_procedure';

class UnitReader implements Reading {
  readonly expressions: ExpressionReader;
  readonly declarations: DeclarationReader;
  private readonly bodies = new BodyReader(this);
  /** The specifications that are not understood, until their scope has all its names. */
  private readonly unread: [SourceStatement, Scope][] = [];

  constructor(
    readonly tree: SyntaxTree,
    private readonly origin: Origin,
  ) {
    this.expressions = new ExpressionReader(tree);
    this.declarations = new DeclarationReader(tree, this.expressions);
  }

  readonly specify = (node: Node, scope: Scope): boolean => {
    const { statement, part, command } = this.tree.rowOf(node);
    if (part === 'execution') return false;
    const read = SPECIFICATIONS.get(node.type);
    if (read) read(node, scope, this);
    else if (command?.word === 'doc')
      scope.directives.push({ ...command, text: tidy(command.text.split('\n')).join('\n') });
    else if (command) scope.directives.push(command);
    else if (node.type === 'derived_type_definition') readDerivedType(node, scope, this);
    else if (node.type === 'interface') this.interfaceBlock(node, scope);
    else if (isProcedure(node)) this.scopeOf(node, scope);
    else if (part === 'heading' && scope.procedure) {
      warnOfUnread(statement, scope, 'so its procedure is not wrapped');
      scope.procedure.problem = 'its heading is not understood';
    } else this.unread.push([statement, scope]);
    return true;
  };

  private interfaceBlock(node: Node, scope: Scope): void {
    const { tree } = this;
    const [heading, ...parts] = node.namedChildren as [Node, ...Node[]];
    const statement = tree.statementOf(heading);
    const written = tree.declaredName(childOf(heading, 'name'));
    const entry = written ? scope.generic(written, statement.location) : undefined;
    if (entry) entry.generic.doc ||= headingDoc(statement, written);
    const kind = childOf(heading, 'abstract_specifier') ? 'abstract' : 'specific';
    for (const part of parts) {
      if (part.type === 'include_statement') warnOfUnread(tree.statementOf(part), scope, 'and is passed over');
      const names = isProcedure(part)
        ? [this.scopeOf(part, scope, kind).name]
        : part.childrenForFieldName('declarator').map((item) => genericName(tree.declaredName(item)));
      entry?.specifics.push(...names);
    }
  }

  private open(node: Node, heading: Node, host: Scope | undefined): Scope {
    const { tree } = this;
    const statement = tree.statementOf(heading);
    const written = tree.declaredName(childOf(heading, 'name'));
    const kind = isProcedure(node) ? 'procedure' : (node.type.replace('_', ' ') as Scope['kind']);
    const scope = new Scope(kind, written.toLowerCase(), statement.location, this.origin, host);
    if (node.type === 'module_procedure') scope.separate = 'inherited';
    else if (kind === 'procedure') {
      scope.procedure = declareProcedure(heading, scope, this);
      if (prefixesOf(heading, this).includes('module')) scope.separate = 'declared';
    } else if (kind === 'submodule') {
      const ancestors = heading.namedChildren.filter(({ type }) => type === 'module_name');
      scope.extends = ancestors.map((name) => tree.name(name)).join('@');
    } else if (kind === 'module') {
      const lists = { procedures: [], interfaces: [], abstractInterfaces: [], types: [], variables: [], exports: [] };
      const own = named(written, statement.location, headingDoc(statement, written));
      scope.module = { node: 'Module', ...own, ...lists, uses: scope.uses };
    }
    return scope;
  }

  private scopeOf(node: Node, host?: Scope, interfaceKind?: Scope['interfaceKind']): Scope {
    const [heading, ...parts] = node.namedChildren as [Node, ...Node[]];
    const scope = this.open(node, heading, host);
    const { procedure } = scope;
    scope.interfaceKind = interfaceKind;
    if (procedure && !interfaceKind && this.origin !== 'signature') procedure.body = scope.body;
    if (procedure && host && (interfaceKind || !scope.separate)) register(procedure, host);
    const nodes = parts.flatMap((part) => (part.type === 'internal_procedures' ? part.namedChildren : part));
    this.bodies.read(nodes, scope, scope.body);
    if (procedure) readDocumentedExtents(scope, this);
    return scope;
  }

  private mainProgram(node: Node, scope: Scope, statements: SourceStatement[]): MainProgram {
    const { tree } = this;
    const heading = tree.rowOf(node).text === IMPLIED_HEADING ? undefined : statements[0];
    const executable = new Set(tree.rows.flatMap(({ part, statement }) => (part === 'execution' ? statement : [])));
    return {
      heading,
      preamble: endOfPreamble(statements.slice(heading ? 1 : 0), (statement) => executable.has(statement)),
      saves: node.namedChildren.filter(({ type }) => type === 'save_statement').map((save) => tree.statementOf(save)),
      targets: [...initialTargets(statements)].filter((name) => {
        const declaration = scope.declarations.get(name);
        return declaration?.variable.attributes.has('target') && !declaration.inCommon;
      }),
      end: statements.at(-1) as SourceStatement,
    };
  }

  /** `statements` are those of the whole file. */
  read(statements: SourceStatement[]): Unit {
    const { tree } = this;
    const node = tree.root.firstNamedChild as Node;
    const scope = this.scopeOf(node);
    for (const [statement, where] of this.unread) refuseNamesIn(statement, where);
    const contains = childOf(node, 'internal_procedures');
    const [first, last] = [tree.statementOf(node), tree.statementOf(node.lastNamedChild as Node)];
    const unit = { scope, first, contains: contains && tree.statementOf(contains), last };
    if (scope.kind !== 'program') return unit;
    const own = statements.slice(statements.indexOf(first), statements.indexOf(last) + 1);
    return { ...unit, program: this.mainProgram(node, scope, own) };
  }
}

export async function readUnits(
  statements: SourceStatement[],
  origin: Origin,
  diagnostics: Diagnostic[],
): Promise<Unit[]> {
  const inSignatureFile = origin === 'signature';
  const parser = await loadGrammar();
  const units = respell(statements, inSignatureFile, diagnostics);
  return units.map((rows) =>
    parseUnit(parser, rows, inSignatureFile, (tree) => new UnitReader(tree, origin).read(statements)),
  );
}

export async function readSignatureFile(
  statements: SourceStatement[],
  diagnostics: Diagnostic[],
): Promise<SignatureModule[]> {
  const modules: SignatureModule[] = [];
  for (const { statements: own, ...block } of signatureBlocks(statements, diagnostics)) {
    const units = await readUnits(own, 'signature', diagnostics);
    modules.push({ ...block, units: units.map(({ scope }) => scope) });
  }
  return modules;
}
