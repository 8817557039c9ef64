/** Calls that C makes with no Fortran shim: those that a signature spells out, and its expressions that need a compiler. */
import type { SignatureExpression } from '../../tree/expression.js';
import { newArgument, newProcedure } from '../../tree/new-nodes.js';
import type { Procedure, Variable } from '../../tree/nodes.js';
import type { Context } from '../context.js';
import type { Callee, Parameter } from '../data/call.js';
import { type Formula, literal } from '../data/formula.js';
import { refuse } from '../refusal.js';
import { moduleSymbol } from '../symbols.js';
import { isIntrinsic } from '../values/api-types.js';
import { isScalar } from '../values/scalar.js';
import { describeCall } from './call.js';
import type { Draft } from './draft.js';
import { wasGiven } from './formulas.js';

/** Whether a procedure's signature, or the way its symbol is spelt, rules out a call from Fortran. */
export function isCalledFromC(context: Context, procedure: Procedure): boolean {
  const { callStatement, fortranName, userCode, c } = procedure.rules;
  const isExternal = !context.paths.has(procedure);
  const spelt = fortranName !== undefined && !/^[a-z]\w*$/i.test(fortranName);
  const byValue = procedure.arguments.some(
    ({ rules, dimensions, type }) => rules.c && dimensions.length === 0 && type.base !== 'procedure',
  );
  const renamed = context.options.symbolMacros.length > 0 && procedure.bindName === undefined;
  return (
    callStatement !== undefined || userCode !== undefined || c === true || spelt || (isExternal && (renamed || byValue))
  );
}

function mangled({ options: { symbolMacros } }: Context, name: string, underscored: boolean): string {
  const has = (macro: string): boolean => symbolMacros.includes(macro);
  const stem = has('UPPERCASE_FORTRAN') ? name.toUpperCase() : name.toLowerCase();
  return `${has('PREPEND_FORTRAN') ? '_' : ''}${stem}${has('NO_APPEND_FORTRAN') ? '' : '_'}${underscored && has('UNDERSCORE_G77') ? '_' : ''}`;
}

function symbolOf(context: Context, procedure: Procedure): string {
  const name = procedure.rules.fortranName ?? procedure.declaredName;
  const [, macro, lower = name] = /^(F_FUNC(?:_US)?)\s*\(\s*(\w+)\s*,/.exec(name) ?? [];
  const path = context.paths.get(procedure);
  if (!macro && !/^[\w$]+$/.test(name)) refuse(`its fortranname, ${name}, is not a name`);
  if (!macro && procedure.rules.c) return name;
  if (procedure.bindName) return procedure.bindName;
  if (path) return moduleSymbol(context.options.vendor, path.module, lower, 'procedure');
  return mangled(context, lower, macro ? macro === 'F_FUNC_US' : lower.includes('_'));
}

export function calleeInC(context: Context, procedure: Procedure): Callee {
  const symbol = procedure.rules.fortranName === '' ? undefined : symbolOf(context, procedure);
  // The signature's own C may define it, and then as static, or as a macro.
  const definition =
    /^\w+$/.test(symbol ?? '') && new RegExp(`\\b${symbol}\\s*\\([^;{}]*\\)\\s*\\{|#\\s*define\\s+${symbol}\\s`);
  const isOwn = definition && context.tree.userCode.some((code) => definition.test(code));
  return { kind: 'c', procedure, symbol, isOwn, given: [] };
}

export const mentions = (text: string, name: string): boolean => text.split(/[^\w$]+/).includes(name);

const TAKEN_IN_C = new Set(
  `auto bool break case char const continue default do double else enum extern false float for frame goto if inline int
  long register restrict return short signed sizeof static struct switch true typedef union unsigned void volatile
  while`.split(/\s+/),
);

/** Refuses what C cannot take, and tells it which arguments were given, where it asks by `NAME_capi`. */
export function finishCallInC(draft: Draft, callee: Extract<Callee, { kind: 'c' | 'c-expression' }>): void {
  const { parameters, procedure, context } = draft;
  const { callStatement, userCode } = procedure.rules;
  context.model.hasSignatureCode = true;
  if (procedure.arguments.some(({ type }) => type.base === 'label')) refuse('C cannot take its alternate returns');
  for (const parameter of parameters) {
    const { variable, name, isResult, nullable } = parameter;
    if (TAKEN_IN_C.has(variable.name))
      refuse(`C cannot have a variable named ${variable.name}; rename it in a signature file`, variable.location);
    if (isResult && !isScalar(parameter)) refuse('C cannot take its result, which is not a plain scalar');
    if (!isIntrinsic(variable.type) && variable.type.base !== 'procedure')
      refuse(`C code cannot take the object ${name}`);
    if (nullable) refuse(`C code cannot take ${name}, which is allocatable or a pointer`);
    if (callee.kind !== 'c' || !mentions(`${callStatement} ${userCode}`, `${variable.name}_capi`)) continue;
    const slot = draft.frame.flagFor(parameter, 'given');
    draft.send.push({ op: 'put-flag', parameter, slot, test: 'given' });
    callee.given.push(slot);
  }
}

/** An argument as an expression's own function takes it: as it is, with nothing more to check. */
function asInput({ variable, rank }: Parameter): Variable {
  const { type } = variable;
  const hasFormula = type.base === 'character' && typeof type.length === 'object' && type.length.kind !== 'integer';
  return {
    ...newArgument(variable.name, variable.location, hasFormula ? { ...type, length: 'assumed' } : type),
    dimensions: rank === 0 ? [] : [{ kind: 'assumed-rank' }],
    intent: 'in',
  };
}

/** Has C work out an expression, as a double. */
export function evaluateInC(
  { context, parameters, procedure }: Draft,
  { text, names }: SignatureExpression,
  rank: number,
): Formula {
  if (/\bPy(?!_None|_ssize_t)|\bNPY_(?!M(?:AX|IN)_INT|PI\b|NAN|INFINITY)|\bnpy_[a-z]+\(/.test(text))
    refuse(`${text} needs Python`);
  const used = parameters.filter(({ variable, isResult }) => !isResult && names.includes(variable.name));
  for (const { variable, optional } of used)
    if (!isIntrinsic(variable.type) || optional) refuse(`${text} uses ${variable.name}, which C cannot be given`);
  const asked = parameters.filter(({ variable }) => mentions(text, `${variable.name}_capi`));
  const axes = Array.from({ length: mentions(text, '_i') ? rank : 0 }, (_, axis) => axis);
  const number = (name: string, base: 'integer' | 'real' | 'logical', kind: number): Variable => ({
    ...newArgument(name, procedure.location, { base, kind }),
    intent: 'in',
  });
  const evaluator: Procedure = {
    ...newProcedure(procedure.name, procedure.location),
    arguments: [
      ...used.map(asInput),
      ...asked.map(({ variable }) => number(`fbind_given_${variable.name}`, 'logical', 4)),
      ...axes.map((axis) => number(`fbind_index_${axis}`, 'integer', 8)),
    ],
    result: number('fbind_value', 'real', 8),
  };
  const callee = describeCall(context, {
    name: `${procedure.name}_expression`,
    label: procedure.name,
    procedure: evaluator,
    callee: { kind: 'c-expression', text, asked: asked.map(({ variable }) => variable.name), rank: axes.length },
    turn: 'any-time',
    isInternal: true,
  });
  const operands: Formula[] = [
    ...used.map((of): Formula => ({ is: 'value', of })),
    ...asked.map(wasGiven),
    ...axes.map((axis): Formula => ({ is: 'index', operands: [literal(axis)] })),
  ];
  return { is: 'call', callee: context.add(callee), operands };
}
