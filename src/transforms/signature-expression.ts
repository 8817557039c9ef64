import { parseExpression } from '../parse/expression.js';
import type { Scope } from '../parse/scope.js';
import { type Expression, mapOperands, type SignatureExpression, subexpressions } from '../tree/expression.js';
import type { Names } from './names.js';

const HELPERS = /^(?:f2py_)?(len|shape|size|rank|slen|itemsize|min|max|abs)$/i;

/** Strings, numbers and the members of structures come first, so that only true names reach the last group. */
const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\.[a-z]+\.|\.?\d[\w.]*|(?:\.|->)\w+|([a-z_$][\w$]*)(\s*\()?/gi;

/** `text` with each name changed; `called` tells whether parentheses follow it. */
export function replaceNames(text: string, change: (name: string, called: boolean) => string): string {
  return text.replace(TOKEN, (token, name?: string, open?: string) =>
    name ? change(name, open !== undefined) + (open ?? '') : token,
  );
}

function withPlainHelpers(e: Expression): Expression {
  const mapped = mapOperands(e, withPlainHelpers);
  return mapped.kind === 'call'
    ? { ...mapped, name: HELPERS.exec(mapped.name)?.[1]?.toLowerCase() ?? mapped.name }
    : mapped;
}

/** `constant` gives the text that stands for a named constant, and nothing for any other name. */
export function signatureExpression(
  written: string,
  scope: Scope,
  constant: (name: string) => string | undefined,
): SignatureExpression {
  const names = new Set<string>();
  const text = replaceNames(written.trim(), (name, called) => {
    const lower = name.toLowerCase();
    if (called && HELPERS.test(name)) return name;
    const value = called ? undefined : constant(lower);
    if (value !== undefined) return value;
    const suffix = scope.declarations.has(lower) ? '' : (/_(?:capi|Dims|Rank)$/.exec(name)?.[0] ?? '');
    const variable = lower.slice(0, lower.length - suffix.length);
    if (!scope.declarations.has(variable)) return name;
    if (suffix !== '_capi') names.add(variable);
    return variable + suffix;
  });
  const parsed = parseExpression(text, 'c');
  return {
    kind: 'signature',
    text,
    names: [...names],
    ...(parsed.kind !== 'unparsed' && { parsed: withPlainHelpers(parsed) }),
  };
}

/** Whether a bound in a signature is Fortran's own, with no macro and none of f2py's functions. */
export function isOrdinaryFortran(
  e: Expression,
  scope: Scope,
  names: Names,
  isIntrinsic: (name: string) => boolean,
): boolean {
  return [...subexpressions(e)].every((part) => {
    if (part.kind === 'unparsed') return false;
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
      names.procedure(scope, part.name) !== undefined || (isIntrinsic(part.name) && !/^(?:shape|rank)$/.test(part.name))
    );
  });
}
