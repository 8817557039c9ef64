/** The grammar's declarations as written ones: the only reader of them, for sources, directives and signature files. */
import type { Node } from 'web-tree-sitter';
import { decode } from '../source/lines.js';
import { NO_NAME, unspell } from '../source/respell/tokens.js';
import { locate } from '../source/statement.js';
import { asFortran, type Expression } from '../tree/expression.js';
import type { Dimension, TypeParameterValue } from '../tree/nodes.js';
import type { WrittenAttribute, WrittenDeclaration, WrittenEntity, WrittenType } from '../tree/written.js';
import { declarationDoc } from './docs/comments.js';
import type { ExpressionReader } from './expression.js';
import { childOf, type SyntaxTree } from './syntax-tree.js';

const isStar = (e: Expression | undefined): boolean => e?.kind === 'unparsed' && e.text === '*';

function parameterValue(e: Expression): TypeParameterValue {
  return isStar(e) ? 'assumed' : e.kind === 'range' && !e.lower && !e.upper ? 'deferred' : e;
}

function dimension(e: Expression): Dimension {
  if (e.kind === 'unparsed' && e.text === '..') return { kind: 'assumed-rank' };
  const { lower, upper } = e.kind === 'range' ? e : { lower: undefined, upper: e };
  const from = lower && { lower };
  if (!upper) return { kind: 'assumed-shape', ...from };
  return isStar(upper) ? { kind: 'assumed-size', ...from } : { kind: 'explicit', ...from, upper };
}

export class DeclarationReader {
  constructor(
    private readonly tree: SyntaxTree,
    private readonly expressions: ExpressionReader,
  ) {}

  private intrinsicType(word: string, selector: Node | undefined, text: string): WrittenType {
    if (word === 'byte') return { base: 'integer', bytes: { kind: 'integer', value: 1n }, text };
    if (word.startsWith('double')) return { base: word.endsWith('complex') ? 'complex' : 'real', double: true, text };
    const type: WrittenType = { base: word as WrittenType['base'], text };
    if (!selector) return type;
    const isStarred = this.tree.text(selector)[0] === '*';
    const list = this.expressions.arguments(selector.namedChildren.slice(isStarred ? -1 : 0));
    for (const [index, { keyword, value }] of list.entries()) {
      if (keyword ? keyword === 'len' : word === 'character' && index === 0) type.length = parameterValue(value);
      else type[isStarred ? 'bytes' : 'kind'] = asFortran(value);
    }
    return type;
  }

  /** Fortran's has no blanks, and the grammar's `procedure` takes in the attributes. */
  private textOf(type: Node): string {
    const { tree } = this;
    const spelled = tree.text(type);
    const attribute = type.type === 'procedure' ? childOf(type, 'procedure_attribute') : undefined;
    const own = attribute
      ? spelled.slice(0, spelled.lastIndexOf(',', attribute.startIndex - type.startIndex))
      : spelled;
    return decode(unspell(tree.statementOf(type).directive ? own : own.replace(/^(double) /i, '$1')));
  }

  type(node: Node): WrittenType {
    const { tree } = this;
    const text = this.textOf(node);
    const [first] = node.namedChildren;
    const selector = childOf(node, 'kind');
    const wordOf = (type: Node): string => /^[a-z ]*/i.exec(tree.text(type))?.[0].toLowerCase() ?? '';
    if (node.type === 'intrinsic_type') return this.intrinsicType(wordOf(node), selector, text);
    if (node.type === 'identifier') return { base: 'type', name: tree.declaredName(node), text };
    if (node.type === 'procedure') {
      const isTyped = first?.type === 'intrinsic_type' || first?.type === 'derived_type';
      return {
        base: 'procedure',
        text,
        ...(isTyped ? { result: this.type(first) } : { name: tree.declaredName(childOf(node, 'procedure_interface')) }),
      };
    }
    if (first?.type === 'intrinsic_type') return this.intrinsicType(wordOf(first), selector, text);
    const parameters = selector && this.expressions.arguments(selector.namedChildren);
    return {
      base: tree.firstWord(node) === 'class' ? 'class' : 'type',
      name: first?.type === 'type_name' ? tree.declaredName(first) : '*',
      parameters: parameters?.map(({ keyword, value }) => ({ keyword, value: parameterValue(value) })),
      text,
    };
  }

  attribute(node: Node): WrittenAttribute {
    const { tree, expressions } = this;
    const name = tree.firstWord(node);
    const list = (childOf(node, 'argument_list') ?? node).namedChildren;
    if (name === 'intent') return { name, items: [tree.text(node).slice('intent('.length, -1)] };
    if (name === 'dimension' && list.length > 0)
      return { name, items: [], shape: expressions.all(list).map(dimension) };
    if (name === 'pass') return { name, items: list.map((item) => tree.declaredName(item)) };
    if (name !== 'rank') return { name, items: [] };
    // It carries an attribute that the grammar lacks.
    const [carried, items] = [tree.name(list[0]), list.slice(1)];
    const hasValues = carried === 'check' || carried === 'extent';
    return {
      name: carried,
      items: items.map((item) => decode(tree.declaredName(item))),
      values: hasValues ? expressions.all(items) : [],
    };
  }

  entity(node: Node, type = node.type): WrittenEntity {
    if (type === 'identifier') {
      const [name, statement] = [this.tree.declaredName(node), this.tree.statementOf(node)];
      const { location, comment } = locate(statement, name.toLowerCase());
      return { name, location, doc: declarationDoc(statement, comment) };
    }
    const [inner, rest] = node.namedChildren as [Node, Node];
    const entity = this.entity(inner);
    if (type === 'coarray_declarator') entity.coarray = true;
    else if (type === 'data_declarator')
      entity.initializer = { kind: 'unparsed', text: decode(unspell(this.tree.text(rest).slice(1, -1))) };
    else if (type !== 'sized_declarator') entity.initializer = this.expressions.read(rest);
    else {
      for (const { keyword, value } of this.expressions.arguments(rest.namedChildren)) {
        // The star of `x*8` is spelt as a keyword with no name.
        if (keyword === '') entity.star = parameterValue(value);
        else entity.shape = [...(entity.shape ?? []), dimension(value)];
      }
    }
    return entity;
  }

  /** A type declaration, or an attribute statement. */
  declaration(node: Node): WrittenDeclaration {
    const { location, directive = false } = this.tree.statementOf(node);
    const written: WrittenDeclaration = { location, inSignature: directive, attributes: [], entities: [] };
    for (const [index, child] of node.namedChildren.entries()) {
      const { type } = child;
      if (type === 'type_qualifier') written.attributes.push(this.attribute(child));
      else if (index > 0) written.entities.push(this.entity(child, type));
      else if (this.tree.text(child) !== `type(${NO_NAME})`) written.type = this.type(child);
      if (type === 'procedure')
        for (const part of child.namedChildren)
          if (part.type === 'procedure_attribute') written.attributes.push(this.attribute(part));
    }
    written.entities = written.entities.filter(({ name }) => name !== '');
    return written;
  }

  /** The `name=` of `bind(c, ...)`. */
  bindingName(node: Node): Expression | undefined {
    return this.expressions.arguments(node.namedChildren.slice(1))[0]?.value;
  }
}
