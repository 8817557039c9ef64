// OpenMP with one thread: the directives are comments, the lines behind `!$` are code, and the library's answers are fixed.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withoutOpenMpSentinel } from '../../source/scan-fortran.js';
import type { Workspace } from '../compile/workspace.js';
import type { Step } from '../recipe.js';
import { FBIND_ROOT } from '../stamps.js';

const LIBRARY = 'native/one_thread.c';

export function onOneThread(workspace: Workspace): Workspace {
  const { recipe, files } = workspace;
  const parallel = new Set(
    recipe.steps
      .filter(
        ({ compiler, flags }) =>
          compiler !== 'c' && recipe.flags[flags]?.words.some((word) => word.startsWith('-fopenmp')),
      )
      .map(({ source }) => source),
  );
  if (parallel.size === 0) return workspace;
  const serial = files.map((file) => {
    if (!parallel.has(file.path)) return file;
    const form = file.path.endsWith('.f') ? 'fixed' : 'free';
    const lines = Buffer.from(file.content).toString('latin1').split('\n');
    return {
      ...file,
      content: Buffer.from(lines.map((line) => withoutOpenMpSentinel(line, form)).join('\n'), 'latin1'),
    };
  });
  const step: Step = { source: LIBRARY, compiler: 'c', flags: 'C runtime', provides: [], uses: [] };
  return {
    ...workspace,
    files: [...serial, { path: LIBRARY, content: readFileSync(join(FBIND_ROOT, 'templates', LIBRARY)) }],
    recipe: { ...recipe, steps: [...recipe.steps, step] },
  };
}
