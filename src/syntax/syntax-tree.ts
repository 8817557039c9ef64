import type { Node, Parser, Tree } from 'web-tree-sitter';
import { evidentMistake, syntaxError } from '../source/respell/mistakes.js';
import type { Row } from '../source/respell/nesting.js';
import { PLACEHOLDER } from '../source/respell/spelling.js';
import { unspellName } from '../source/respell/tokens.js';
import type { SourceStatement } from '../source/statement.js';

const WORD = /[\w$]*/y;

function firstError(node: Node): Node {
  const child = node.children.find((candidate) => candidate.hasError || candidate.isMissing);
  return child ? firstError(child) : node;
}

export const childOf = (node: Node, type: string): Node | undefined =>
  node.namedChildren.find((child) => child.type === type);

/** tree-sitter's tree of some rows, with the way back from its nodes to the source. */
export class SyntaxTree {
  private constructor(
    readonly parser: Parser,
    readonly root: Node,
    private readonly source: string,
    readonly rows: Row[],
  ) {}

  /** The tree lives in the grammar's own memory, and only while `read` runs. */
  static of<T>(parser: Parser, source: string, rows: Row[], read: (tree: SyntaxTree) => T): T {
    const tree = parser.parse(source) as Tree;
    try {
      return read(new SyntaxTree(parser, tree.rootNode, source, rows));
    } finally {
      tree.delete();
    }
  }

  rowOf(node: Node): Row {
    return (this.rows[node.startPosition.row] ?? this.rows.at(-1)) as Row;
  }

  statementOf(node: Node): SourceStatement {
    return this.rowOf(node).statement;
  }

  /** As the grammar saw it. */
  text(node: Node): string {
    return this.source.slice(node.startIndex, node.endIndex);
  }

  /** The name or the word at the start of a node. Asking the grammar for a node's end takes several times as long. */
  token(node: Node): string {
    WORD.lastIndex = node.startIndex;
    WORD.test(this.source);
    return this.source.slice(node.startIndex, WORD.lastIndex);
  }

  between(left: Node, right: Node): string {
    return this.source.slice(left.endIndex, right.startIndex).trim();
  }

  firstWord(node: Node): string {
    return this.token(node).toLowerCase();
  }

  /** A name as the user wrote it; empty if there is no such node. */
  declaredName(node: Node | null | undefined): string {
    return node ? unspellName(this.token(node)) : '';
  }

  name(node: Node | null | undefined): string {
    return this.declaredName(node).toLowerCase();
  }
}

function isReadable(parser: Parser, { text, surroundings }: Row): boolean {
  if (!surroundings) return true;
  return SyntaxTree.of(parser, `${surroundings[0]}${text}\n${surroundings[1]}`, [], ({ root }) => !root.hasError);
}

/** A mistake in an executable statement is left to the compiler. No compiler would report one in a signature. */
function passedOver(row: Row, inSignatureFile: boolean): Row {
  const { statement, part, standIn } = row;
  if (part !== 'execution' && (inSignatureFile || statement.directive || evidentMistake(statement)))
    syntaxError(statement, `cannot read this ${part === 'heading' ? 'heading' : 'statement'}`);
  return { ...row, text: standIn ? `${standIn};${PLACEHOLDER}` : PLACEHOLDER };
}

/**
 * Parses a program unit. tree-sitter's own recovery from an error may skip good statements, so it is not used: the
 * rows that fail alone give way to placeholders, and if that is not enough, all executable ones do.
 */
export function parseUnit<T>(parser: Parser, given: Row[], inSignatureFile: boolean, read: (tree: SyntaxTree) => T): T {
  const attempt = (rows: Row[], [remedy, ...others]: ((row: Row) => Row)[]): T =>
    SyntaxTree.of(parser, `${rows.map(({ text }) => text).join('\n')}\n`, rows, (tree) => {
      if (!tree.root.hasError) return read(tree);
      if (!remedy) syntaxError(tree.statementOf(firstError(tree.root)), 'cannot read this statement');
      return attempt(rows.map(remedy), others);
    });
  return attempt(given, [
    (row) => (isReadable(parser, row) ? row : passedOver(row, inSignatureFile)),
    (row) => (row.part === 'execution' ? { ...row, text: PLACEHOLDER } : row),
  ]);
}
