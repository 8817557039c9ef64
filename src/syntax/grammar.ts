import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import type { Language, Parser } from 'web-tree-sitter';

let loading: Promise<Parser> | undefined;

/** V8 takes ten seconds to optimise the grammar's lexer, one vast function, and Node waits for that to end. */
async function withoutOptimising(load: () => Promise<Language>): Promise<Language> {
  if (process.versions.bun || process.versions.deno) return load();
  setFlagsFromString('--no-wasm-tier-up');
  setFlagsFromString('--no-wasm-dynamic-tiering');
  try {
    return await load();
  } finally {
    // Other WebAssembly in the process is optimised as before.
    setFlagsFromString('--wasm-dynamic-tiering');
  }
}

export function loadGrammar(): Promise<Parser> {
  loading ??= (async (): Promise<Parser> => {
    const { Language, Parser } = await import('web-tree-sitter');
    await Parser.init();
    const grammar = fileURLToPath(new URL('../grammar/tree-sitter-fortran.wasm', import.meta.url));
    return new Parser().setLanguage(await withoutOptimising(() => Language.load(grammar)));
  })();
  return loading;
}
