import { BROWSER_ENTRY } from './backends.js';
import { commandPath } from './commands.js';

/** npm wants lower case, and no underscore first. */
export function npmName(name: string): string {
  return name.toLowerCase().replace(/^_+(?=.)/, '');
}

/** The package.json of a package that holds `paths`. The user's `fields` win; scripts, files and bin are added to. */
export function emitPackageJson(
  name: string,
  paths: string[],
  programs: string[],
  fields: Record<string, unknown>,
): string {
  const { scripts, files, ...others } = fields;
  const bin = Object.fromEntries(programs.map((program) => [program, commandPath(program)]));
  const own = new Set(paths.map((path) => path.split('/')[0] ?? path));
  own.delete('package.json');
  const manifest = {
    name: npmName(name),
    version: '0.0.0',
    description: `The Fortran library ${name} for Node.js`,
    type: 'module',
    main: './index.js',
    types: './index.d.ts',
    exports: {
      '.': {
        types: './index.d.ts',
        ...(paths.includes(BROWSER_ENTRY) && { browser: `./${BROWSER_ENTRY}` }),
        default: './index.js',
      },
      './instance': { types: './instance.d.ts', default: './instance.js' },
      './instance.js': { types: './instance.d.ts', default: './instance.js' },
      './package.json': './package.json',
    },
    engines: { node: '>=20.19' },
    ...others,
    ...(programs.length > 0 && typeof others.bin !== 'string' && { bin: { ...bin, ...Object(others.bin) } }),
    files: [...[...own].sort(), ...(Array.isArray(files) ? files : [])],
    scripts: { install: 'node install/install.mjs', ...(typeof scripts === 'object' && scripts) },
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}
