import type { Procedure, Variable } from '../tree/nodes.js';
import { variablesOf } from '../tree/parts.js';
import { printDeclaration, printExpression, printRules } from '../tree/print.js';

function outlineVariable(variable: Variable, hosts: Procedure[]): unknown[] {
  const { type, dimensions, rules, problem } = variable;
  const last = dimensions.at(-1);
  return [
    printDeclaration(variable),
    type.base === 'integer' && type.unsigned === true,
    type.base === 'procedure' && !problem && !hosts.includes(type.interface) && outline(type.interface, hosts),
    last?.kind === 'assumed-size' && last.documented && printExpression(last.documented),
    printRules(rules),
    problem !== undefined,
  ];
}

function outline(procedure: Procedure, hosts: Procedure[]): unknown[] {
  const { prefixes, bindName, rules } = procedure;
  const own = variablesOf(procedure).filter((variable) => !(variable.rules.callback && variable.rules.hide));
  return [
    [...prefixes].sort(),
    bindName,
    procedure.arguments.length,
    printRules({ ...rules, listed: undefined }),
    own.map((variable) => outlineVariable(variable, [...hosts, procedure])),
  ];
}

/** Whether two procedures are declared alike, in all that decides how they are called. */
export function declaredAlike(a: Procedure, b: Procedure): boolean {
  return JSON.stringify(outline(a, [])) === JSON.stringify(outline(b, []));
}
