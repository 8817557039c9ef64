// Prints rows of `{ work, unit, figures, limits }` as Markdown. A limit is the most that fbind / that peer may be,
// and is undefined in a row that has no goal.

export const CONTENDERS = ['fbind', 'f2py', 'koffi', 'Node-API', 'Fortran'];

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

export function amount(figure, unit) {
  if (figure === undefined) return '';
  const [size, name] = SCALES[unit].find(([least]) => figure >= least) ?? SCALES[unit].at(-1);
  return `${Number((figure / size).toPrecision(3))} ${name}`;
}

/** Whether the row sets several contenders side by side. */
export function isContest({ figures }) {
  return 'f2py' in figures;
}

function verdict({ figures, limits }) {
  const ratios = Object.entries(limits).map(([peer, most]) => ({ peer, most, ratio: figures.fbind / figures[peer] }));
  const [{ peer, most, ratio }] = ratios;
  if (most === undefined) return { peer, cells: [ratio.toFixed(2), '', ''] };
  const missed = ratios.filter((each) => each.ratio > each.most).map((each) => each.peer);
  const met = missed.length === 0 ? 'yes' : ratios.length > 1 ? `**no** (${missed.join(', ')})` : '**no**';
  return { peer, cells: [ratio.toFixed(2), String(most), met] };
}

function table(head, rows) {
  if (rows.length === 0) return [];
  const widths = head.map((_, column) => Math.max(3, ...[head, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [[head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n')];
}

export function tablesOf(rows) {
  const contests = rows.filter(isContest).map((row) => {
    const { peer, cells } = verdict(row);
    return [row.work, ...CONTENDERS.map((name) => amount(row.figures[name], row.unit)), peer, ...cells];
  });
  const pairs = rows
    .filter((row) => !isContest(row))
    .map((row) => {
      const { peer, cells } = verdict(row);
      return [
        row.work,
        amount(row.figures.fbind, row.unit),
        `${peer}: ${amount(row.figures[peer], row.unit)}`,
        ...cells,
      ];
    });
  const judged = ['Ratio', 'Goal', 'Met'];
  return [
    ...table(['Work', ...CONTENDERS, 'Beside', ...judged], contests),
    ...table(['Work', 'fbind', 'Beside', ...judged], pairs),
  ].join('\n\n');
}
