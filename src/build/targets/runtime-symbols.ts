// The symbols that a linker has to be told of, read from the C runtime so that no list can fall behind it.
import { joinedCSource } from '../../print/package/c-runtime.js';

function named(pattern: RegExp): string[] {
  return [...new Set([...joinedCSource('runtime.c').matchAll(pattern)].map(([, name = '']) => name))];
}

/** What the runtime stands in for, other than the C library's functions. */
export function replacedSymbols(): string[] {
  const ofLibgfortran = named(/\b(?:ENDING|STATEMENT)\((\w+)/g).map((name) => `_gfortran_${name}`);
  return [...ofLibgfortran, ...named(/^FALLBACK\((\w+)/gm)];
}

/** What the link leaves open: Node-API, and OpenMP's one function, which may be missing. */
export function hostSymbols(): string[] {
  return named(/\b(napi_\w+|omp_in_parallel)\(/g);
}
