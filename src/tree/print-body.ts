import type { Expression } from './expression.js';
import { printArguments, printControl, printExpression } from './print.js';
import type { Statement } from './statement.js';

const list = (items: Expression[]): string => items.map(printExpression).join(', ');
const inside = (body: Statement[]): string[] => printBody(body).map((line) => `  ${line}`);

function loopHeading({ concurrent, controls, test }: Statement & { kind: 'do' }): string {
  const parts = controls.map((control) => printControl(control, concurrent ? ':' : ','));
  if (test) parts.push(printExpression(test));
  return concurrent ? `do concurrent (${parts.join(', ')})` : test ? `do while (${parts})` : `do ${parts}`;
}

function jump({ form, labels, selector }: Statement & { kind: 'go to' }): string {
  const by = selector && printExpression(selector);
  if (form === 'arithmetic') return `if (${by}) ${labels}`;
  if (form === 'assigned') return `go to ${by}${labels.length > 0 ? `, (${labels})` : ''}`;
  return form === 'computed' ? `go to (${labels}), ${by}` : `go to ${labels}`;
}

function linesOf(statement: Statement): string[] {
  switch (statement.kind) {
    case 'assignment':
      return [`${list([statement.target])} ${statement.pointer ? '=>' : '='} ${list([statement.value])}`];
    case 'call':
      return [`call ${printExpression(statement.procedure)}`];
    case 'if':
    case 'where': {
      const { kind, branches } = statement;
      const arms = branches.flatMap(({ tests, body }, index) => [
        (index > 0 ? 'else ' : '') + (tests.length > 0 ? `${kind} (${list(tests)})` : ''),
        ...inside(body),
      ]);
      return [...arms, `end ${kind}`];
    }
    case 'select': {
      const { on, alias, selector, branches } = statement;
      const arms = branches.flatMap(({ tests, body }) => [`${on} (${list(tests) || 'default'})`, ...inside(body)]);
      return [`select ${on} (${alias ? `${alias} => ` : ''}${printExpression(selector)})`, ...arms, 'end select'];
    }
    case 'do':
      return [loopHeading(statement), ...inside(statement.body), 'end do'];
    case 'go to':
      return [jump(statement)];
    case 'exit':
    case 'cycle':
      return [`${statement.kind} ${statement.construct ?? ''}`];
    case 'entry':
      return [`entry ${statement.name}`];
    case 'keyword': {
      const { keyword, specifiers, items } = statement;
      return [`${keyword}${specifiers.length > 0 ? printArguments(specifiers) : ''} ${list(items)}`];
    }
    case 'unread':
      return [`? ${statement.text}`];
    default: {
      const { kind, associations, body } = statement;
      const names = associations.map(({ name, selector }) => `${name} => ${printExpression(selector)}`);
      return [kind + (names.length > 0 ? ` (${names.join(', ')})` : ''), ...inside(body), `end ${kind}`];
    }
  }
}

/** Statements as indented lines, close to Fortran, for people to read. */
export function printBody(body: Statement[]): string[] {
  return body.flatMap((statement) => {
    const name = statement.kind !== 'entry' && 'name' in statement && statement.name ? `${statement.name}: ` : '';
    const prefix = (statement.label === undefined ? '' : `${statement.label} `) + name;
    return linesOf(statement).map((line, index) => (index === 0 ? prefix + line : line).trimEnd());
  });
}
