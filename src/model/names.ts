/** The names that Fortran's entities have in JavaScript. */
import type { ModelOptions } from './options.js';

/** The exports that fbind adds. */
export const OWN_EXPORTS: readonly string[] = [
  'NDArray',
  'FortranError',
  'FortranUnit',
  'FortranBackend',
  'Callbacks',
  'Complex',
  'CPointer',
];

const OPERATORS: Record<string, string> = {
  '+': 'Add',
  '-': 'Sub',
  '*': 'Mul',
  '/': 'Div',
  '**': 'Pow',
  '//': 'Concat',
  '==': 'Eq',
  '/=': 'Ne',
  '<': 'Lt',
  '<=': 'Le',
  '>': 'Gt',
  '>=': 'Ge',
  '=': 'Assign',
};

/** `+` for `operator(+)`, `=` for `assignment(=)`, and nothing for any other name. */
export function operatorIn(name: string): string | undefined {
  return /^(?:operator|assignment)\((.+)\)$/.exec(name)?.[1];
}

export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

export function camelCase(name: string): string {
  return name.replace(/(?<=[^_])_+([a-z0-9])/g, (_, letter: string) => letter.toUpperCase());
}

interface Spelt {
  name: string;
  declaredName: string;
}

/** `known` is the name by which Fortran knows the entity, which a `use` may have changed. */
export function scriptName(
  entity: Spelt,
  naming: ModelOptions['naming'],
  known: string = entity.declaredName,
  isClass = false,
): string {
  const operator = operatorIn(known.toLowerCase());
  if (operator) return `op${OPERATORS[operator] ?? capitalised(operator.replaceAll('.', ''))}`;
  const ownName = known.toLowerCase() === entity.declaredName.toLowerCase();
  // A transform has renamed it.
  if (ownName && entity.name !== entity.declaredName.toLowerCase()) return entity.name;
  if (naming === 'declared') return ownName ? entity.declaredName : known;
  if (naming === 'lower') return known.toLowerCase();
  const camel = camelCase(known.toLowerCase());
  return isClass ? capitalised(camel) : camel;
}

export function spelt(name: string): Spelt {
  return { name: name.toLowerCase(), declaredName: name };
}

/** Hands out names that differ from all earlier ones, and that suit Fortran and C alike. */
export class Symbols {
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  claim(wanted: string): string {
    const stem = wanted.toLowerCase().replace(/\W/g, '_').slice(0, 54);
    let [name, count] = [stem, this.counts.get(stem) ?? 1];
    while (this.taken.has(name)) name = `${stem}_${++count}`;
    this.counts.set(stem, count);
    this.taken.add(name);
    return name;
  }
}
