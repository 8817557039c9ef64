import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PACKAGES = fileURLToPath(new URL('../../node_modules', import.meta.url));
const STRICT = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--lib', 'esnext', '--skipLibCheck'];

/** Compiles a program in strict TypeScript and runs it. Throws what was printed if either fails. */
export function compileAndRun(folder, name) {
  const types = ['--typeRoots', join(PACKAGES, '@types'), '--types', 'node'];
  for (const args of [[join(PACKAGES, 'typescript/bin/tsc'), ...STRICT, ...types, `${name}.mts`], [`${name}.mjs`]]) {
    try {
      execFileSync(process.execPath, args, { cwd: folder, stdio: 'pipe' });
    } catch ({ stdout, stderr }) {
      throw new Error(`${name}.mts fails:\n${stdout}${stderr}`);
    }
  }
}
