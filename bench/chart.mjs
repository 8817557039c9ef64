// Draws the contests of the benchmark as bars.
import { amount, CONTENDERS, isContest } from './tables.mjs';

const [WIDTH, COLUMNS, MARGIN, LABEL, LONGEST, LINE] = [820, 2, 16, 68, 240, 17];
const PANEL_HEIGHT = (CONTENDERS.length + 2) * LINE;

function text(x, y, content, attributes = '') {
  return `<text x="${x}" y="${y}"${attributes}>${content.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</text>`;
}

/** Each panel has a scale of its own, on which the slowest contender fills the width. */
function panel({ work, unit, figures }, index) {
  const x = MARGIN + ((index % COLUMNS) * WIDTH) / COLUMNS;
  const y = MARGIN + 2 * LINE + Math.floor(index / COLUMNS) * PANEL_HEIGHT;
  const slowest = Math.max(...Object.values(figures));
  const bars = CONTENDERS.filter((name) => name in figures).flatMap((name, place) => {
    const baseline = y + (place + 2) * LINE;
    const length = Math.max(1, Math.round((LONGEST * figures[name]) / slowest));
    const colour = name === 'fbind' ? '#734f96' : '#b6bcc4';
    return [
      text(x, baseline, name),
      `<rect x="${x + LABEL}" y="${baseline - 11}" width="${length}" height="13" fill="${colour}"/>`,
      text(x + LABEL + length + 6, baseline, amount(figures[name], unit)),
    ];
  });
  return [text(x, y + LINE - 2, work, ' font-weight="bold"'), ...bars];
}

export function chartOf(rows) {
  const contests = rows.filter(isContest);
  const height = 2 * MARGIN + LINE + Math.ceil(contests.length / COLUMNS) * PANEL_HEIGHT;
  const title = 'Time for one call; shorter is better';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" font-family="sans-serif" font-size="12" fill="#1f2328">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(MARGIN, MARGIN + LINE, title, ' font-size="15"'),
    ...contests.flatMap(panel),
    '</svg>\n',
  ].join('\n');
}
