// The files around a generated package that make a project of it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BuildResult } from '../api/result.js';
import { PREBUILDS, RECORD_FILE } from '../build/prebuild/records.js';
import { importLine } from '../print/package/import-line.js';

type Fields = Record<string, unknown>;

export const asJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

export function projectScripts(build: string, testFile: string): Record<string, string> {
  return { build, pretest: build, test: `node --test ${testFile}`, prepack: build };
}

/** The paths in a field of package.json, as seen from the project. */
function within(folder: string, field: unknown): unknown {
  if (typeof field === 'string') return `./${folder}/${field.replace(/^\.\//, '')}`;
  return field && Object.fromEntries(Object.entries(field).map(([key, value]) => [key, within(folder, value)]));
}

/** A package.json that publishes the package in `folder`, with the project's own version, README and licence. */
export function projectManifest(outDir: string, folder: string, scripts: Record<string, string>): Fields {
  const generated: Fields = JSON.parse(readFileSync(join(outDir, 'package.json'), 'utf8'));
  const { version, main, types, exports, bin } = generated;
  const unpacked = [
    'package.json',
    'binding.gyp',
    'install/gyp.mjs',
    '*.node',
    'build',
    '.fbind',
    `${PREBUILDS}/*/${RECORD_FILE}`,
  ];
  return {
    ...generated,
    version: version === '0.0.0' ? '0.1.0' : version,
    main: within(folder, main),
    types: within(folder, types),
    exports: { ...Object(within(folder, exports)), './package.json': './package.json' },
    bin: within(folder, bin),
    files: [folder, ...unpacked.map((path) => `!${folder}/${path}`)],
    gypfile: undefined,
    scripts,
  };
}

export function projectGitignore(folder: string): string {
  return ['node_modules/', `/${folder.replace(/[\\*?[]/g, '\\$&')}/`, '*.tgz', ''].join('\n');
}

export function projectReadme({ name, sampleExports }: BuildResult, manifest: Fields, folder: string): string {
  const example = ['```js', importLine(sampleExports, name, String(manifest.name)), '```'].join('\n');
  const reference = `\`${folder}/README.md\` lists all that it exports. To build and test it, install fbind and run \`npm test\`.`;
  return `${[`# ${manifest.name}`, manifest.description, example, reference].join('\n\n')}\n`;
}
