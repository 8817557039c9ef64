// A project's first test: a call that was tried, with what it gave.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import type { BuildResult } from '../api/result.js';
import type { Model } from '../model/data/package.js';
import { type SampleCall, sampleCalls } from './sample-calls.js';

const MOST_TRIED = 20;
const TRIAL_MS = 3000;
const LONGEST_RESULT = 600;

/** Fortran that runs commands or names other folders is not safe to try in a scratch folder, unless it is pure. */
const REACHES_OUT = /\bexecute_command_line\b|\b(system|unlink|rename|chmod|kill|get_?env\w*)\s*\(|['"](\/|\.\.\/)\w/i;

const PLAIN = `/** As JSON has it, and to six digits, on which compilers agree. */
function plain(value) {
  const simplified = (_, each) => {
    if (typeof each === 'number') return Number(each.toPrecision(6));
    if (typeof each === 'bigint') return String(each);
    return ArrayBuffer.isView(each) ? Array.from(each) : each;
  };
  return JSON.parse(JSON.stringify(value, simplified));
}`;

const observed = ({ outputs }: SampleCall): string => `plain({ ${outputs.join(', ')} })`;

/** What the call gives, as JSON, in a process and a folder of its own. */
async function outcomeOf(call: SampleCall, entry: string, signal?: AbortSignal): Promise<string | undefined> {
  const cwd = mkdtempSync(join(tmpdir(), 'fbind-init-'));
  const script = [
    "import { writeFileSync } from 'node:fs';",
    `import * as lib from ${JSON.stringify(entry)};`,
    PLAIN,
    ...call.statements,
    `writeFileSync(new URL('outcome.json', import.meta.url), JSON.stringify(${observed(call)}));`,
  ];
  try {
    writeFileSync(join(cwd, 'trial.mjs'), script.join('\n'));
    const limits = { timeout: TRIAL_MS, killSignal: 'SIGKILL', cancelSignal: signal } as const;
    const { failed } = await execa(process.execPath, ['trial.mjs'], { cwd, stdio: 'ignore', reject: false, ...limits });
    signal?.throwIfAborted();
    const file = join(cwd, 'outcome.json');
    return failed || !existsSync(file) ? undefined : readFileSync(file, 'utf8');
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** One that gives something, the same each time, or else any that returns. */
async function findCall(model: Model, { entry, inputs }: BuildResult, signal?: AbortSignal) {
  const isRisky = inputs.some((file) => !file.endsWith('.json') && REACHES_OUT.test(readFileSync(file, 'latin1')));
  let silent: { call: SampleCall; outcome?: string } | undefined;
  const calls = sampleCalls(model).filter(({ isPure }) => isPure || !isRisky);
  for (const call of calls.slice(0, MOST_TRIED)) {
    const outcome = await outcomeOf(call, entry, signal);
    if (outcome === undefined) continue;
    silent ??= { call };
    const saysSomething = outcome !== '{}' && outcome.length <= LONGEST_RESULT && !/null|e-\d\d/.test(outcome);
    if (saysSomething && outcome === (await outcomeOf(call, entry, signal))) return { call, outcome };
  }
  return silent;
}

function testOf(title: string, body: string[]): string {
  return [`test(${JSON.stringify(title)}, () => {`, ...body.map((line) => `  ${line}`), '});'].join('\n');
}

/** The test's text, and the procedure that it calls, if any could be. `specifier` leads to the package. */
export async function firstTest(
  model: Model,
  built: BuildResult,
  specifier: string,
  signal?: AbortSignal,
): Promise<{ text: string; called?: string }> {
  const { call, outcome } = (await findCall(model, built, signal)) ?? {};
  const head = [
    "import assert from 'node:assert/strict';",
    "import { test } from 'node:test';",
    `import * as lib from ${JSON.stringify(specifier)};`,
  ].join('\n');
  const names = model.exports.slice(0, 5).map(({ name }) => name);
  const exported = `for (const name of ${JSON.stringify(names)}) assert.ok(name in lib, name);`;
  const loads = testOf('the package loads', ['assert.match(lib.FortranBackend, /native|wasm/);', exported]);
  const tests =
    call && outcome
      ? [
          PLAIN,
          testOf(`${call.label} gives what it gave at first`, [
            ...call.statements,
            "// Recorded by 'fbind init' for made-up arguments. Put a value here that you know to be right.",
            `assert.deepEqual(${observed(call)}, ${outcome});`,
          ]),
        ]
      : [loads, call ? testOf(`${call.label} returns`, call.statements) : "test.todo('call a procedure');"];
  return { text: `${[head, ...tests].join('\n\n')}\n`, called: call?.label };
}
