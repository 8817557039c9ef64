// Builds a prebuild for macOS on Linux, with Apple's linker and tools, and inspects it. Nothing here can run it.
// Usage: npm run test:macos
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { nodeApiIncludeDir } from '../../dist/build/tools/headers.js';
import { defaultCacheFolder } from '../../dist/build/tools/platform.js';
import { installFromConda } from './conda.mjs';

const home = join(defaultCacheFolder(), 'emulated/darwin');
const [tools, dylibs, sdk] = ['tools', 'dylibs', 'sdk'].map((name) => join(home, name));
const TRIPLE = 'x86_64-apple-darwin13.4.0';

/** Zig has the headers of Apple's C library, and the list of its symbols. */
async function install() {
  rmSync(home, { recursive: true, force: true });
  await installFromConda(['gfortran_impl_osx-64', 'cctools_osx-64', 'ld64_osx-64', 'zig ==0.14.1'], 'linux-64', tools);
  await installFromConda(['libgfortran5 ==15.2.0'], 'osx-64', dylibs, ({ name }) => /^lib(gfortran5|gcc)$/.test(name));
  cpSync(join(tools, 'lib/zig/libc/include/any-macos-any'), join(sdk, 'usr/include'), { recursive: true });
  cpSync(join(tools, 'lib/zig/libc/darwin/libSystem.tbd'), join(sdk, 'usr/lib/libSystem.tbd'));
  for (const name of ['dl', 'm', 'pthread']) symlinkSync('libSystem.tbd', join(sdk, `usr/lib/lib${name}.tbd`));
}
if (!existsSync(join(sdk, 'usr/lib/libpthread.tbd'))) await install();

const scratch = mkdtempSync(join(tmpdir(), 'fbind-macos-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const bin = join(scratch, 'bin');
const env = {
  ...process.env,
  PATH: `${bin}:${process.env.PATH}:${tools}/bin`,
  MAC: home,
  FBIND_CACHE_DIR: join(scratch, 'cache'),
};
const run = (program, ...args) => execFileSync(program, args, { env, cwd: scratch, encoding: 'utf8' });

// This gfortran can neither link nor name its header, so a script stands in for the driver that a Mac has.
mkdirSync(bin);
const SCRIPTS = {
  'mac-cc': 'exec clang-19 --no-default-config --target=x86_64-apple-macos11 -isysroot "$MAC/sdk" "$@"',
  'mac-gfortran': `case " $* " in
*" -print-file-name=include/"*) exec gfortran "$@" ;;
*" -shared "*) exec mac-cc --ld-path="$MAC/tools/bin/${TRIPLE}-ld" "$@" -L"$MAC/dylibs/lib" -Wl,-rpath,"$MAC/dylibs/lib" -lgfortran.5 -lgcc_s.1.1 ;;
*) exec ${TRIPLE}-gfortran -B"$MAC/tools/bin/${TRIPLE}-" -mmacosx-version-min=11.0 "$@" ;;
esac`,
};
for (const [name, text] of Object.entries(SCRIPTS))
  writeFileSync(join(bin, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
for (const name of ['otool', 'install_name_tool', 'nm', 'codesign_allocate'])
  symlinkSync(join(tools, `bin/${TRIPLE}-${name}`), join(bin, name));
symlinkSync(join(tools, 'bin/sigtool-codesign'), join(bin, 'codesign'));

const build = (...args) =>
  run(
    process.execPath,
    resolve('bin/fbind.js'),
    '--target',
    'darwin-x64',
    '--f90exec',
    'mac-gfortran',
    '--f77exec',
    'mac-gfortran',
    '--compiler',
    'mac-cc',
    ...args,
  );

build('-m', 'm', resolve('fixtures/platforms/systems.f90'));
const folder = join(scratch, 'm/prebuilds/darwin-x64');
const files = readdirSync(folder).filter((file) => /\.(node|dylib)$/.test(file));
assert.ok(files.includes('libgfortran.5.dylib'), `libgfortran is among ${files}`);
for (const file of files) {
  const commands = run('otool', '-l', join(folder, file));
  assert.doesNotMatch(commands, /LC_RPATH/);
  assert.match(commands, /LC_CODE_SIGNATURE/);
  for (const [, name] of commands.matchAll(/^ *name (.+) \(offset/gm))
    assert.ok(
      name === '/usr/lib/libSystem.B.dylib' || files.includes(name.replace('@loader_path/', '')),
      `${file} needs ${name}`,
    );
}

const symbols = run('nm', '-m', join(folder, 'm.node'));
assert.match(symbols, /\(__TEXT,__text\) external _napi_register_module_v1/);
for (const name of ['free', '_gfortran_error_stop_string', '_gfortran_st_write', 'xerbla_'])
  assert.match(symbols, new RegExp(`\\(__TEXT,__text\\) non-external \\(was a private external\\) _${name}$`, 'm'));
for (const [, name] of symbols.matchAll(/ _(\w+) \(dynamically looked up\)/g))
  assert.match(name, /^napi_|^omp_in_parallel$/);

writeFileSync(join(scratch, 'lacking.f90'), 'subroutine first\n  call absent\nend\n');
assert.throws(() => build('-m', 'lacking', 'lacking.f90'), /nothing defines 'absent'/);

// There is no gfortran here for Apple's own processors.
const header = run('gfortran', '-print-file-name=include/ISO_Fortran_binding.h').trim();
writeFileSync(join(scratch, 'ISO_Fortran_binding.h'), readFileSync(header));
for (const processor of ['x86_64', 'arm64'])
  run(
    'mac-cc',
    `--target=${processor}-apple-macos11`,
    '-O1',
    '-Wall',
    '-Wextra',
    '-Werror',
    '-I.',
    `-I${nodeApiIncludeDir()}`,
    '-c',
    'm/native/runtime.c',
  );

console.log(`Compiled and linked for macOS, and not run: ${files.join(', ')}`);
