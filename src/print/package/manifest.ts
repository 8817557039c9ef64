import { BROWSER_ENTRY } from './backends.js';
import { commandPath } from './commands.js';

/** npm wants lower case, and no underscore first. */
export function npmName(name: string): string {
  return name.toLowerCase().replace(/^_+(?=.)/, '');
}

export interface Contents {
  name: string;
  paths: string[];
  /** Patterns for what lies among those, and is not to be packed. */
  unpacked: string[];
  programs: string[];
  /** It has binaries for other machines, and so nothing to build on install. */
  hasBinaries: boolean;
}

/** The package.json of a package. The user's `fields` win; scripts, files and bin are added to. */
export function emitPackageJson(contents: Contents, fields: Record<string, unknown>): string {
  const { name, paths, unpacked, programs, hasBinaries } = contents;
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
    files: [...[...own].sort(), ...unpacked.map((pattern) => `!${pattern}`), ...(Array.isArray(files) ? files : [])],
    // npm takes a binding.gyp for an install script.
    ...(hasBinaries && { gypfile: false }),
    scripts: {
      ...(!hasBinaries && { install: 'node install/install.mjs' }),
      ...(typeof scripts === 'object' && scripts),
    },
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}
