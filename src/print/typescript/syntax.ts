/** Small pieces of TypeScript. */
import type { Location } from '../../diagnostics.js';
import { indent } from '../lines.js';

export function quoted(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

const isIdentifier = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

/** A name as the key of a property. */
export function key(name: string): string {
  return isIdentifier(name) && name !== 'new' ? name : quoted(name);
}

/** What reads a property, after `.` or `?.`. */
export function member(name: string, dot = '.'): string {
  return isIdentifier(name) ? dot + name : `${dot === '.' ? '' : dot}[${quoted(name)}]`;
}

export const list = (items: string[]): string => `[${items.join(', ')}]`;
export const record = (fields: string[]): string => (fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}');

export function block(head: string, body: string[], end = '}'): string[] {
  return [head ? `${head} {` : '{', ...indent(body), end];
}

/** Users' comments must not end the one that they stand in, nor give TypeScript orders. */
export function comment(doc: string): string[] {
  const safe = doc.replaceAll('*/', '*\\/').replace(/@(?=internal|ts-)/g, '\\@');
  const lines = safe.split(/\r\n?|[\n\u2028\u2029]/);
  if (lines.length === 1) return doc === '' ? [] : [`/** ${safe} */`];
  return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}

/** A line, or one that declares a name at `column`, for something that the user declared at `location`. */
export type Line = string | { text: string; column: number; location: Location };

export function declaring(before: string, rest: string, location: Location): Line {
  return { text: before + rest, column: before.length, location };
}

export const textOf = (line: Line): string => (typeof line === 'string' ? line : line.text);

export function nested(lines: Line[]): Line[] {
  return lines.map((line) =>
    typeof line === 'string' ? line && `  ${line}` : { ...line, text: `  ${line.text}`, column: line.column + 2 },
  );
}

/** A chain of conditions that ends a statement, one to a line. */
export function choosing(cases: [test: string, value: string][], otherwise: string): string[] {
  const lines = [...cases.map(([test, value]) => `${test} ? ${value}`), `${otherwise};`];
  return lines.map((line, i) => (i > 0 ? `: ${line}` : line));
}
