import { BROWSER_ENTRY } from './backends.js';
import { commandPath } from './commands.js';
import { TRACED_FILE } from './traced.js';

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
  /** Compiling was left for later. Any other package has no install script, which package managers stop to ask about. */
  buildsOnInstall: boolean;
}

/** The package.json of a package. The user's `fields` win; scripts, files and bin are added to. */
export function emitPackageJson(contents: Contents, fields: Record<string, unknown>): string {
  const { name, paths, unpacked, programs, buildsOnInstall } = contents;
  const { scripts, files, ...others } = fields;
  const bin = Object.fromEntries(programs.map((program) => [program, commandPath(program)]));
  const own = new Set(paths.map((path) => path.split('/')[0] ?? path));
  own.delete('package.json');
  // pnpm, Yarn and Bun take a packed binding.gyp for an install script, whatever `gypfile` says.
  if (!buildsOnInstall) own.delete('binding.gyp');
  const left = [...unpacked, ...(buildsOnInstall ? [] : ['install/gyp.mjs'])];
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
    ...(paths.includes(`${name}.wasm`) && { browser: { [`./${TRACED_FILE}`]: false } }),
    engines: { node: '>=20.19' },
    // Yarn would leave it in a zip file, from which nothing can be loaded or compiled.
    preferUnplugged: true,
    ...others,
    ...(programs.length > 0 && typeof others.bin !== 'string' && { bin: { ...bin, ...Object(others.bin) } }),
    files: [...[...own].sort(), ...left.map((pattern) => `!${pattern}`), ...(Array.isArray(files) ? files : [])],
    ...(!buildsOnInstall && { gypfile: false }),
    scripts: {
      ...(buildsOnInstall && { install: 'node install/install.mjs' }),
      ...(typeof scripts === 'object' && scripts),
    },
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}
