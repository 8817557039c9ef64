import { readFileSync } from 'node:fs';
import type { Parser } from 'web-tree-sitter';

/** What this file uses of WebAssembly, whose types come only with the DOM's. */
declare const WebAssembly: { compile(bytes: Uint8Array): Promise<object> };

let loading: Promise<Parser> | undefined;

function setFlags(flags: string): void {
  if (!process.versions.bun && !process.versions.deno) process.getBuiltinModule('node:v8').setFlagsFromString(flags);
}

/**
 * The grammar's lexer is one vast function. V8 is to compile it now, on another thread, and never to optimise it: that
 * takes ten seconds, and Node waits for it to end.
 */
async function compileGrammar(): Promise<object> {
  const bytes = readFileSync(new URL('../grammar/tree-sitter-fortran.wasm', import.meta.url));
  setFlags('--no-wasm-tier-up --no-wasm-dynamic-tiering --no-wasm-lazy-compilation');
  // Node 26 does not count that thread's work as a reason to stay alive.
  const keepAlive = setInterval(() => {}, 1000);
  try {
    return await WebAssembly.compile(bytes);
  } finally {
    clearInterval(keepAlive);
    // Other WebAssembly in the process is compiled as before.
    setFlags('--wasm-dynamic-tiering --wasm-lazy-compilation');
  }
}

export function loadGrammar(): Promise<Parser> {
  loading ??= (async (): Promise<Parser> => {
    const [grammar, { Language, Parser }] = await Promise.all([compileGrammar(), import('web-tree-sitter')]);
    await Parser.init();
    return new Parser().setLanguage(Language.loadSync(grammar as never));
  })();
  return loading;
}

/** For a caller that will need it once its own modules have loaded. `loadGrammar` then reports any failure. */
export function preloadGrammar(): void {
  loadGrammar().catch(() => {});
}
