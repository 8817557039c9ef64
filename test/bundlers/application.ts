// An application that imports a Fortran file and a generated package, and what is asked of every bundler.
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { writeAtomically } from '../../dist/build/disk.js';
import { inBrowser } from '../support/browser.js';
import { Project, ROOT } from '../support/project.js';
import { buildOnce } from '../support/shared-builds.js';

export interface Job {
  bundler: string;
  entry?: string;
  isServer: boolean;
  isModule: boolean;
  /** With none, the plugin is not used. */
  options?: object;
}

/** What tanks.js gives after the backend's name: the instance has a count of its own, the asset, and files of its own. */
export const TANKS = '1 42 2 FortranError 1 42 7';

const outOf = ({ bundler, isModule }: Job): string => `${bundler}-${isModule ? 'module' : 'classic'}`;
const fileOf = ({ isServer, isModule }: Job): string => `deep/main.${isServer ? (isModule ? 'mjs' : 'cjs') : 'js'}`;

export class Application extends Project {
  /** `tools` is the folder whose node_modules has the bundlers. */
  constructor(tools = ROOT) {
    super({ 'package.json': '{ "type": "module" }' });
    this.copy('fixtures/bundlers');
    for (const name of ['vite', 'vitest', 'jsdom', 'rollup', 'esbuild', 'webpack', '@rspack', '@vercel']) {
      const found = [tools, ROOT].map((folder) => join(folder, 'node_modules', name)).find(existsSync);
      if (found) symlinkSync(found, this.path(`../node_modules/${name}`));
    }
  }

  /** Installs the package `m`, which has an asset, a prebuild with its libraries, and WebAssembly. */
  async withPackage(): Promise<this> {
    const assets = join(inject('sharedBuilds'), 'full tank.txt');
    writeAtomically(assets, '42\n');
    const flags = ['--noopt', '--target', 'native,wasm', '--prebuild', '--assets', assets];
    const { dir } = await buildOnce('bundlers/tank.f90', ...flags);
    cpSync(dir, this.path('node_modules/m'), { recursive: true, filter: (path) => !path.includes('.fbind') });
    symlinkSync(this.path('node_modules/m'), this.path('m'));
    return this;
  }

  async bundle(jobs: Job[]): Promise<void> {
    const complete = jobs.map((job) => ({ entry: 'app.js', out: outOf(job), file: fileOf(job), ...job }));
    await this.exec([process.execPath, 'bundle.js', JSON.stringify(complete)]);
  }

  /** Moves what was built to where nothing else is left, and gives that folder. */
  deploy(jobs: Job[]): string {
    const deployed = this.path('../deployed');
    mkdirSync(deployed);
    for (const job of jobs) renameSync(this.path(outOf(job)), join(deployed, outOf(job)));
    for (const name of readdirSync(dirname(deployed)).filter((each) => each !== 'deployed'))
      rmSync(join(dirname(deployed), name), { recursive: true });
    mkdirSync(this.dir);
    return deployed;
  }

  /** What each job's bundle reports once it is deployed. */
  async reportsOf(jobs: Job[]): Promise<Record<string, string>> {
    await this.bundle(jobs);
    const deployed = this.deploy(jobs);
    const reports: Record<string, string> = {};
    for (const job of jobs) {
      const [out, file] = [join(deployed, outOf(job)), fileOf(job)];
      if (job.isServer) reports[outOf(job)] = await this.exec([process.execPath, join(out, file)]);
      else {
        expect(readdirSync(out, { recursive: true }).join()).not.toMatch(/\.node\b|libgfortran/);
        const page = `<!doctype html><script ${job.isModule ? 'type="module"' : ''} src="/${file}"></script>`;
        this.write({ [`../deployed/${outOf(job)}/index.html`]: page });
        reports[outOf(job)] = await inBrowser(out);
      }
    }
    return reports;
  }

  async expectReports(jobs: Job[], report: string): Promise<void> {
    expect(await this.reportsOf(jobs)).toEqual(Object.fromEntries(jobs.map((job) => [outOf(job), report])));
  }
}

/** `pages` are the browser builds to try, which cost a start of the browser each. */
export function testPlugins(bundlers: string[], pages: Omit<Job, 'isServer'>[], tools?: string): void {
  test(`a server's bundle is native, in both formats, and needs nothing else: ${bundlers}`, async () => {
    const jobs = bundlers.flatMap((bundler) =>
      [true, false].map((isModule) => ({ bundler, isServer: true, isModule, options: { noopt: true } })),
    );
    const application = await new Application(tools).withPackage();
    await application.expectReports(jobs, `native 1,1,2,3,5,8; native ${TANKS}`);
  });

  test(`a page's bundle is WebAssembly, with its assets and workers: ${bundlers}`, async () => {
    const jobs = pages.map((page) => ({ ...page, isServer: false, options: { noopt: true, ...page.options } }));
    const application = await new Application(tools).withPackage();
    await application.expectReports(jobs, `wasm 1,1,2,3,5,8; wasm ${TANKS}`);
  });
}
