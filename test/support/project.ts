// For the tests that use fbind from outside, as a shell or another project does.
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';
import { run } from '../../dist/index.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CUBE = readFileSync(join(ROOT, 'fixtures/build/cube.f90'), 'utf8');

/** Lets Open MPI run in a container, as root and on however few cores. */
export const MPI_ENV = {
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  PRTE_MCA_rmaps_default_mapping_policy: ':oversubscribe',
  OMPI_MCA_btl: 'self,vader',
};

export interface Ran {
  status: number | undefined;
  stdout: string;
  stderr: string;
}

/** A folder that lasts for one test, where `fbind` is on the path and can be imported. */
export class Project {
  readonly dir: string;
  readonly env: Record<string, string>;

  constructor(files: Record<string, string | Buffer> = {}) {
    const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'fbind-test-')));
    onTestFinished(() => rmSync(scratch, { recursive: true, force: true }));
    const bin = join(scratch, 'node_modules/.bin');
    mkdirSync(bin, { recursive: true });
    symlinkSync(ROOT, join(scratch, 'node_modules/fbind'));
    symlinkSync(join(ROOT, 'bin/fbind.js'), join(bin, 'fbind'));
    this.env = { PATH: [bin, join(ROOT, 'node_modules/.bin'), process.env.PATH].join(delimiter) };
    this.dir = join(scratch, 'work');
    mkdirSync(this.dir);
    this.write(files);
  }

  path(file: string): string {
    return join(this.dir, file);
  }

  read(file: string): string {
    return readFileSync(this.path(file), 'utf8');
  }

  write(files: Record<string, string | Buffer>): void {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true });
      writeFileSync(this.path(file), content);
    }
  }

  /** Copies a folder of the checkout in. */
  copy(folder: string): this {
    cpSync(join(ROOT, folder), this.dir, { recursive: true });
    return this;
  }

  /** The command line, in this process. Arguments are separated by blanks unless given as a list. */
  async fbind(args: string | string[]): Promise<Ran> {
    const printed = { stdout: '', stderr: '' };
    const stream = (name: keyof typeof printed): { write(text: string): void } => ({
      write(text) {
        printed[name] += text;
      },
    });
    const list = typeof args === 'string' ? args.split(' ').filter(Boolean) : args;
    const status = await run(list, { cwd: this.dir, stdout: stream('stdout'), stderr: stream('stderr') });
    return { status, ...printed };
  }

  /** Like `fbind`, and throws what it printed if it fails. */
  async build(args: string | string[]): Promise<Ran> {
    return succeeded(await this.fbind(args));
  }

  async spawn([program = '', ...args]: string[], env: Record<string, string> = {}, folder = '.'): Promise<Ran> {
    const options = { cwd: this.path(folder), env: { ...this.env, ...env }, stdin: 'ignore', reject: false } as const;
    const { exitCode, stdout, stderr, shortMessage } = await execa(program, args, options);
    return { status: exitCode, stdout, stderr: stderr || (shortMessage ?? '') };
  }

  /** The output of a program that must succeed. */
  async exec(command: string[], env: Record<string, string> = {}, folder = '.'): Promise<string> {
    return succeeded(await this.spawn(command, env, folder)).stdout;
  }

  /** The value, as text, of an expression in a new process where `m` is the package. */
  evaluate(expression: string, specifier = './m'): Promise<string> {
    return this.exec([
      process.execPath,
      '-p',
      `const m = require(${JSON.stringify(specifier)}); String(${expression})`,
    ]);
  }
}

function succeeded(ran: Ran): Ran {
  if (ran.status !== 0) throw new Error(`exit status ${ran.status}\n${ran.stdout}\n${ran.stderr}`);
  return ran;
}
