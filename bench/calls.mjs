// Measures the rows of shapes/ on their contenders.
import { CONTENDERS } from './contenders/index.mjs';
import { race } from './race.mjs';
import { TABLES } from './shapes/index.mjs';

const EFFORT = { quick: { sessions: 1, rounds: 12 }, full: { sessions: 3, rounds: 12 } };
const ROWS = TABLES.flatMap(({ rows }) => rows);

/** The rows that `filter` names, by their id, its start or their table's id, and the engine's rows that they cite. */
export function rowsNamed(filter) {
  const named = TABLES.flatMap((table) =>
    table.id === filter ? table.rows : table.rows.filter(({ id }) => `${id}-`.startsWith(`${filter}-`)),
  );
  return [
    ...named,
    ...ROWS.filter(({ id }) =>
      named.some(({ engine = [], pooledEngine = [] }) => [...engine, ...pooledEngine].includes(id)),
    ),
  ];
}

function runsOf(row, isTimed) {
  return Object.entries(row.runs).map(([column, run]) => {
    const { on = column, ...snippet } = typeof run === 'string' ? { call: run } : run;
    return { row, column, contender: on, snippet, isTimed };
  });
}

/** Those that can be had here. The others are in `notes`. */
async function prepare(names, options, notes) {
  const ready = {};
  for (const name of new Set(names)) {
    try {
      ready[name] = await CONTENDERS[name].prepare(options);
    } catch (error) {
      if (name === 'fbind') throw error;
      notes.push(`Not measured: ${name}, since ${error.message}`);
    }
  }
  return ready;
}

/** Gives the timed `runs`, those that `failed`, the peers' `versions`, and `notes` on the peers that are missing. */
export async function measureCalls(filters, options) {
  const chosen = new Set(filters.length > 0 ? filters.flatMap(rowsNamed) : ROWS);
  const all = ROWS.flatMap((row) => runsOf(row, chosen.has(row)));
  const notes = [];
  const needed = all.filter(({ isTimed }) => isTimed).map(({ contender }) => contender);
  const contenders = await prepare(needed, options, notes);
  const borrowed = Object.keys(contenders).flatMap((name) =>
    all
      .filter(({ contender }) => contender === CONTENDERS[name].like)
      .map((run) => ({ ...run, contender: name, isTimed: false })),
  );
  const runs = [...all.filter(({ contender }) => contender in contenders), ...borrowed];
  await race(runs, contenders, options.quick ? EFFORT.quick : EFFORT.full);
  return {
    runs: runs.filter(({ isTimed }) => isTimed),
    failed: runs.filter(({ error }) => error),
    versions: Object.values(contenders).flatMap(({ version }) => version ?? []),
    notes,
  };
}
