import type { PlanOptions } from './options.js';

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield options values
  any bigint boolean never number object string symbol unknown keyof infer readonly unique asserts abstract intrinsic
  Array BigInt Boolean Error Infinity Math NaN Number Object Promise Readonly Record String Symbol Partial
  Int8Array Int16Array Int32Array BigInt64Array Uint8Array Uint16Array Uint32Array BigUint64Array Float32Array Float64Array`.split(
    /\s+/,
  ),
);

/** The exports that fbind adds. */
export const OWN_EXPORTS: ReadonlySet<string> = new Set([
  'NDArray',
  'FortranError',
  'FortranUnit',
  'FortranBackend',
  'Callbacks',
  'Complex',
  'CPointer',
]);

/** Hands out names that differ from all earlier ones. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  /** Fortran has a longest name, and does not tell cases apart. */
  constructor(private readonly language: 'fortran' | 'typescript') {}

  has(name: string): boolean {
    return this.taken.has(name) || (this.language === 'typescript' && (RESERVED.has(name) || OWN_EXPORTS.has(name)));
  }

  claim(wanted: string): string {
    const stem =
      this.language === 'fortran' ? wanted.toLowerCase().replace(/\W/g, '_').slice(0, 54) : identifier(wanted);
    let name = stem;
    while (this.has(name)) {
      const count = (this.counts.get(stem) ?? 1) + 1;
      this.counts.set(stem, count);
      name = this.language === 'fortran' ? `${stem}_${count}` : `${stem}$${count}`;
    }
    this.taken.add(name);
    return name;
  }
}

function identifier(name: string): string {
  return name.replace(/[^\w$]/g, '_').replace(/^(?=\d)/, '_');
}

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

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

interface Spelt {
  name: string;
  declaredName: string;
}

/** The name in JavaScript of an entity that Fortran knows as `known`, which a `use` may have renamed. */
export function scriptName(
  entity: Spelt,
  naming: PlanOptions['naming'],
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
  const camel = known.toLowerCase().replace(/(?<=[^_])_+([a-z0-9])/g, (_, letter: string) => letter.toUpperCase());
  return isClass ? capitalised(camel) : camel;
}

export function spelt(name: string): Spelt {
  return { name: name.toLowerCase(), declaredName: name };
}

/** A string literal in TypeScript. */
export function quoted(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** A name as the key of a property. */
export function key(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) && name !== 'new' ? name : quoted(name);
}

/** A string literal in C. */
export function cString(text: string): string {
  const bytes = [...Buffer.from(text)];
  return `"${bytes.map((byte) => (byte < 32 || byte > 126 || '"\\?'.includes(String.fromCharCode(byte)) ? `\\${byte.toString(8).padStart(3, '0')}` : String.fromCharCode(byte))).join('')}"`;
}

export function indent(lines: string[]): string[] {
  return lines.map((line) => (line === '' ? line : `  ${line}`));
}
