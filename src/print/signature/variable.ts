/** Declares one variable in a signature file. */
import { type Expression, mapOperands } from '../../tree/expression.js';
import type { Component, Dimension, Variable } from '../../tree/nodes.js';
import { isCCharacter } from '../../tree/parts.js';
import { printDimension, printExpression, printType } from '../../tree/print.js';
import { targetsOf } from './contents.js';
import { documented, ownLines } from './lines.js';
import type { SignatureScope } from './scope.js';

export const quoted = (text: string): string => printExpression({ kind: 'string', value: text });

function localised(e: Expression, scope: SignatureScope): Expression {
  const mapped = mapOperands(e, (operand) => localised(operand, scope));
  if ((mapped.kind !== 'name' && mapped.kind !== 'call') || !mapped.target) return mapped;
  return { ...mapped, name: scope.nameOf(mapped.target) ?? mapped.name };
}

function dimensionText(dimension: Dimension, scope: SignatureScope): string {
  if (dimension.kind === 'assumed-rank') return printDimension(dimension);
  const lower = dimension.lower && localised(dimension.lower, scope);
  if (dimension.kind !== 'explicit') return printDimension({ ...dimension, lower });
  return printDimension({ ...dimension, lower, upper: localised(dimension.upper, scope) });
}

function typeText(variable: Variable, scope: SignatureScope): string {
  const { type, declaredType } = variable;
  if (type.base === 'character' && type.length === 'assumed' && type.kind === 1) return 'character*(*)';
  if (isCCharacter(variable)) return 'character';
  if (type.base === 'unknown') return declaredType?.toLowerCase() ?? 'type(unknown)';
  if (type.base === 'integer' && type.unsigned) return `integer*-${type.kind}`;
  if (type.base === 'character' && typeof type.length === 'object')
    return printType({ ...type, length: localised(type.length, scope) });
  if (type.base === 'procedure') return `procedure(${scope.nameOf(type.interface) ?? ''})`;
  const name = type.base === 'derived' && scope.nameOf(type.definition);
  return name ? `${type.polymorphic ? 'class' : 'type'}(${name})` : printType(type);
}

function intentText({ intent, rules }: Variable): string | false {
  const keys = [
    rules.inPlace ? 'inout,out' : rules.returned ? 'in,out' : intent,
    ...(['callback', 'aux', 'hide', 'c', 'cache'] as const).filter((key) => rules[key]),
    rules.overwrite,
    rules.aligned && `aligned${rules.aligned}`,
    rules.outName && `out=${rules.outName}`,
  ].filter(Boolean);
  return keys.length > 0 && `intent(${keys.join(',')})`;
}

/** The attributes that f2py knows too. */
function attributesOf(variable: Variable, scope: SignatureScope): string[] {
  const { dimensions, attributes, rules } = variable;
  const own = [...attributes].sort().map((name) => (name === 'coarray' ? 'codimension[*]' : name));
  return [
    dimensions.length > 0 && `dimension(${dimensions.map((each) => dimensionText(each, scope)).join(',')})`,
    intentText(variable),
    ...own,
    rules.optional && 'optional',
    rules.required && 'required',
    ...(rules.checks?.length === 0 ? ['check()'] : (rules.checks ?? []).map(({ text }) => `check(${text})`)),
    rules.depends && `depend(${rules.depends.join(',')})`,
  ].filter((each) => typeof each === 'string');
}

function valueText({ value, initializer, rules, attributes }: Variable): string {
  if (rules.default) return ` = ${rules.default.text}`;
  if (value !== undefined) return ` = ${value}`;
  // An old-style list of values is no expression.
  if (!initializer || (initializer.kind === 'unparsed' && !/^[([]/.test(initializer.text))) return '';
  // f2py would split a list in square brackets at its commas.
  const text = printExpression(initializer).replace(/^\[([^[\]]*)\]$/, '(/$1/)');
  return ` ${attributes.has('pointer') ? '=>' : '='} ${text}`;
}

/** Why the declaration does not tell all. It keeps the variable from being wrapped until the user has mended it. */
function refusalOf(variable: Variable, scope: SignatureScope): string | undefined {
  const { type, problem } = variable;
  if (problem) return problem;
  if (type.base === 'derived' && !scope.nameOf(type.definition))
    return `its type '${type.definition.name}' is not wrapped: ${type.definition.problem ?? 'no module declares it'}`;
  const lost = targetsOf(variable).find((target) => !scope.nameOf(target) && !scope.file.contents.commons.has(target));
  return lost && `its size depends on '${lost.name}', which cannot be reached from outside`;
}

/** The attributes that only fbind knows. */
function ownAttributes(variable: Variable, scope: SignatureScope): string[] {
  const last = variable.dimensions.at(-1);
  const refusal = refusalOf(variable, scope);
  return [
    variable.attributes.has('optional') && 'absent',
    last?.kind === 'assumed-size' && last.documented && `extent(${printExpression(last.documented)})`,
    refusal && `refused(${quoted(refusal)})`,
  ].filter((each): each is string => Boolean(each));
}

/** An argument or a result. `head` stands in the place of its type. */
export function declareArgument(variable: Variable, scope: SignatureScope, head?: string): string[] {
  const name = scope.file.spell(variable);
  const parts = [head ?? typeText(variable, scope), ...attributesOf(variable, scope)].filter(Boolean);
  const own = ownAttributes(variable, scope);
  return [
    ...(parts.length > 0 ? documented(`${parts.join(', ')} :: ${name}${valueText(variable)}`, variable.doc) : []),
    ...(own.length > 0 ? ownLines([`${own.join(', ')} :: ${name}`]) : []),
  ];
}

/** A variable or a constant of a module, a member of a common block, or a component. */
export function declareData(variable: Component, scope: SignatureScope, more: string[] = []): string[] {
  const own = ownAttributes(variable, scope);
  const parts = [typeText(variable, scope), ...attributesOf(variable, scope), ...more, ...own];
  const lines = documented(`${parts.join(', ')} :: ${scope.file.spell(variable)}${valueText(variable)}`, variable.doc);
  return own.length > 0 || variable.type.base === 'procedure' ? ownLines(lines) : lines;
}
