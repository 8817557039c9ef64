import type { Scope } from '../../tree/scope.js';
import type { WrittenType } from '../../tree/written.js';

export type NumericBase = 'integer' | 'real' | 'complex' | 'logical';

/** The kinds that types have under a set of gfortran's flags. */
export class Kinds {
  private readonly promotions = new Map<string, number>();
  private readonly real: number;
  private readonly integer: number;
  /** Unset where it is twice a promoted real, which depends on the platform. */
  readonly double?: number;

  constructor(flags: string[]) {
    let [real, integer, plainDouble] = [4, 4, false];
    for (const flag of flags) {
      const [, base, from, to] = /^-f(real|integer)-(\d+)-\1-(\d+)$/.exec(flag) ?? [];
      if (base) this.promotions.set(`${base}${from}`, Number(to));
      real = Number(/^-fdefault-real-(\d+)$/.exec(flag)?.[1] ?? real);
      if (flag === '-fdefault-integer-8') integer = 8;
      if (flag === '-fdefault-double-8') plainDouble = true;
    }
    this.real = real === 4 ? this.promote('real', 4) : real;
    this.integer = integer === 4 ? this.promote('integer', 4) : integer;
    if (plainDouble) this.double = 8;
    else if (real === 4) this.double = this.promote('real', 8);
  }

  /** The kind that a declaration gets which asks for `kind`. */
  promote(base: NumericBase, kind: number): number {
    return this.promotions.get(`${base === 'complex' ? 'real' : base}${kind}`) ?? kind;
  }

  defaultOf(base: NumericBase): number {
    return base === 'integer' || base === 'logical' ? this.integer : this.real;
  }
}

const VALID: Record<NumericBase | 'character', number[]> = {
  integer: [1, 2, 4, 8, 16],
  logical: [1, 2, 4, 8, 16],
  real: [4, 8, 10, 16],
  complex: [4, 8, 10, 16],
  character: [1, 4],
};

export function isValidKind(base: NumericBase | 'character', kind: number): boolean {
  return VALID[base].includes(kind);
}

const DEFAULT_TYPES: Record<'integer' | 'real', WrittenType> = {
  integer: { base: 'integer', text: 'integer' },
  real: { base: 'real', text: 'real' },
};

/** The type that a name has by its first letter; `null` under `implicit none`. */
export function implicitType(start: Scope, name: string): WrittenType | null {
  const letter = name.charAt(0);
  for (let scope: Scope | undefined = start; scope; scope = scope.interfaceKind ? undefined : scope.host) {
    const rule = scope.implicit.get(letter);
    if (rule !== undefined) return rule;
  }
  return DEFAULT_TYPES[letter >= 'i' && letter <= 'n' ? 'integer' : 'real'];
}
