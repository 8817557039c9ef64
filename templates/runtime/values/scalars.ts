import { outOfRange, show, wrongType } from '../errors.js';

export interface Complex {
  re: number;
  im: number;
}

export function real(value: unknown, site: string): number {
  return typeof value === 'number' ? value : wrongType(site, 'a number', value);
}

function refuseInteger(value: unknown, site: string, least: number | bigint, most: number | bigint): never {
  if (typeof value !== 'number' && typeof value !== 'bigint') wrongType(site, 'a whole number', value);
  return outOfRange(site, `be a whole number from ${least} to ${most}`, show(value));
}

/** An integer of up to four bytes. */
export function integer(value: unknown, site: string, least: number, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  if (typeof value === 'bigint' && value >= least && value <= most) return Number(value);
  return refuseInteger(value, site, least, most);
}

export function int32(value: unknown, site: string): number {
  return typeof value === 'number' && (value | 0) === value ? value | 0 : integer(value, site, -(2 ** 31), 2 ** 31 - 1);
}

/** An integer of eight bytes or more. */
export function bigInteger(value: unknown, site: string, least: bigint, most: bigint): bigint {
  if (typeof value === 'number' && Number.isInteger(value) && !Number.isSafeInteger(value)) {
    outOfRange(site, 'be a bigint when it is beyond 2^53, where a number is not exact', show(value));
  }
  const whole = typeof value === 'number' && Number.isInteger(value) ? BigInt(value) : value;
  return typeof whole === 'bigint' && whole >= least && whole <= most ? whole : refuseInteger(value, site, least, most);
}

/** A safe number is left as it is, since a bigint would have to be allocated. */
export function int64(value: unknown, site: string): number | bigint {
  if (Number.isSafeInteger(value) || (typeof value === 'bigint' && BigInt.asIntN(64, value) === value))
    return value as number | bigint;
  return bigInteger(value, site, -0x8000000000000000n, 0x7fffffffffffffffn);
}

export function logical(value: unknown, site: string): boolean {
  return typeof value === 'boolean' ? value : wrongType(site, 'a boolean', value);
}

export function complex(value: unknown, site: string): Complex {
  if (typeof value === 'number') return { re: value, im: 0 };
  const { re, im } = (value ?? {}) as Partial<Complex>;
  return typeof re === 'number' && typeof im === 'number'
    ? { re, im }
    : wrongType(site, 'a number or { re, im }', value);
}
