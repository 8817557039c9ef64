import { createHash } from 'node:crypto';
import type { GeneratedFile, NativeFile } from '../files.js';

/**
 * Four files with fixed names that together hold all of native/, for build systems that must know their inputs before
 * fbind has run. `native` is in the order of compilation. The Fortran is repeated, not included, because CMake and
 * Meson do not follow `include` when they order modules.
 */
export function emitEntrySources(name: string, native: NativeFile[]): GeneratedFile[] {
  return (['runtime', 'shim'] as const).flatMap((part) => {
    const files = native.filter(({ runtime }) => runtime === (part === 'runtime'));
    const about = `The ${part} of ${name} in one file, for a build system to compile.`;
    const includes = files.filter(({ language }) => language === 'c').map(({ path }) => `#include "${path}"\n`);
    const fortran = files.filter(({ language }) => language === 'fortran').map(({ content }) => content);
    // A build system that was told only of these files must see them change when what they include does.
    const version = createHash('sha256')
      .update(files.map(({ content }) => content).join(''))
      .digest('hex')
      .slice(0, 12);
    return [
      { path: `${name}-${part}.c`, content: `/* ${about} Version ${version}. */\n${includes.join('')}` },
      { path: `${name}-${part}.f90`, content: [`! ${about}\n`, ...fortran].join('\n') },
    ];
  });
}
