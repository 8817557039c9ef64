// The symbols that a linker has to be told of, read from the C runtime so that no list can fall behind it.
import { joinedCSource } from '../../print/package/c-runtime.js';

function named(pattern: RegExp): string[] {
  return [...new Set([...joinedCSource('runtime.c').matchAll(pattern)].map(([, name = '']) => name))];
}

/** The functions of libgfortran's that the runtime stands in for. */
export function replacedSymbols(): string[] {
  return named(/\b(?:ENDING|STATEMENT)\((\w+)/g).map((name) => `_gfortran_${name}`);
}

/** What the user's code may define, each with the runtime's function that serves otherwise. */
export function fallbacks(): string[][] {
  return named(/^FALLBACK\((\w+, \w+)/gm).map((pair) => pair.split(', '));
}

/** What the link leaves open: Node-API, and OpenMP's one function, which may be missing. */
export function hostSymbols(): string[] {
  return named(/\b(napi_\w+|omp_in_parallel)\(/g);
}
