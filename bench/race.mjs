// Times snippets side by side. Each contender is one process, a timer, which answers each line of JSON with another on
// descriptor 3: `define` a snippet and run it once, give the `value` of its last result, or `time` a batch of calls.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

/** Short, so that some escape whatever else the machine does, but long enough for garbage to cost what it does. */
const BATCH_NS = { none: 1.5e6, young: 15e6, all: 30e6 };
/** Batches that are not counted, in which V8 compiles. */
const WARMING_ROUNDS = 12;
const TOLERANCE = 1e-8;

function startTimer({ command: [program, ...args], env }) {
  const stdio = ['pipe', 'inherit', 'inherit', 'pipe'];
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio });
  const closed = once(child, 'close');
  const answers = createInterface(child.stdio[3])[Symbol.asyncIterator]();
  // The missing answer tells of a timer that has ended.
  child.stdin.on('error', () => {});
  return {
    async ask(request) {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      const { done, value } = await answers.next();
      const { answer, error } = done ? { error: 'its process ended' } : JSON.parse(value);
      if (error) throw new Error(error);
      return answer;
    },
    stop: () => child.stdin.end() && closed,
  };
}

function isRight(value, expected) {
  if (Array.isArray(expected))
    return value?.length === expected.length && expected.every((each, i) => isRight(value[i], each));
  if (typeof expected !== 'number' || typeof value !== 'number') return value === expected;
  return Math.abs(value - expected) <= TOLERANCE * Math.abs(expected);
}

/** One snippet in one timer. */
class Trial {
  count = 1;
  idle = Number.POSITIVE_INFINITY;
  batches = [];

  constructor(run, key, timer) {
    Object.assign(this, { run, key, timer });
  }

  async define() {
    await this.timer.ask({ kind: 'define', key: this.key, snippet: this.run.snippet });
    await this.check();
  }

  async check() {
    const value = await this.timer.ask({ kind: 'value', key: this.key });
    if (!isRight(value, this.run.row.expected)) throw new Error(`wrong result ${JSON.stringify(value)?.slice(0, 80)}`);
  }

  /** Runs a batch, and sizes the next one by it. */
  async time({ isCounted, garbage }) {
    const { count, key } = this;
    const { idle, busy } = await this.timer.ask({ kind: 'time', key, count, garbage });
    if (isCounted) this.idle = Math.min(this.idle, idle);
    const aim = BATCH_NS[garbage ?? 'none'];
    const taken = Math.max(busy - Math.min(this.idle, idle), 1);
    if (isCounted) this.batches.push({ busy, count });
    this.count = Math.ceil(count * Math.min(aim / taken, 30));
  }

  get nanoseconds() {
    const per = this.run.snippet.per ?? this.run.row.per ?? 1;
    return Math.min(...this.batches.map(({ busy, count }) => (busy - this.idle) / count)) / per;
  }
}

/** New processes, in which all runs are warmed, and those that are timed then take turns. */
async function session(runs, contenders, rounds) {
  const timers = new Map(Object.entries(contenders).map(([name, contender]) => [name, startTimer(contender)]));
  const trials = runs.map((run, key) => new Trial(run, key, timers.get(run.contender)));
  const timed = trials.filter(({ run }) => run.isTimed);
  const inTurn = async (list, times, step) => {
    for (let round = 0; round < times; round++) {
      for (const trial of list.filter(({ run }) => !run.error)) {
        await step(trial).catch(({ message }) => Object.assign(trial.run, { error: message }));
      }
    }
  };
  await inTurn(trials, 1, (trial) => trial.define());
  await inTurn(trials, WARMING_ROUNDS, (trial) => trial.time({ isCounted: false }));
  // A full collection throws other rows' compiled code away, so the rows that take one come last.
  for (const isLast of [false, true]) {
    const group = timed.filter(({ run }) => (run.row.garbage === 'all') === isLast);
    await inTurn(group, 1, (trial) => trial.time({ isCounted: false, garbage: trial.run.row.garbage }));
    await inTurn(group, rounds, (trial) => trial.time({ isCounted: true, garbage: trial.run.row.garbage }));
  }
  await inTurn(trials, 1, (trial) => trial.check());
  await Promise.all([...timers.values()].map((timer) => timer.stop()));
  return timed;
}

/**
 * Gives each run of `{ row, contender, snippet, isTimed }` an `error`, or if timed its `figure`: the nanoseconds of its
 * fastest batch, as the median of the sessions, since V8 compiles a little differently each time.
 */
export async function race(runs, contenders, { sessions, rounds }) {
  const figures = new Map(runs.map((run) => [run, []]));
  for (let i = 0; i < sessions; i++) {
    for (const { run, nanoseconds } of await session(runs, contenders, rounds)) figures.get(run).push(nanoseconds);
  }
  for (const [run, list] of figures) if (!run.error) run.figure = list.sort((a, b) => a - b)[list.length >> 1];
}
