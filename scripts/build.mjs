// Compiles fbind and the runtime of generated packages into dist/, beside a copy of the Fortran grammar.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
for (const project of ['.', 'templates']) {
  // `npm run typecheck` does the checking, so an install does not wait for it.
  execFileSync(process.execPath, [tsc, '-p', project, '--noCheck'], { cwd: root, stdio: 'inherit' });
}

const grammars = join(root, 'node_modules/tree-sitter-wasm');
const target = join(root, 'dist/grammar');
mkdirSync(target, { recursive: true });
copyFileSync(join(grammars, 'out/fortran/tree-sitter-fortran.wasm'), join(target, 'tree-sitter-fortran.wasm'));
copyFileSync(join(grammars, 'LICENSE'), join(target, 'LICENSE'));
