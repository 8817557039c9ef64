import { existsSync, readdirSync } from 'node:fs';
import { context, build as esbuild } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import fbind from '../../dist/bundlers/esbuild.js';
import { Application } from './application.js';
import { testDevServer } from './development.js';

const SERVER = { bundle: true, platform: 'node', outfile: 'out/main.cjs', logLevel: 'silent' } as const;

testDevServer();

test("a rebuild reports an error at its line, and takes up its mending; one's own declarations stay", async () => {
  const application = new Application();
  const own = 'export declare function fib(n: number): Float64Array;\n';
  application.write({
    'main.js': "import { fib } from './fib.f90'; console.log(String(fib(4)));",
    'fib.d.f90.ts': own,
  });
  const plugins = [fbind({ noopt: true, outDir: 'elsewhere' })];
  const builds = await context({ ...SERVER, absWorkingDir: application.dir, entryPoints: ['main.js'], plugins });
  onTestFinished(() => builds.dispose());

  application.write({ 'seed.inc': '\nreal(8), parameter :: seed = nothing\n' });
  const location = { file: expect.stringMatching(/seed\.inc$/), line: 2 };
  await expect(builds.rebuild()).rejects.toMatchObject({ errors: [{ location }] });
  application.write({ 'seed.inc': 'real(8), parameter :: seed = 5\n' });
  expect((await builds.rebuild()).warnings).toMatchObject([{ text: expect.stringContaining("'outDir' does nothing") }]);
  expect(await application.exec([process.execPath, 'out/main.cjs'])).toBe('5,5,10,15');
  expect(application.read('fib.d.f90.ts')).toBe(own);
});

test('a package of sources alone is built to be bundled, with the library that it carries; a browser refuses it', async () => {
  const application = new Application();
  application.write({
    'seven.c': 'int seven_(void) { return 7; }\n',
    'weeks.f90':
      'integer function days(n)\ninteger, intent(in) :: n\ninteger, external :: seven\ndays = n*seven()\nend\n',
    'main.js': "import { days } from './weeks/index.js'; console.log(days(2));",
  });
  await application.exec(['cc', '-shared', '-fPIC', '-o', 'libseven.so', 'seven.c']);
  await application.build('-m weeks weeks.f90 -L . -lseven --no-compile --noopt');
  const options = { ...SERVER, absWorkingDir: application.dir, entryPoints: ['main.js'], plugins: [fbind()] };
  await expect(esbuild({ ...options, platform: 'browser' })).rejects.toThrow(/weeks.* no WebAssembly[^$]*native,wasm/);

  const { outputFiles } = await esbuild({ ...options, write: false });
  expect(existsSync(application.path('out'))).toBe(false);
  const deployed = new Application();
  await application.exec(['rm', '-r', ...readdirSync(application.dir)]);
  for (const { path, contents } of outputFiles)
    deployed.write({ [path.slice(application.dir.length)]: Buffer.from(contents) });
  expect(await deployed.exec([process.execPath, 'out/main.cjs'])).toBe('14');
});
