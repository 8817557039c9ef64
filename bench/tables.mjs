// Prints figures as Markdown tables.

const SCALES = {
  ns: [
    [1e9, 's'],
    [1e6, 'ms'],
    [1e3, 'µs'],
    [1, 'ns'],
  ],
  bytes: [
    [1e9, 'GB'],
    [1e6, 'MB'],
    [1e3, 'kB'],
  ],
};

const HEADINGS = { pooled: '`--pool-results`', specific: 'Its specific', other: 'Beside', engine: 'Time' };

function amount(figure, unit = 'ns') {
  if (!figure) return '';
  const rounded = Number(figure.toPrecision(3));
  const [size, name] = SCALES[unit].find(([least]) => rounded >= least) ?? SCALES[unit].at(-1);
  return `${Number((figure / size).toPrecision(3))} ${name}`;
}

export const decimal = (ratio) => (Number.isFinite(ratio) ? ratio.toFixed(2) : '');
export const geometricMean = (ratios) =>
  Math.exp(ratios.reduce((sum, each) => sum + Math.log(each), 0) / ratios.length);

/** Leaves out the columns that are empty. */
function markdown(head, rows) {
  const columns = head.map((_, column) => column).filter((column) => rows.some((row) => row[column]));
  const widths = head.map((_, column) => Math.max(3, ...[head, ...rows].map((row) => row[column]?.length ?? 0)));
  const line = (cells) => `| ${columns.map((column) => (cells[column] ?? '').padEnd(widths[column])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

/** The rows of a table that were timed, each with its `figures` by column and the `floors` that the engine sets. */
export function measuredRows({ rows }, runs) {
  const engine = (id) => runs.find(({ row, column }) => column === 'engine' && row.id === id)?.figure;
  return rows.flatMap((row) => {
    const own = runs.filter((run) => run.row === row);
    const figures = Object.fromEntries(own.map(({ column, figure }) => [column, figure]));
    const floors = [row.engine, row.pooledEngine].map((ids) => ids?.reduce((sum, id) => sum + engine(id), 0));
    return own.length === 0 ? [] : { ...row, figures, floors };
  });
}

/** `label` is the field that names a row. In a mean, the first subject stands in for one that a row does not have. */
export function shapeTable({ heading, subjects, beside, mean }, rows, label) {
  const titleOf = (column) => HEADINGS[column] ?? column;
  const head = [
    heading,
    titleOf(beside) ?? '',
    ...subjects.flatMap((each) => [titleOf(each), 'Ratio']),
    'Engine alone',
  ];
  const lines = rows.map(({ [label]: name, figures, floors: [floor, pooledFloor] }) => [
    name,
    amount(figures[beside]),
    ...subjects.flatMap((each) => [amount(figures[each]), decimal(figures[each] / figures[beside])]),
    amount(floor) + (pooledFloor ? `; pooled ${amount(pooledFloor)}` : ''),
  ]);
  const meanOf = (subject) => {
    if (!rows.some(({ figures }) => subject in figures)) return '';
    return decimal(
      geometricMean(rows.map(({ figures }) => (figures[subject] ?? figures[subjects[0]]) / figures[beside])),
    );
  };
  const last = ['**geometric mean**', '', ...subjects.flatMap((each) => ['', meanOf(each)])];
  return markdown(head, mean && rows.length > 1 ? [...lines, last] : lines);
}

/** Rows of `{ work, unit, fbind, peer, figure }`. */
export function buildTable(rows) {
  const line = ({ work, unit, fbind, peer, figure }) => [
    work,
    amount(fbind, unit),
    peer ? `${peer}: ${amount(figure, unit)}` : '',
    decimal(fbind / figure),
  ];
  return markdown(['Work', 'fbind', 'Beside', 'Ratio'], rows.map(line));
}
