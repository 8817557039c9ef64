/** The grammar's executable statements as the tree's. */
import type { Node } from 'web-tree-sitter';
import type { CallArgument, Expression } from '../tree/expression.js';
import { type Declaration, Scope } from '../tree/scope.js';
import type { Action, Association, Branch, Statement } from '../tree/statement.js';
import { applied, typeSpecIn } from './expression.js';
import { declareProcedure, register } from './procedure.js';
import type { Reading } from './reading.js';
import { warnOfUnread, writtenText } from './specification.js';
import { childOf } from './syntax-tree.js';

const keyword = (word: string, items: Expression[] = [], specifiers: CallArgument[] = []): Action => ({
  kind: 'keyword',
  keyword: word,
  specifiers,
  items,
});

export class BodyReader {
  constructor(private readonly reading: Reading) {}

  /** Adds the executable ones among the nodes to `body`, and enters the others into the scope. */
  read(nodes: Node[], scope: Scope, body: Statement[] = []): Statement[] {
    const { tree, specify } = this.reading;
    for (const node of nodes) {
      const { statement, label } = tree.rowOf(node);
      const { location, directive } = statement;
      const { type } = node;
      if (type.startsWith('end_') || type === 'contains_statement') this.land(node, body);
      else if (!specify(node, scope)) {
        const action: Statement = Object.assign(this.action(type, node, scope), { location });
        // One line may hold several statements, as that of `if (a) b` does.
        if (label !== undefined && node.startPosition.column === 0) action.label = label;
        if (!directive) body.push(action);
        else if (action.kind !== 'unread') scope.examples.push(action);
        if ('branches' in action) this.land(node.namedChildren.at(-1), body);
      }
    }
    return body;
  }

  /** Gives the label of an `end` a statement to stand on. */
  private land(end: Node | undefined, body: Statement[]): void {
    if (end?.startPosition.column !== 0) return;
    const { label, statement } = this.reading.tree.rowOf(end);
    if (label !== undefined) body.push({ ...keyword('continue'), location: statement.location, label });
  }

  /** The children of a construct, and its name. */
  private partsOf(node: Node): [parts: Node[], name: { name?: string }] {
    const parts = node.namedChildren;
    const [first] = parts;
    if (first?.startIndex !== node.startIndex || first.type !== 'block_label_start_expression') return [parts, {}];
    return [parts.slice(1), { name: this.reading.tree.name(first) }];
  }

  /** Reads statements in a scope of their own, in which `declare` may enter the construct's names. */
  private inConstruct(at: Node, nodes: Node[], host: Scope, declare?: (scope: Scope) => void): Statement[] {
    const scope = new Scope('construct', '', this.reading.tree.statementOf(at).location, host.origin, host);
    declare?.(scope);
    host.constructs.set(scope.body, scope);
    return this.read(nodes, scope, scope.body);
  }

  private conditional(kind: 'if' | 'where', node: Node, scope: Scope): Action {
    const { tree, expressions } = this.reading;
    const [parts, name] = this.partsOf(node);
    const branch = (at: Node, nodes: Node[]): Branch => {
      const tests = nodes[0]?.type === 'parenthesized_expression' ? [expressions.read(nodes[0])] : [];
      return { location: tree.statementOf(at).location, tests, body: this.read(nodes.slice(tests.length), scope) };
    };
    // From the back come the `end`, unless it is the one-line form, and then the clauses.
    const own = parts.slice(0, parts.at(-1)?.type.startsWith('end_') ? -1 : undefined);
    const clauses = own.splice(own.findLastIndex(({ type }) => !type.endsWith('_clause')) + 1);
    return {
      kind,
      ...name,
      branches: [branch(node, own), ...clauses.map((clause) => branch(clause, clause.namedChildren))],
    };
  }

  private select(on: 'case' | 'type' | 'rank', node: Node, scope: Scope): Action {
    const { tree, expressions, declarations } = this.reading;
    const [[heading, ...arms], name] = this.partsOf(node);
    const inner = heading?.firstNamedChild as Node;
    const [aliasNode, selected = inner] = inner.type === 'pointer_association_statement' ? inner.namedChildren : [];
    const selector = expressions.read(selected);
    const alias = aliasNode && tree.name(aliasNode);
    const associated = on === 'case' ? undefined : (alias ?? (selector.kind === 'name' ? selector.name : undefined));
    const branches = arms.slice(0, -1).map((arm): Branch => {
      const [guard, ...nodes] = arm.namedChildren as [Node, ...Node[]];
      const { location } = tree.statementOf(arm);
      const type = on === 'type' && guard.type !== 'default' ? declarations.type(guard) : undefined;
      const tests: Expression[] = type ? [{ kind: 'unparsed', text: type.text }] : expressions.all(guard.namedChildren);
      const rank = on === 'rank' && tests[0]?.kind === 'integer' ? Math.min(Number(tests[0].value), 15) : undefined;
      const shape: Declaration['shape'] = rank === undefined ? undefined : Array(rank).fill({ kind: 'assumed-shape' });
      const body = associated
        ? this.inConstruct(arm, nodes, scope, (own) =>
            Object.assign(own.declare(associated, location), { selector, type, shape }),
          )
        : this.read(nodes, scope);
      return { location, tests, body };
    });
    return { kind: 'select', ...name, on, selector, ...(alias && { alias }), branches };
  }

  private loop(node: Node, scope: Scope): Action {
    const { expressions, declarations } = this.reading;
    const [[heading, ...nodes], name] = this.partsOf(node);
    const control = heading?.firstNamedChild;
    if (control?.type === 'concurrent_statement') {
      const parts = control.firstNamedChild?.namedChildren ?? [];
      const controls = parts
        .filter(({ type }) => type === 'concurrent_control')
        .map((part) => expressions.control(part));
      const mask = parts.at(-1)?.type === 'concurrent_control' ? undefined : parts.at(-1);
      const type = parts[0]?.type === 'intrinsic_type' ? declarations.type(parts[0]) : undefined;
      const body = this.inConstruct(node, nodes, scope, (own) => {
        for (const { counter } of type ? controls : []) own.declare(counter, own.location).type = type;
      });
      return { kind: 'do', ...name, concurrent: true, controls, ...(mask && { test: expressions.read(mask) }), body };
    }
    const test =
      control?.type === 'while_statement' ? { test: expressions.read(control.firstNamedChild as Node) } : undefined;
    const controls = control && !test ? [expressions.control(control)] : [];
    return { kind: 'do', ...name, concurrent: false, controls, ...test, body: this.read(nodes, scope) };
  }

  private block(kind: 'block' | 'associate' | 'critical' | 'change team', node: Node, scope: Scope): Action {
    const { tree, expressions } = this.reading;
    const [parts, name] = this.partsOf(node);
    const associations = (childOf(node, 'association_list')?.namedChildren ?? []).map(
      ({ namedChildren: [alias, selector] }): Association => ({
        name: tree.name(alias),
        selector: expressions.read(selector as Node),
      }),
    );
    const nodes = parts.filter(({ type }) => !type.endsWith('_list'));
    const body = this.inConstruct(node, nodes, scope, (own) => {
      for (const { name: alias, selector } of associations) own.declare(alias, own.location).selector = selector;
    });
    return { kind, ...name, associations, body };
  }

  private jump(node: Node): Action {
    const { tree, expressions } = this.reading;
    const parts = node.namedChildren;
    const isLabel = ({ type }: Node): boolean => type === 'statement_label_reference';
    const labels = parts
      .filter(isLabel)
      .map((label) => Number(tree.text(label)))
      .filter(Boolean);
    const chooser = parts.find((part) => !isLabel(part));
    if (!chooser) return { kind: 'go to', form: 'plain', labels };
    const form =
      node.type === 'arithmetic_if_statement' ? 'arithmetic' : chooser === parts[0] ? 'assigned' : 'computed';
    return { kind: 'go to', form, labels, selector: expressions.read(chooser) };
  }

  /** Input, output, allocation and the like: a keyword, specifiers and items. */
  private listing(node: Node): Action {
    const { tree, expressions } = this.reading;
    const word = /^[a-z]+(?: [a-z]+\b(?!['"]))?/.exec(tree.text(node))?.[0] ?? '';
    const [specifiers, items]: [CallArgument[], Expression[]] = [[], []];
    for (const part of node.namedChildren) {
      const { type } = part;
      if (type === 'keyword_argument') specifiers.push(...expressions.arguments([part]));
      else if (type === 'argument_list') specifiers.push(...expressions.arguments(part.namedChildren));
      else if (type === 'unit_identifier' || type === 'format_identifier')
        specifiers.push({
          keyword: type === 'unit_identifier' ? 'unit' : 'fmt',
          value: expressions.read(part.firstNamedChild ?? part),
        });
      else {
        for (const item of expressions.all(type.endsWith('_item_list') ? part.namedChildren : [part])) {
          const typeSpec = typeSpecIn(item);
          if (typeSpec) specifiers.push({ keyword: 'type', value: typeSpec });
          else items.push(item);
        }
      }
    }
    return keyword(word, items, specifiers);
  }

  private entry(node: Node, scope: Scope): Action {
    const { unit } = scope;
    if (!unit.procedure) return this.unread(node, scope);
    const entry = declareProcedure(node, unit, this.reading);
    entry.body = unit.procedure.body;
    unit.entries.push(entry);
    if (unit.host) register(entry, unit.host);
    return { kind: 'entry', name: entry.name };
  }

  private unread(node: Node, scope: Scope): Action {
    const statement = this.reading.tree.statementOf(node);
    // Once is enough where a whole body is passed over.
    const isFirst = !scope.unit.warnings.some(({ message }) => message.endsWith('inferred'));
    if (isFirst && !statement.directive) warnOfUnread(statement, scope.unit, 'so nothing that it names is inferred');
    return { kind: 'unread', text: writtenText(statement) };
  }

  private action(type: string, node: Node, scope: Scope): Action {
    const { tree, expressions } = this.reading;
    switch (type) {
      case 'assignment_statement':
      case 'pointer_association_statement': {
        const [target, value] = expressions.all(node.namedChildren) as [Expression, Expression];
        return { kind: 'assignment', target, value, pointer: type !== 'assignment_statement' };
      }
      case 'subroutine_call': {
        const [callee, list] = node.namedChildren as [Node, Node?];
        // The grammar also knows CUDA's launches.
        if (list && list.type !== 'argument_list') return this.unread(node, scope);
        const base = expressions.read(callee);
        return { kind: 'call', procedure: list ? applied(base, expressions.arguments(list.namedChildren)) : base };
      }
      case 'if_statement':
      case 'where_statement':
        return this.conditional(type === 'if_statement' ? 'if' : 'where', node, scope);
      case 'select_case_statement':
      case 'select_type_statement':
        return this.select(tree.rowOf(node).block?.slice('select '.length) as 'case' | 'type' | 'rank', node, scope);
      case 'do_loop':
        return this.loop(node, scope);
      case 'block_construct':
        return this.block('block', node, scope);
      case 'associate_statement':
        return this.block('associate', node, scope);
      case 'coarray_critical_statement':
        return this.block('critical', node, scope);
      case 'coarray_team_statement':
        return this.block('change team', node, scope);
      case 'arithmetic_if_statement':
        return this.jump(node);
      case 'keyword_statement': {
        const word = tree.firstWord(node);
        if (word === 'go') return this.jump(node);
        if (word !== 'exit' && word !== 'cycle') return this.listing(node);
        return { kind: word, ...(node.namedChildCount > 0 && { construct: tree.name(node.firstNamedChild) }) };
      }
      case 'entry_statement':
        return this.entry(node, scope);
      case 'include_statement':
      case 'call_expression':
        return this.unread(node, scope);
      default:
        return this.listing(node);
    }
  }
}
