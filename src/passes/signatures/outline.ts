import type { Procedure, Variable } from '../../tree/nodes.js';
import { variablesOf } from '../../tree/parts.js';
import { printDeclaration, printRules } from '../../tree/print.js';

function outlineVariable(variable: Variable, hosts: Procedure[]): unknown[] {
  const { type, rules, problem } = variable;
  return [
    // Only the procedure's own intents are left open, and not those of its callbacks.
    printDeclaration(hosts.length === 1 ? { ...variable, intent: undefined } : variable),
    type.base === 'integer' && type.unsigned === true,
    type.base === 'procedure' && !problem && !hosts.includes(type.interface) && outline(type.interface, hosts),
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

/** Whether two procedures are declared alike, but for what `--infer-intent` can add: plain intents and extents. */
export function declaredAlike(a: Procedure, b: Procedure): boolean {
  return JSON.stringify(outline(a, [])) === JSON.stringify(outline(b, []));
}
