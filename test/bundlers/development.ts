// What is asked of Vite while one works on the Fortran.
import { createInterface } from 'node:readline';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { openPage } from '../support/browser.js';
import { Application, TANKS } from './application.js';

export function testDevServer(tools?: string): void {
  test("Vite's dev server follows each save, shows an error at its line, and leaves types", async () => {
    const application = await new Application(tools).withPackage();
    const server = execa(process.execPath, ['serve.js'], { cwd: application.dir, reject: false, stderr: 'inherit' });
    onTestFinished(() => void server.kill());
    const lines = createInterface(server.stdout)[Symbol.asyncIterator]();
    let last = String((await lines.next()).value);
    let fail: (error: Error) => void = () => {};
    const failure = new Promise<never>((_, reject) => {
      fail = reject;
    });
    onTestFinished(openPage(last, fail));
    /** A page may load twice for one save. */
    const nextReport = async (): Promise<string> => {
      const before = last;
      while (last === before) last = String((await Promise.race([lines.next(), failure])).value);
      return last;
    };

    expect(await nextReport()).toBe(`wasm 1,1,2,3,5,8; wasm ${TANKS}`);
    application.write({ 'seed.inc': 'real(8), parameter :: seed = 2\n' });
    expect(await nextReport()).toBe(`wasm 2,2,4,6,10,16; wasm ${TANKS}`);
    const good = application.read('fib.f90');
    application.write({ 'fib.f90': good.replace('a = seed', "a = 'text'") });
    expect(await nextReport()).toMatch(/work\/fib\.f90:6:\d+ says .*fib\.f90:6:\d+: error: /);
    application.write({ 'fib.f90': good.replace('a = seed', 'a = 3') });
    expect(await nextReport()).toBe(`wasm 3,3,6,9,15,24; wasm ${TANKS}`);

    application.write({ 'typed.ts': "import { fib } from './fib.f90';\nconst text: string = fib(3);\n" });
    const flags = '--noEmit --allowArbitraryExtensions --module preserve --target esnext --lib esnext --skipLibCheck';
    const { stdout } = await application.spawn(['tsc', ...flags.split(' '), 'typed.ts']);
    expect(stdout).toMatch(/^typed\.ts\(2,7\): error TS2322: Type 'Float64Array.*'string'\.$/);
  });
}
