// Draws each call's ratio to f2py as a bar from 1, on a logarithmic scale.

const [WIDTH, MARGIN, LINE] = [820, 16, 17];
/** Where a ratio of 1 stands, and how far a doubling leads from there. */
const [LEVEL, DOUBLING] = [590, 44];

function text(x, y, content, attributes = '') {
  const escaped = content.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('`', '');
  return `<text x="${x}" y="${y}"${attributes}>${escaped}</text>`;
}

function bar({ title, figures }, index) {
  const ratio = figures.fbind / figures.f2py;
  const y = MARGIN + (index + 3) * LINE;
  const length = Math.max(1, Math.round(Math.min(Math.abs(Math.log2(ratio)), 4) * DOUBLING));
  const [x, colour, label] = ratio <= 1 ? [LEVEL - length, '#734f96', LEVEL] : [LEVEL, '#b6bcc4', LEVEL + length];
  return [
    text(MARGIN, y, title),
    `<rect x="${x}" y="${y - 11}" width="${length}" height="13" fill="${colour}"/>`,
    text(label + 6, y, ratio.toFixed(2)),
  ];
}

export function chartOf(rows) {
  const height = 2 * MARGIN + (rows.length + 2) * LINE;
  const title = "fbind's time over f2py's; a bar to the left is faster";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" font-family="sans-serif" font-size="12" fill="#1f2328">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(MARGIN, MARGIN + LINE, title, ' font-size="15"'),
    ...rows.flatMap(bar),
    '</svg>\n',
  ].join('\n');
}
