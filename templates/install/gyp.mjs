// binding.gyp runs this for what gyp cannot do: compiling Fortran in the order of its modules. It leaves gyp the
// flags for the C runtime and for the link as response files.
// Usage: node install/gyp.mjs
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Compilation, compiler, linkArguments, recipe, root } from './compile.mjs';
import { responseFile, splitWords } from './toolchain.mjs';

const work = join(root, 'build/fbind');
const compilation = new Compilation(work);

/** gyp links with the C++ compiler, so it must be told the libraries that the Fortran compiler would add. */
async function fortranLibraries(object) {
  const openmp = recipe.link.filter((word) => word.startsWith('-fopenmp'));
  const { stderr } = await compilation.run([...compiler('free'), '-###', '-shared', ...openmp, object]);
  const link = splitWords(stderr.split('\n').findLast((line) => /^\s.*\s"?-l/.test(line)) ?? '');
  return link.flatMap((word, index) => {
    if (word === '-rpath') return ['-Xlinker', word, '-Xlinker', link[index + 1]];
    if (/^\/.*\.(a|so)$/.test(word) && link[index - 1] !== '-plugin') return [word];
    return /^-[lL]./.test(word) && !/^-l(c|gcc.*|System|to_library)$/.test(word) ? [word] : [];
  });
}

try {
  mkdirSync(work, { recursive: true });
  const steps = recipe.steps.filter((step) => !(step.runtime && step.compiler === 'c'));
  const objects = await compilation.compile(steps, (warnings) => process.stderr.write(warnings));
  const link = [...objects, ...linkArguments(join(root, 'build/Release')), ...(await fortranLibraries(objects[0]))];
  writeFileSync(join(work, 'runtime.rsp'), responseFile(compilation.flagsOf('C runtime', [work])));
  writeFileSync(join(work, 'link.rsp'), responseFile(link));
} catch (error) {
  console.error(error.stderr || error.message);
  process.exitCode = 1;
}
