import type { Node } from 'web-tree-sitter';
import type { Scope } from '../tree/scope.js';
import type { DeclarationReader } from './declaration.js';
import type { ExpressionReader } from './expression.js';
import type { SyntaxTree } from './syntax-tree.js';

/** What the readers of one program unit share. */
export interface Reading {
  tree: SyntaxTree;
  expressions: ExpressionReader;
  declarations: DeclarationReader;
  /** Enters a node into a scope, unless it is an executable statement. Returns whether it did. */
  specify(node: Node, scope: Scope): boolean;
}
