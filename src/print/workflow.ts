// A workflow for GitHub Actions that builds each target of a package, gathers them, and tests the whole on each system.
import type { Target } from '../build/targets/targets.js';
import { indent } from './lines.js';

export interface WorkflowRequest {
  targets: Target[];
  /** The package's folder, from the top of the repository. */
  outDir: string;
  /** The folder to pack: that one, or the top if its package.json stands for the package. */
  packed: string;
  /** The user's arguments, without any target. */
  args: string[];
}

const NODE = '22';
const LINUX = 'ubuntu-24.04';

/** Where each target runs. */
const RUNNERS: Record<string, string> = {
  'linux-arm64': `${LINUX}-arm`,
  'linux-arm64-musl': `${LINUX}-arm`,
  'win32-x64': 'windows-2025',
  'darwin-arm64': 'macos-15',
  'darwin-x64': 'macos-15-intel',
};

const runnerOf = ({ name }: Target): string => RUNNERS[name] ?? LINUX;
const isMusl = ({ triple }: Target): boolean => triple.endsWith('-musl');
const word = (text: string): string => (/^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
const line = (words: string[]): string => words.map(word).join(' ');
const fbind = (...args: string[]): string => line(['npx', '--no', '--', 'fbind', ...args]);
const aptInstall = (name: string): string => `sudo apt-get update && sudo apt-get install -y ${name}`;

/** GitHub would evaluate an expression even in a quoted word. */
const scalar = (text: string): string =>
  JSON.stringify(text.replaceAll('${{', () => ['$', "{{ '$", "{{' }}"].join('')));

const run = (command: string): string[] => [`- run: ${scalar(command)}`];

function action(name: string, inputs: Record<string, string> = {}): string[] {
  const given = Object.entries(inputs).map(([key, value]) => `${key}: ${scalar(value)}`);
  return [`- uses: actions/${name}@v4`, ...(given.length > 0 ? indent(['with:', ...indent(given)]) : [])];
}

function job(name: string, runner: string, needs: string[], steps: string[][]): string[] {
  const start = [action('checkout'), action('setup-node', { 'node-version': NODE }), run('npm ci')];
  const after = needs.length > 0 ? [`needs: [${needs.join(', ')}]`] : [];
  return [`${name}:`, ...indent([...after, `runs-on: ${runner}`, 'steps:', ...indent([...start, ...steps].flat())])];
}

/** GitHub has no runner with musl. */
function commandsOn(target: Target, commands: string[]): string[][] {
  if (!isMusl(target)) return commands.map(run);
  const inside = ['-w', '/work', `node:${NODE}-alpine`, 'sh', '-c', commands.join(' && ')];
  return [run(`docker run --rm -v "$PWD:/work" ${line(inside)}`)];
}

function compilerCommand(target: Target): string {
  if (isMusl(target)) return 'apk add build-base gfortran';
  if (target.system.name === 'darwin') return 'brew install gcc';
  return target.system.name === 'win32' ? aptInstall(target.debianPackage ?? '') : fbind('toolchain', target.name);
}

function buildJob(target: Target, { outDir, args }: WorkflowRequest): string[] {
  return job(
    `build-${target.name}`,
    target.cross.length > 0 ? LINUX : runnerOf(target),
    [],
    [
      ...commandsOn(target, [compilerCommand(target), fbind(...args, '--target', target.name)]),
      action('upload-artifact', { name: `target-${target.name}`, path: outDir }),
    ],
  );
}

/** The last build compiles nothing, and writes the scripts for all the binaries that it finds. */
function gatherJob({ targets, outDir, packed, args }: WorkflowRequest): string[] {
  return job(
    'gather',
    LINUX,
    targets.map(({ name }) => `build-${name}`),
    [
      run(aptInstall('gfortran')),
      action('download-artifact', { pattern: 'target-*', path: outDir, 'merge-multiple': 'true' }),
      run(fbind(...args, '--target', 'native', '--no-prebuild', '--no-compile')),
      run(
        `mkdir packed && ${line(['npm', 'pack', `./${packed}`, '--ignore-scripts', '--pack-destination', 'packed'])}`,
      ),
      action('upload-artifact', { name: 'package', path: 'packed/*.tgz' }),
    ],
  );
}

/** A `pretest` script would build again, and the test is of what was gathered. */
function testJob(target: Target, { outDir, packed }: WorkflowRequest): string[] {
  const backend = `FBIND_BACKEND=${target.backend}`;
  const commands = [
    `${backend} ${line(['node', `./${outDir}/index.js`])}`,
    `${backend} npm test --if-present --ignore-scripts`,
  ];
  return job(
    `test-${target.name}`,
    runnerOf(target),
    ['gather'],
    [
      action('download-artifact', { name: 'package', path: 'packed' }),
      run(`mkdir -p ${word(`./${packed}`)} && tar xzf packed/*.tgz --strip-components=1 -C ${word(`./${packed}`)}`),
      ...commandsOn(target, commands),
    ],
  );
}

export function printWorkflow(request: WorkflowRequest): string {
  const { targets } = request;
  const jobs = [
    ...targets.map((target) => buildJob(target, request)),
    gatherJob(request),
    ...targets.map((target) => testJob(target, request)),
  ];
  return [
    "# Written by 'fbind workflow', for you to edit. The artifact 'package' is the archive to publish.",
    'name: Build the Fortran package',
    'on: [push, workflow_dispatch]',
    'permissions:',
    '  contents: read',
    'defaults:',
    '  run:',
    '    shell: bash',
    'jobs:',
    ...jobs.flatMap((lines) => [...indent(lines), '']),
  ].join('\n');
}
