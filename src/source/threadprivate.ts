import type { Line } from './lines.js';

const OPENMP = /^(?:\s*!|[c*])\$omp(\S?)([^!]*)/i;

/** What OpenMP's `threadprivate` directives name, in lower case: variables, and common blocks between slashes. */
export function threadPrivateNames(lines: Line[]): string[] {
  const directives = lines.flatMap(({ text }) => OPENMP.exec(text)?.[2] ?? []).join('');
  const lists = directives
    .toLowerCase()
    .replace(/[\s&]/g, '')
    .matchAll(/threadprivate\(([^)]*)\)/g);
  return [...lists].flatMap(([, list = '']) => list.split(','));
}
