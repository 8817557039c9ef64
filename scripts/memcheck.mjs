// Runs the tests of the runtime under AddressSanitizer. Arguments replace the list of test files.
import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const RUNTIME_TESTS = [
  'test/calls/',
  'test/callbacks/',
  'test/module-data/',
  'test/derived-types/',
  'test/errors/',
  'test/concurrency/',
  'test/calling-javascript/',
  'test/random/objects.test.ts',
];
// The sanitizer does not know the stacks that Fortran runs on, so it checks the heap and globals.
const flags = '-g -fsanitize=address --param=asan-stack=0';
const env = {
  ...process.env,
  FFLAGS: flags,
  CFLAGS: flags,
  LDFLAGS: '-fsanitize=address',
  LD_PRELOAD: execFileSync('cc', ['-print-file-name=libasan.so'], { encoding: 'utf8' }).trim(),
  // Node itself leaks at exit, and some tests ask for more memory than there is.
  ASAN_OPTIONS:
    'detect_leaks=0:malloc_context_size=8:quarantine_size_mb=64:allocator_may_return_null=1:handle_sigfpe=0',
};
const tests = process.argv.length > 2 ? process.argv.slice(2) : RUNTIME_TESTS;
const { status } = spawnSync(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', ...tests], {
  env,
  stdio: 'inherit',
});
process.exit(status ?? 1);
