import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { responseFile } from '../../../templates/install/toolchain.mjs';
import { FbindError } from '../../diagnostics.js';
import type { Workspace } from '../compile/workspace.js';
import { LinkFailure } from '../failures/errors.js';
import { linkFailure } from '../failures/explain.js';
import type { ObjectFile } from '../remedies/symbols.js';
import { execute } from '../tools/process.js';
import { foreignError, type Libraries } from './libraries.js';
import { systemLibraries, type Tools } from './toolchain/tools.js';

/** Pages that are never touched cost nothing. */
const STACK_BYTES = 64 * 2 ** 20;

const FLAGS = [
  // A call whose type is not its callee's is only a warning, and would trap.
  '--fatal-warnings',
  '--error-limit=0',
  '--no-demangle',
  '--entry=_initialize',
  // So an overflow traps, and overwrites no data.
  '--stack-first',
  ...['-z', `stack-size=${STACK_BYTES}`],
  `--max-memory=${2 ** 32}`,
  '--export=__stack_pointer',
];

export interface LinkInputs {
  /** In the order of their modules: of the copies of a type's tables the first counts, and only its own is whole. */
  objects: string[];
  graph: ObjectFile[];
  libraries: Libraries;
}

export async function link(
  { objects, graph, libraries }: LinkInputs,
  workspace: Workspace,
  tools: Tools,
): Promise<Buffer> {
  const { settings, recipe, objectDir } = workspace;
  settings.onProgress?.({ stage: 'link' });
  const cwd = dirname(objectDir);
  const wrapped = graph.flatMap(({ exports }) =>
    [...exports.keys()].flatMap((name) => /^__wrap_(.+)/.exec(name)?.[1] ?? []),
  );
  const inputs = [join(tools.libraryDir, 'crt1-reactor.o'), ...objects, ...libraries.usable, ...systemLibraries(tools)];
  writeFileSync(join(cwd, 'objects.rsp'), responseFile(inputs));
  const command = [
    ...tools.linker,
    ...FLAGS,
    ...(settings.debug ? [] : ['--strip-all', '--compress-relocations']),
    ...wrapped.map((name) => `--wrap=${name}`),
    ...['@objects.rsp', '-o', `${recipe.name}.wasm`],
  ];
  const { ok, stderr } = await execute(command, settings, { cwd });
  if (ok) return readFileSync(join(cwd, `${recipe.name}.wasm`));
  const failure = linkFailure(stderr, workspace);
  if (!(failure instanceof LinkFailure)) throw failure;
  const { missing } = failure.symbols;
  if (missing.length > 0 && libraries.foreign.length > 0 && !settings.allowMissing) {
    throw new FbindError([foreignError(libraries, missing)]);
  }
  throw new LinkFailure(failure.diagnostics, workspace, failure.symbols, graph);
}
