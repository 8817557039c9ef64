// Cuts modules into their top-level statements, which can then stand in one file in any selection.
import { posix } from 'node:path';
import { ts } from './compile.mjs';

const ANY_MEANING = ts.SymbolFlags.Value | ts.SymbolFlags.Type;

function programOf(modules, key) {
  const extension = key === 'script' ? '.ts' : '.d.ts';
  const texts = new Map(modules.map((module) => [`/${module.name}${extension}`, module[key]]));
  const options = { noLib: true, types: [], module: ts.ModuleKind.Preserve, target: ts.ScriptTarget.ESNext };
  const host = {
    ...ts.createCompilerHost(options),
    getSourceFile: (file) => ts.createSourceFile(file, texts.get(file), options.target, true),
    fileExists: (file) => texts.has(file),
    directoryExists: () => true,
  };
  const program = ts.createProgram([...texts.keys()], options, host);
  return { checker: program.getTypeChecker(), files: [...texts.keys()].map((file) => program.getSourceFile(file)) };
}

/** Whether the identifier is looked up in a scope, or declared in one, unlike the name of a property. */
function isScoped(node) {
  const { parent } = node;
  if (parent.propertyName === node || parent.label === node) return false;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  if (parent.name !== node) return true;
  return (
    ts.isShorthandPropertyAssignment(parent) ||
    ts.isVariableDeclaration(parent) ||
    ts.isBindingElement(parent) ||
    ts.isSourceFile(parent.parent)
  );
}

function identifiersIn(node, found = []) {
  if (ts.isImportTypeNode(node))
    throw new Error(`${node.getSourceFile().fileName}: annotate what has the type ${node.getText()}`);
  if (ts.isIdentifier(node) && isScoped(node)) found.push(node);
  ts.forEachChild(node, (child) => void identifiersIn(child, found));
  return found;
}

/** The statement at the top level of a module that this declaration is, or is a variable of. */
function statementOf(declaration) {
  let node = declaration;
  while (ts.isBindingElement(node)) node = node.parent.parent;
  if (ts.isVariableDeclaration(node)) node = node.parent.parent;
  return node.parent && ts.isSourceFile(node.parent) ? node : undefined;
}

/** Finds each name of the top level with its statements and all its mentions, and the globals that are used. */
function findBindings(checker, statements) {
  const bindings = new Map();
  const globals = new Set();
  const original = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : checker.getExportSymbolOfSymbol(symbol);
  for (const statement of statements) {
    for (const node of identifiersIn(statement)) {
      const found = checker.resolveName(node.text, node, ANY_MEANING | ts.SymbolFlags.Alias, true);
      if (!found) globals.add(node.text);
      const symbol = found && original(found);
      if (symbol?.declarations?.some(ts.isSourceFile))
        throw new Error(`the runtime cannot have 'import * as ${node.text}'`);
      const homes = symbol?.declarations?.flatMap((declaration) => statementOf(declaration) ?? []) ?? [];
      if (homes.length === 0) continue;
      if (!bindings.has(symbol)) bindings.set(symbol, { name: symbol.name, homes, mentions: [] });
      bindings.get(symbol).mentions.push({ node, statement });
    }
  }
  return { bindings, globals, original };
}

/** `cache` of pool.ts is `poolCache`. */
function qualified({ name, homes }) {
  const words = posix.basename(homes[0].getSourceFile().fileName).split('.')[0].split('-');
  if (/^[A-Z\d_]+$/.test(name)) return [...words, name].join('_').toUpperCase();
  const joined = [...words, name].map((word) => word[0].toUpperCase() + word.slice(1)).join('');
  return /^[A-Z]/.test(name) ? joined : joined[0].toLowerCase() + joined.slice(1);
}

/** Gives each binding a name that is its own in one scope for all. Those that come first keep theirs. */
function chooseNames(checker, bindings, globals) {
  const taken = new Set(globals);
  const isHidden = (name, { node }) =>
    node.text !== name &&
    checker.resolveName(name, node, ANY_MEANING, true)?.declarations?.some((declaration) => !statementOf(declaration));
  const isFree = (name, { mentions }) => !taken.has(name) && !mentions.some((mention) => isHidden(name, mention));
  const displaced = [];
  for (const binding of bindings) {
    if (isFree(binding.name, binding)) taken.add(binding.name);
    else displaced.push(binding);
  }
  for (const binding of displaced) {
    const name = [...binding.mentions.map(({ node }) => node.text), qualified(binding)].find((each) =>
      isFree(each, binding),
    );
    // Users see the name of a class.
    if (!name || binding.homes.some(ts.isClassDeclaration)) {
      throw new Error(
        `${binding.homes[0].getSourceFile().fileName}: rename ${binding.name}, which the runtime has twice`,
      );
    }
    binding.name = name;
    taken.add(name);
  }
}

function renamed(node, name) {
  const { parent, text } = node;
  const isShorthand =
    ts.isShorthandPropertyAssignment(parent) ||
    (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent) && !parent.propertyName);
  return isShorthand && parent.name === node && name !== text ? `${text}: ${name}` : name;
}

const ARITHMETIC = {
  [ts.SyntaxKind.PlusToken]: (a, b) => a + b,
  [ts.SyntaxKind.MinusToken]: (a, b) => a - b,
  [ts.SyntaxKind.AsteriskToken]: (a, b) => a * b,
  [ts.SyntaxKind.SlashToken]: (a, b) => a / b,
  [ts.SyntaxKind.BarToken]: (a, b) => a | b,
  [ts.SyntaxKind.LessThanLessThanToken]: (a, b) => a << b,
};

/** The number that a binding stands for, where it is a constant of literals and other such constants; else NaN. */
function numberOf({ homes: [{ declarationList: list }] }, uses) {
  const evaluate = (node) => {
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) return -evaluate(node.operand);
    if (ts.isIdentifier(node)) {
      const { binding } = uses.get(list.parent).find((use) => use.node === node) ?? {};
      return binding ? numberOf(binding, uses) : Number.NaN;
    }
    const operate = ts.isBinaryExpression(node) && ARITHMETIC[node.operatorToken.kind];
    const operands = operate ? [node.left, node.right].map(evaluate) : [Number.NaN];
    return operands.some(Number.isNaN) ? Number.NaN : operate(...operands);
  };
  const [only, other] = list?.flags & ts.NodeFlags.Const ? list.declarations : [];
  return only?.initializer && !other && ts.isIdentifier(only.name) ? evaluate(only.initializer) : Number.NaN;
}

/**
 * Marks the mentions of constants that are written as their numbers. V8 inlines only so much bytecode into a wrapper,
 * and a name takes three times as much of that as a number.
 */
function markNumbers(uses) {
  for (const use of [...uses.values()].flat()) {
    const { parent } = use.node;
    const isOperand = parent.name !== use.node && !ts.isPropertyAccessExpression(parent);
    const number = isOperand && ts.findAncestor(parent, ts.isFunctionLike) && numberOf(use.binding, uses);
    if (Number.isInteger(number)) use.written = `${number < 0 ? `(${number})` : number} /* ${use.node.text} */`;
  }
}

/** The statement with the comments before it, under the chosen names, and not exported. */
function textOf(statement, uses) {
  const edits = uses.map(({ node, binding, written }) => [
    node.getStart(),
    node.end,
    written ?? renamed(node, binding.name),
  ]);
  const exported = statement.modifiers?.find(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
  if (exported) edits.push([exported.getStart(), exported.end + 1, '']);
  let text = statement.getFullText();
  for (const [start, end, replacement] of edits.sort(([a], [b]) => b - a)) {
    text = text.slice(0, start - statement.pos) + replacement + text.slice(end - statement.pos);
  }
  return text.replace(/^ *\/\/ biome-ignore .*\n/gm, '').trim();
}

function isAssigned(node) {
  const { parent } = node;
  if (ts.isArrayLiteralExpression(parent)) return isAssigned(parent);
  if (ts.isBinaryExpression(parent)) return parent.left === node && ts.isAssignmentOperator(parent.operatorToken.kind);
  return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
}

function keywordOf({ declarationList }) {
  if (declarationList) return declarationList.flags & ts.NodeFlags.Const ? 'const' : 'let';
}

/** A `Catalogue` of src/print/package/runtime-catalogue.ts, of the modules' `script` or `declarations`. */
export function split(modules, key) {
  const { checker, files } = programOf(modules, key);
  const isLinkage = (statement) => ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
  const statements = files.flatMap((file) => file.statements.filter((statement) => !isLinkage(statement)));
  const { bindings, globals, original } = findBindings(checker, statements);
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(files.at(-1)))
    .map((symbol) => [symbol.name, bindings.get(original(symbol))]);
  chooseNames(checker, new Set([...exported.map(([, binding]) => binding), ...bindings.values()]), globals);

  const uses = new Map(statements.map((statement) => [statement, []]));
  for (const binding of bindings.values()) {
    for (const { node, statement } of binding.mentions) uses.get(statement).push({ node, binding });
  }
  if (key === 'script') markNumbers(uses);
  const declarations = new Set([...bindings.values()].flatMap(({ homes }) => homes));
  const effectsOf = (file) => file.statements.filter((each) => uses.has(each) && !declarations.has(each));
  const places = (list) => [...new Set(list)].map((statement) => statements.indexOf(statement));

  let paragraph = 0;
  const parts = statements.map((statement) => {
    const module = files.indexOf(statement.getSourceFile());
    if (key === 'declarations' || /^\n *\n/.test(statement.getFullText())) paragraph++;
    const isGiven = key === 'script' && modules[module].isGiven;
    const assigns = uses.get(statement).flatMap(({ node, binding }) => (isAssigned(node) ? binding.name : []));
    return {
      module,
      paragraph,
      ...(assigns.length > 0 && { assigns }),
      text: textOf(statement, uses.get(statement)),
      uses: [...new Set(uses.get(statement).flatMap(({ binding, written }) => (written ? [] : binding.name)))],
      ...(isGiven && { given: statement.declarationList.declarations[0].name.text }),
    };
  });
  return {
    modules: modules.map(({ name, summary }, i) => ({
      title: name.replace('templates/runtime/', ''),
      summary,
      effects: places(effectsOf(files[i])),
    })),
    parts,
    bindings: Object.fromEntries(
      [...bindings.values()].map(({ name, homes }) => [name, { parts: places(homes), keyword: keywordOf(homes[0]) }]),
    ),
    exports: Object.fromEntries(exported.map(([name, binding]) => [name, binding.name])),
  };
}
