// Compiles fbind and the runtime of generated packages into dist/, beside a copy of the Fortran grammar.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleCommand } from './bundle-command.mjs';
import { writeRuntimeCatalogue } from './runtime/catalogue.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
// `npm run typecheck` does the checking, so an install does not wait for it.
execFileSync(
  process.execPath,
  [tsc, '-p', '.', '--noCheck', '--incremental', '--tsBuildInfoFile', 'dist/.tsbuildinfo'],
  { stdio: 'inherit' },
);

// tsc leaves behind what it made from a source that is gone.
for (const file of readdirSync('dist', { recursive: true })) {
  const source = file.replace(/(\.d\.ts|\.js)$/, '.ts');
  const isOrphan = source !== file && !existsSync(join('src', source));
  if (isOrphan) rmSync(join('dist', file));
}

await writeRuntimeCatalogue();
await bundleCommand();

const grammars = 'node_modules/tree-sitter-wasm';
mkdirSync('dist/grammar', { recursive: true });
copyFileSync(`${grammars}/out/fortran/tree-sitter-fortran.wasm`, 'dist/grammar/tree-sitter-fortran.wasm');
// The package that holds the built grammar leaves out the notice of the grammar's own authors.
copyFileSync('scripts/tree-sitter-fortran.LICENSE', 'dist/grammar/LICENSE');
