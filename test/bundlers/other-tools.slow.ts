// For the tools that only `npm run test:bundlers` installs, into tools/.
import { on, once } from 'node:events';
import { cpSync, renameSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/project.js';
import { Application, TANKS, testPlugins } from './application.js';
import { testDevServer } from './development.js';

const TOOLS = join(ROOT, 'test/bundlers/tools');
const BUNDLERS = ['webpack', 'rspack', 'vite'];

testPlugins(
  BUNDLERS,
  [
    { bundler: 'webpack', isModule: false },
    { bundler: 'rspack', isModule: true },
    { bundler: 'rollup', isModule: false },
    { bundler: 'esbuild', isModule: true },
  ],
  TOOLS,
);

testDevServer(TOOLS);

test('with no plugin, bundlers find the WebAssembly, the assets and the worker', async () => {
  const application = await new Application(TOOLS).withPackage();
  const jobs = BUNDLERS.map((bundler) => ({
    bundler,
    entry: 'package-only.js',
    isServer: false,
    isModule: bundler === 'vite',
  }));
  await application.expectReports(jobs, `wasm ${TANKS}`);
});

/** Copies what @vercel/nft finds from `entry` into a folder of its own, and gives the entry there. */
async function traced(application: Application, entry: string): Promise<string> {
  const trace = `require('@vercel/nft').nodeFileTrace([process.argv[1]]).then(({ fileList }) => console.log([...fileList].join('\\n')))`;
  for (const file of (await application.exec([process.execPath, '-e', trace, entry])).split('\n'))
    cpSync(application.path(file), application.path(`../traced/${file}`));
  return application.path(`../traced/${entry}`);
}

test('a file tracer finds the addon, its libraries, the assets and the scripts of instances', async () => {
  const application = await new Application(TOOLS).withPackage();
  const entry = await traced(application, 'package-only.js');
  for (const backend of ['native', 'wasm'])
    expect(await application.exec([process.execPath, entry], { FBIND_BACKEND: backend }, '..')).toBe(
      `${backend} ${TANKS}`,
    );
});

test('a file tracer finds what the plugin has put beside a bundle', async () => {
  const application = await new Application(TOOLS).withPackage();
  await application.bundle([
    { bundler: 'esbuild', entry: 'package-only.js', isServer: true, isModule: true, options: {} },
  ]);
  const entry = await traced(application, 'esbuild-module/deep/main.mjs');
  expect(await application.exec([process.execPath, entry], {}, '..')).toBe(`native ${TANKS}`);
});

test('Vitest runs the addon under jsdom too', async () => {
  const application = await new Application(TOOLS).withPackage();
  application.write({
    'vitest.config.js': `import fbind from 'fbind/vite';
      export default { plugins: [fbind({ noopt: true })], test: { environment: 'jsdom' } };`,
    'fib.test.js': `import { expect, test } from 'vitest';
      import { FortranBackend, fib } from './fib.f90';
      import { tanks } from './tanks.js';
      test('it', async () => expect(\`\${document.nodeName} \${FortranBackend} \${fib(4)}; \${await tanks()}\`)
        .toBe('#document native 1,1,2,3; native ${TANKS}'));`,
  });
  expect(await application.exec([join(TOOLS, 'node_modules/.bin/vitest'), 'run'], { NO_COLOR: '1' })).toMatch(
    /Tests +1 passed/,
  );
});

test("Next's standalone folder has all that a route needs", async () => {
  const application = await new Application(TOOLS).withPackage();
  // Turbopack follows no link out of the project.
  await application.exec(['cp', '-a', join(TOOLS, 'node_modules'), '.']);
  application.write({
    'next.config.mjs': "export default { output: 'standalone', serverExternalPackages: ['m'] };",
    'app/route.js': `import { tanks } from '../tanks.js';
      export const dynamic = 'force-dynamic';
      export const GET = async () => new Response(await tanks());`,
  });
  await application.exec([process.execPath, 'node_modules/next/dist/bin/next', 'build'], {
    NEXT_TELEMETRY_DISABLED: '1',
  });
  renameSync(application.path('.next/standalone'), application.path('../standalone'));
  rmSync(application.dir, { recursive: true });

  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const env = { PORT: String((probe.address() as AddressInfo).port), HOSTNAME: '127.0.0.1' };
  await once(probe.close(), 'close');
  const server = execa(process.execPath, [application.path('../standalone/server.js')], { env, reject: false });
  onTestFinished(() => void server.kill());
  for await (const [text] of on(server.stdout, 'data')) if (String(text).includes('Ready')) break;
  expect(await (await fetch(`http://127.0.0.1:${env.PORT}`)).text()).toBe(`native ${TANKS}`);
});

test.each(['webpack', 'rspack', 'rollup'])(
  '%s watches what a build has read, also after it has failed',
  async (name) => {
    expect(await new Application(TOOLS).exec([process.execPath, 'watch.js', name])).toBe('1,1,2\nseed.inc:1\n2,2,4');
  },
);

test("a large package's deferred wrappers are bundled and traced", async () => {
  const application = new Application(TOOLS);
  const routine = (k: number): string =>
    `subroutine scale${k}(m, n, a, x, total)\nreal(8), intent(inout) :: a(m, n)\nreal(8), intent(in) :: x(n)\n` +
    `real(8), intent(out) :: total\ntotal = sum(x) + ${k}\nend\n`;
  application.write({
    'many.f90': Array.from({ length: 650 }, (_, k) => routine(k)).join(''),
    'main.js': "import { scale600 } from './many/index.js'; console.log(scale600([[1, 2]], [1, 2]));",
  });
  await application.build('-m many many.f90 --noopt');
  expect(application.read('many/wrappers.js')).toContain('scale600');
  expect(await application.exec([process.execPath, await traced(application, 'main.js')])).toBe('603');
  const jobs = ['webpack', 'esbuild'].map((bundler) => ({
    bundler,
    entry: 'main.js',
    isServer: true,
    isModule: false,
    options: {},
  }));
  await application.expectReports(jobs, '603');
});

test("Vite builds a Fortran file that the application's own worker imports", async () => {
  const application = new Application(TOOLS);
  application.write({
    'worker.js': "import { FortranBackend, fib } from './fib.f90'; postMessage(FortranBackend + ' ' + fib(4));",
    'main.js': `import { report } from './report.js';
      new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }).onmessage = ({ data }) => report(data);`,
  });
  const job = { bundler: 'vite', entry: 'main.js', isServer: false, isModule: true, options: { noopt: true } };
  await application.expectReports([job], 'wasm 1,1,2,3');
});
