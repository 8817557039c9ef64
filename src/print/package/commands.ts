// The commands of a package's `bin`: one for each of its main programs.
import type { GeneratedFile } from '../files.js';
import { BANNER } from '../lines.js';

export const commandPath = (program: string): string => `bin/${program}.js`;

export function commandFile(program: string): GeneratedFile & { isExecutable: true } {
  const lines = [
    '#!/usr/bin/env node',
    `// ${BANNER}`,
    "import '../index.js';",
    "import { runMain } from '../runtime.js';",
    '',
    `process.exitCode = runMain(${JSON.stringify(program)});`,
  ];
  return { path: commandPath(program), content: `${lines.join('\n')}\n`, isExecutable: true };
}
