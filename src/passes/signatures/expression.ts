import { type Expression, mapOperands, type SignatureExpression, subexpressions } from '../../tree/expression.js';
import { printExpression } from '../../tree/print.js';
import type { Scope } from '../../tree/scope.js';
import { isIntrinsicFunction } from '../names/intrinsics.js';
import type { Names } from '../names/names.js';

const HELPERS = /^(?:f2py_)?(len|shape|size|rank|slen|itemsize|min|max|abs)$/i;

/** Strings, numbers and the members of structures come first, so that only true names reach the last group. */
const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\.[a-z]+\.|\.?\d[\w.]*|(?:\.|->)\w+|([a-z_$][\w$]*)(\s*\()?/gi;

/** `text` with each name changed; `called` tells whether parentheses follow it. */
export function replaceNames(text: string, change: (name: string, called: boolean) => string): string {
  return text.replace(TOKEN, (token, name?: string, open?: string) =>
    name ? change(name, open !== undefined) + (open ?? '') : token,
  );
}

/** A constant as C would have it: with no kinds, and with a sign as an operator. */
function withoutKinds(e: Expression): Expression {
  if (e.kind === 'real') return { kind: 'real', text: e.text.replace('d', 'e') };
  if (e.kind !== 'integer') return mapOperands(e, withoutKinds);
  return e.value < 0n
    ? { kind: 'unary', operator: '-', operand: { kind: 'integer', value: -e.value } }
    : { kind: 'integer', value: e.value };
}

function printInC(e: Expression): string {
  return e.kind === 'string'
    ? JSON.stringify(e.value)
    : e.kind === 'integer'
      ? String(e.value)
      : `(${printExpression(e)})`;
}

/** Puts the procedure's variables in lower case, and values in the place of the names for which `constant` gives one. */
export function resolveInC(
  written: SignatureExpression,
  scope: Scope,
  constant: (name: string) => Expression | undefined,
): SignatureExpression {
  const names = new Set<string>();
  const literal = (name: string): Expression | undefined => {
    const value = constant(name.toLowerCase());
    return value && withoutKinds(value);
  };
  const rename = (name: string): string => {
    const lower = name.toLowerCase();
    const suffix = scope.declarations.has(lower) ? '' : (/_(?:capi|Dims|Rank)$/.exec(name)?.[0] ?? '');
    const variable = lower.slice(0, lower.length - suffix.length);
    if (!scope.declarations.has(variable)) return name;
    if (suffix !== '_capi') names.add(variable);
    return variable + suffix;
  };
  const text = replaceNames(written.text.trim(), (name, called) => {
    const value = called ? undefined : literal(name);
    return value ? printInC(value) : called && HELPERS.test(name) ? name : rename(name);
  });
  const resolve = (e: Expression): Expression => {
    if (e.kind === 'name') return literal(e.name) ?? { kind: 'name', name: rename(e.name) };
    const mapped = mapOperands(e, resolve);
    return mapped.kind === 'call'
      ? { ...mapped, name: HELPERS.exec(mapped.name)?.[1]?.toLowerCase() ?? rename(mapped.name) }
      : mapped;
  };
  const parsed = written.parsed && resolve(written.parsed);
  return { kind: 'signature', text, names: [...names], ...(parsed && { parsed }) };
}

/** Whether a bound in a signature is Fortran's own, with no macro and none of f2py's functions. */
export function isOrdinaryFortran(e: Expression, scope: Scope, names: Names): boolean {
  return [...subexpressions(e)].every((part) => {
    if (part.kind === 'unparsed' || part.kind === 'conditional') return false;
    // In C a comparison is a number, and can be added.
    if (part.kind === 'binary' && /[<=>]/.test(part.operator)) return e.kind === 'call' && e.name === 'merge';
    if (part.kind !== 'name' && part.kind !== 'call') return true;
    const variable = names.variable(scope, part.name);
    if (part.kind === 'name' || (variable && !HELPERS.test(part.name))) {
      return variable ? !variable.rules.aux : names.lookup(scope, part.name).length > 0;
    }
    if (part.name === 'len') {
      const subject = part.arguments[0]?.value;
      const declaration = subject?.kind === 'name' ? scope.declarations.get(subject.name) : undefined;
      return declaration?.type?.base === 'character' && !declaration.shape;
    }
    return (
      names.procedure(scope, part.name) !== undefined ||
      (isIntrinsicFunction(part.name) && !/^(?:shape|rank)$/.test(part.name))
    );
  });
}
