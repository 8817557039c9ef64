import type { Node, Procedure, Variable } from './nodes.js';
import { printDeclaration, printExpression, printRules } from './print.js';
import { printBody } from './print-body.js';
import { children } from './visitor.js';

type Detail = string | false | undefined;

function heading(procedure: Procedure): string {
  const list = procedure.arguments.map(({ name }) => name).join(', ');
  const word = procedure.result ? 'function' : 'subroutine';
  return [...[...procedure.prefixes].sort(), word, `${procedure.name}(${list})`].join(' ');
}

function describeVariable(variable: Variable): Detail[] {
  const value = variable.value ?? (variable.initializer && printExpression(variable.initializer));
  const last = variable.dimensions.at(-1);
  return [
    printDeclaration(variable) + (value === undefined ? '' : ` = ${value}`),
    variable.type.base === 'unknown' && variable.declaredType && `written as ${variable.declaredType}`,
    variable.type.base === 'integer' && variable.type.unsigned && 'unsigned',
    variable.intentOrigin === 'inferred' && 'intent inferred',
    last?.kind === 'assumed-size' && last.documented && `documented extent ${printExpression(last.documented)}`,
    ...printRules(variable.rules),
  ];
}

function describe(node: Node): Detail[] {
  switch (node.node) {
    case 'Root':
    case 'Module':
    case 'CommonBlock':
      return [node.name ?? ''];
    case 'Procedure':
      return [heading(node), node.bindName !== undefined && `bind(c) ${node.bindName}`, ...printRules(node.rules)];
    case 'Interface':
      return [`${node.name} => ${node.specifics.map(({ name }) => name).join(', ')}`];
    case 'DerivedType':
      return [
        node.name,
        node.parent && `extends ${node.parent.name}`,
        node.abstract && 'abstract',
        node.layout,
        ...node.finalizers.map(({ name }) => `final ${name}`),
      ];
    case 'Binding':
      return [
        `${node.name} => ${node.specifics?.join(', ') ?? node.procedure?.name}`,
        node.deferred && 'deferred',
        node.pass && `pass ${node.pass}`,
      ];
    default:
      return describeVariable(node);
  }
}

function dumpNode(node: Node, indent: string, lines: string[], bodies: boolean): void {
  const [title, ...details] = describe(node);
  let place = '';
  if (node.node !== 'Root') {
    details.push('access' in node && node.access === 'private' && 'private', node.skipped && 'skipped', node.problem);
    place = `  @ ${node.location.file}:${node.location.line}`;
  }
  const notes = details.filter(Boolean).join(', ');
  lines.push(`${indent}${node.node} ${title}${notes && ` {${notes}}`}${place}`.trimEnd());
  if ('doc' in node && node.doc) lines.push(`${indent}  ! ${node.doc.split('\n', 1)[0]}`);
  for (const child of children(node)) dumpNode(child, `${indent}  `, lines, bodies);
  if (bodies && node.node === 'Procedure') {
    for (const line of printBody(node.body ?? [])) lines.push(`${indent}  | ${line}`);
    for (const internal of node.contains ?? []) dumpNode(internal, `${indent}  `, lines, bodies);
  }
  // An implicit interface belongs to its argument; a declared one is shown where it is declared.
  if ('type' in node && node.type.base === 'procedure' && node.type.implicit) {
    dumpNode(node.type.interface, `${indent}  `, lines, bodies);
  }
}

/** The tree as indented text: a line to a node, and the first line of its doc comment. */
export function dumpTree(tree: Node, { bodies = false }: { bodies?: boolean } = {}): string {
  const lines: string[] = [];
  dumpNode(tree, '', lines, bodies);
  return `${lines.join('\n')}\n`;
}
