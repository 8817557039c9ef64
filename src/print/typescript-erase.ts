/**
 * Cuts parts out of a parsed TypeScript file. The compiler's own emitter would take most of the time and memory of
 * generating a large package, and would lay the code out anew.
 */
import type { ts as TypeScript } from 'ts-morph';

type Compiler = typeof TypeScript;
type Cut = [start: number, end: number];

function without(text: string, cuts: Cut[]): string {
  let from = 0;
  const kept = cuts
    .sort(([a], [b]) => a - b)
    .map(([start, end]) => {
      const piece = text.slice(from, Math.max(from, start));
      from = Math.max(from, end);
      return piece;
    });
  return kept.join('') + text.slice(from);
}

function isMethodLike(ts: Compiler, node: TypeScript.Node): node is TypeScript.FunctionLikeDeclaration {
  return (
    ts.isFunctionDeclaration(node) ||
    ts.isMethodDeclaration(node) ||
    ts.isConstructorDeclaration(node) ||
    ts.isAccessor(node)
  );
}

/** The file with its functions' bodies empty, which is all that its declarations depend on. */
export function withoutBodies(ts: Compiler, file: TypeScript.SourceFile): string {
  const cuts = file.statements
    .flatMap((statement): readonly TypeScript.Node[] =>
      ts.isClassDeclaration(statement) ? statement.members : [statement],
    )
    .flatMap((node): Cut[] =>
      isMethodLike(ts, node) && node.body ? [[node.body.getStart(file) + 1, node.end - 1]] : [],
    );
  return without(file.text, cuts);
}

function isOnlyAType(ts: Compiler, node: TypeScript.Node): boolean {
  if (ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node)) return true;
  if (ts.isExportDeclaration(node)) return node.isTypeOnly;
  if (isMethodLike(ts, node)) return node.body === undefined;
  return ts.canHaveModifiers(node) && !!node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword);
}

/** The file as JavaScript. Its documentation goes too: editors read index.d.ts, and Node would scan it at each load. */
export function withoutTypes(ts: Compiler, file: TypeScript.SourceFile): string {
  const { text } = file;
  const { AbstractKeyword, OverrideKeyword, PrivateKeyword, ProtectedKeyword, ReadonlyKeyword } = ts.SyntaxKind;
  const typeModifiers = new Set([AbstractKeyword, OverrideKeyword, PrivateKeyword, ProtectedKeyword, ReadonlyKeyword]);
  const cuts: Cut[] = [];
  const cutBrackets = (list: TypeScript.NodeArray<TypeScript.Node> | undefined): void => {
    if (list) cuts.push([list.pos - 1, text.indexOf('>', list.end) + 1]);
  };
  const cutDocumentation = (node: TypeScript.Node): void => {
    for (const { pos, end } of ts.getLeadingCommentRanges(text, node.pos) ?? []) {
      if (text.startsWith('/**', pos)) cuts.push([Math.max(node.pos, text.lastIndexOf('\n', pos)), end]);
    }
  };

  const visit = (node: TypeScript.Node): void => {
    if (isOnlyAType(ts, node)) return void cuts.push([node.pos, node.end]);
    if (typeModifiers.has(node.kind)) return void cuts.push([node.getStart(file), node.end + 1]);
    if (node.parent === file || ts.isClassElement(node)) cutDocumentation(node);
    if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node) || ts.isNonNullExpression(node)) {
      cuts.push([node.expression.end, node.end]);
    } else if (ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isExpressionWithTypeArguments(node)) {
      cutBrackets(node.typeArguments);
    } else if (ts.isParameter(node) || ts.isPropertyDeclaration(node) || ts.isVariableDeclaration(node)) {
      const isThis = ts.isIdentifier(node.name) && node.name.text === 'this';
      const typed = node.type ?? ('questionToken' in node ? node.questionToken : undefined);
      if (isThis) cuts.push([node.pos, node.end + (text[node.end] === ',' ? 1 : 0)]);
      else if (typed) cuts.push([node.name.end, typed.end]);
    } else if (ts.isFunctionLike(node) || ts.isClassLike(node)) {
      cutBrackets(node.typeParameters);
      if ('type' in node && node.type) cuts.push([node.type.pos - 1, node.type.end]);
    }
    ts.forEachChild(node, (child) => {
      if (!ts.isTypeNode(child) || ts.isExpressionWithTypeArguments(child)) visit(child);
    });
  };
  file.statements.forEach(visit);
  return without(text, cuts);
}
