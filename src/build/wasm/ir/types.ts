import { membersOf, unrecognised } from './syntax.js';

/** The bodies of named structs, by their names with the `%`. */
export type NamedTypes = Map<string, string>;

export function isStruct(type: string): boolean {
  return /^(%|<?\{)/.test(type);
}

export function fieldsOf(type: string, named: NamedTypes): string[] {
  return membersOf(type.startsWith('%') ? (named.get(type) ?? unrecognised(type)) : type);
}

/** The count and the element of an array or a vector. */
export function elementsOf(type: string): [count: number, element: string] | undefined {
  const [, count, element] = /^[[<](\d+) x (.+)[\]>]$/.exec(type) ?? [];
  return element ? [Number(count), element] : undefined;
}

const SIZES: Record<string, number> = { ptr: 4, half: 2, bfloat: 2, float: 4, double: 8, fp128: 16, x86_fp80: 16 };

/** As wasm32 lays it out. */
export function layoutOf(type: string, named: NamedTypes): { size: number; alignment: number } {
  const [count, element] = elementsOf(type) ?? [];
  if (element) {
    const { size, alignment } = layoutOf(element, named);
    return { size: size * (count ?? 0), alignment };
  }
  if (!isStruct(type)) {
    const size = SIZES[type] ?? Math.ceil(Number(/^i(\d+)$/.exec(type)?.[1] ?? unrecognised(type)) / 8);
    return { size, alignment: type === 'i128' ? 8 : size };
  }
  const isPacked = (named.get(type) ?? type).startsWith('<');
  const roundUp = (size: number, step: number): number => Math.ceil(size / step) * step;
  let [size, alignment] = [0, 1];
  for (const field of fieldsOf(type, named).map((each) => layoutOf(each, named))) {
    const step = isPacked ? 1 : field.alignment;
    [size, alignment] = [roundUp(size, step) + field.size, Math.max(alignment, step)];
  }
  return { size: roundUp(size, alignment), alignment };
}

/** The same type with no names in it, so that another file can spell it. */
export function spelledOut(type: string, named: NamedTypes): string {
  if (!type.includes('%')) return type;
  const [count, element] = elementsOf(type) ?? [];
  if (element) return `[${count} x ${spelledOut(element, named)}]`;
  const body = `{ ${fieldsOf(type, named)
    .map((field) => spelledOut(field, named))
    .join(', ')} }`;
  return (named.get(type) ?? type).startsWith('<') ? `<${body}>` : body;
}
