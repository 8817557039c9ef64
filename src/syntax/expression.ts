/** The grammar's expressions as the tree's. */
import type { Node, Parser } from 'web-tree-sitter';
import { LIMITS } from '../source/limits.js';
import { decode } from '../source/lines.js';
import { isName, withoutBlanks } from '../source/respell/text.js';
import { isQuoted, spell, unspell, unspellName } from '../source/respell/tokens.js';
import { type CallArgument, type Expression, type LoopControl, rootName } from '../tree/expression.js';
import { parseC } from './c-expression.js';
import { binaryOperator } from './operators.js';
import { SyntaxTree } from './syntax-tree.js';

const RADIX: Record<string, string> = { b: '0b', o: '0o', z: '0x' };

function kindSuffix(text: string | undefined): { typeKind?: Expression } {
  if (!text) return {};
  return { typeKind: isName(text) ? { kind: 'name', name: text.toLowerCase() } : number(text) };
}

function number(written: string): Expression {
  const text = written.toLowerCase();
  try {
    const radix = RADIX[text.charAt(0)];
    if (radix) return { kind: 'integer', value: BigInt(radix + text.slice(2, -1)) };
    const cut = text.indexOf('_');
    const [digits, suffix] = cut < 0 ? [text] : [text.slice(0, cut), kindSuffix(text.slice(cut + 1))];
    return /\D/.test(digits)
      ? { kind: 'real', text: digits, ...suffix }
      : { kind: 'integer', value: BigInt(digits), ...suffix };
  } catch {
    // The grammar takes any hexadecimal digit in any base.
    return { kind: 'unparsed', text };
  }
}

function string(text: string): Expression {
  const mark = text.slice(-1);
  const start = text.indexOf(mark);
  const bytes = text.slice(start + 1, -1).replaceAll(mark + mark, mark);
  const value = decode(bytes);
  return {
    kind: 'string',
    value,
    ...(value !== bytes && { bytes }),
    ...kindSuffix(text.slice(0, Math.max(0, start - 1))),
  };
}

function operation(operator: string, ...operands: [Expression, Expression]): Expression {
  const [left, right] = operands;
  const known = binaryOperator(operator);
  return known ? { kind: 'binary', operator: known, left, right } : definedOperation(operator, operands);
}

function definedOperation(operator: string, operands: Expression[]): Expression {
  return { kind: 'call', name: `operator(${operator.toLowerCase()})`, arguments: operands.map((value) => ({ value })) };
}

/** `base(list)`. A substring is a component with no name. */
export function applied(base: Expression, list: CallArgument[]): Expression {
  if (base.kind === 'name' && base.name === '%ref' && list[0]) return list[0].value;
  if (base.kind === 'name') return { kind: 'call', name: base.name === '%loc' ? 'loc' : base.name, arguments: list };
  if (base.kind === 'component' && !base.arguments) return { ...base, arguments: list };
  return { kind: 'component', parent: base, name: '', arguments: list };
}

/** The type before `::` in a list, which is spelt as a component with no name. */
export function typeSpecIn(e: Expression | undefined): Expression | undefined {
  return e?.kind === 'component' && e.name === '' && !e.arguments ? e.parent : undefined;
}

export class ExpressionReader {
  private depth = 0;

  constructor(private readonly tree: SyntaxTree) {}

  read(node: Node, type = node.type): Expression {
    if (this.depth >= LIMITS.expressionDepth) return this.unparsed(node);
    this.depth++;
    const e = this.convert(type, node);
    this.depth--;
    return e;
  }

  all(nodes: Node[]): Expression[] {
    return nodes.map((node) => this.read(node));
  }

  arguments(nodes: Node[]): CallArgument[] {
    return nodes.map((node) => this.argument(node));
  }

  private argument(node: Node): CallArgument {
    const { type } = node;
    if (type === 'keyword_argument') {
      const [name, inner] = node.namedChildren as [Node, Node];
      return { keyword: this.tree.name(name), ...this.argument(inner) };
    }
    const value = this.read(node, type);
    return type === 'parenthesized_expression' && rootName(value) !== undefined
      ? { value, parenthesised: true }
      : { value };
  }

  control(node: Node): LoopControl {
    const [counter, ...bounds] = node.namedChildren;
    const [start, end, step] = this.all(bounds) as [Expression, Expression, Expression?];
    return { counter: this.tree.name(counter), start, end, ...(step && { step }) };
  }

  private unparsed(node: Node): Expression {
    return { kind: 'unparsed', text: decode(unspell(this.tree.text(node))) };
  }

  private name(spelled: string): Expression {
    const text = unspellName(spelled);
    if (!isQuoted(spelled) || text[0] === '%') return { kind: 'name', name: text.toLowerCase() };
    if (/^\*\d+$/.test(text)) return { kind: 'label', label: Number(text.slice(1)) };
    return spelled.length > 2 ? signatureExpression(this.tree.parser, text) : { kind: 'unparsed', text: '*' };
  }

  private range(node: Node): Expression {
    const parts: (Expression | undefined)[] = [];
    let position = 0;
    for (const child of node.children) {
      if (child.isNamed) parts[position] = this.read(child);
      else position++;
    }
    const [lower, upper, step] = parts;
    return { kind: 'range', ...(lower && { lower }), ...(upper && { upper }), ...(step && { step }) };
  }

  private sides(node: Node): [left: Node, operator: string, right: Node] {
    const children = node.namedChildren;
    const [left, right] = [children[0], children.at(-1)] as [Node, Node];
    return [left, this.tree.between(left, right), right];
  }

  /** The operands of a run of one operator, which the grammar nests to one side. */
  private run(node: Node, operator: string, side: 0 | 2): Expression[] {
    const operands: Node[] = [];
    let rest = node;
    while (rest.type === node.type && this.sides(rest)[1] === operator && operands.length < LIMITS.expressionDepth) {
      const sides = this.sides(rest);
      operands.push(side === 0 ? sides[2] : sides[0]);
      rest = sides[side];
    }
    this.depth += operands.length;
    const read = this.all([...operands, rest]);
    this.depth -= operands.length;
    return read;
  }

  /** The grammar groups `**` from the left and `//` from the right, where Fortran does the opposite. */
  private binary(node: Node): Expression {
    const [left, operator, right] = this.sides(node);
    if (left === right) return { kind: 'unary', operator: '!', operand: this.read(left) };
    if (operator === '**') return this.run(node, operator, 0).reduce((power, base) => operation(operator, base, power));
    if (operator === '//') return this.run(node, operator, 2).reduce((text, more) => operation(operator, text, more));
    return operation(operator, this.read(left), this.read(right));
  }

  /** A defined unary operator binds tighter than `*`, unlike a sign. */
  private definedUnary(operator: string, operand: Node): Expression {
    if (operand.type !== 'math_expression' || this.depth >= LIMITS.expressionDepth)
      return definedOperation(operator, [this.read(operand)]);
    const [left, between, right] = this.sides(operand);
    this.depth++;
    const e = operation(between, this.definedUnary(operator, left), this.read(right));
    this.depth--;
    return e;
  }

  private convert(type: string, node: Node): Expression {
    const { tree } = this;
    switch (type) {
      case 'identifier':
        return this.name(tree.token(node));
      case 'number_literal':
      case 'statement_label_reference':
        return number(tree.text(node));
      case 'string_literal':
        return string(tree.text(node));
      case 'boolean_literal': {
        const [, word = '', suffix = ''] = tree.text(node).split('.');
        return { kind: 'logical', value: word.toLowerCase() === 'true', ...kindSuffix(suffix.slice(1)) };
      }
      case 'math_expression':
      case 'relational_expression':
      case 'logical_expression':
      case 'concatenation_expression':
        return this.binary(node);
      case 'extent_specifier':
      case 'assumed_shape':
        return this.range(node);
      default:
        return this.composite(type, node);
    }
  }

  private composite(type: string, node: Node): Expression {
    const children = node.namedChildren;
    const [first, second] = children;
    if (!first) return this.unparsed(node);
    switch (type) {
      case 'call_expression':
      case 'sized_allocation':
        return children
          .slice(1)
          .reduce((base, list) => applied(base, this.arguments(list.namedChildren)), this.read(first));
      case 'derived_type_member_expression':
        return { kind: 'component', parent: this.read(first), name: this.tree.name(second) };
      case 'parenthesized_expression':
      case 'coarray_expression':
      case 'coarray_allocation':
      case 'concurrent_mask':
        return this.read(first);
      case 'unary_expression':
        if (second) return this.definedUnary(this.tree.text(first), second);
        return { kind: 'unary', operator: this.tree.text(node)[0] === '-' ? '-' : '+', operand: this.read(first) };
      case 'complex_literal':
        return { kind: 'complex', re: this.read(first), im: this.read(second as Node) };
      case 'array_literal': {
        const elements = this.all(children);
        const typeSpec = typeSpecIn(elements[0]);
        return typeSpec ? { kind: 'array', elements: elements.slice(1), typeSpec } : { kind: 'array', elements };
      }
      case 'implied_do_loop_expression':
        return {
          kind: 'implied-do',
          elements: this.all(children.slice(0, -1)),
          control: this.control(children.at(-1) as Node),
        };
      case 'conditional_expression': {
        const [test, whenTrue, whenFalse] = this.all(children) as [Expression, Expression, Expression];
        return { kind: 'conditional', test, whenTrue, whenFalse };
      }
      default:
        return this.unparsed(node);
    }
  }
}

/** Reads an expression that stands by itself. Text that is none comes back as `unparsed`. */
export function parseExpression(parser: Parser, text: string): Expression {
  const code = withoutBlanks(text);
  if (isName(code)) return { kind: 'name', name: code.toLowerCase() };
  return SyntaxTree.of(parser, `$e=(${spell(code)})\nend\n`, [], (tree): Expression => {
    const value = tree.root.hasError
      ? undefined
      : tree.root.firstNamedChild?.firstNamedChild?.childForFieldName('right');
    return value?.type === 'parenthesized_expression'
      ? new ExpressionReader(tree).read(value)
      : { kind: 'unparsed', text };
  });
}

/** An expression of a signature, read as C and as Fortran. Its names are filled in once they are known. */
export function signatureExpression(parser: Parser, bytes: string): Expression {
  const text = decode(bytes);
  const [parsed, asFortran] = [parseC(text), parseExpression(parser, bytes)];
  return { kind: 'signature', text, names: [], ...(parsed && { parsed }), asFortran };
}
