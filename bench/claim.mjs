// Words the README's claim from the figures, so that it names whatever loses.
import { decimal, geometricMean } from './tables.mjs';

const ratioOf = ({ figures }) => figures.fbind / figures.f2py;

/** `calls` and `workloads` are the measured rows of those tables. */
export function claimOf(calls, workloads) {
  const worst = new Map();
  for (const row of [...calls, ...workloads].sort((a, b) => ratioOf(b) - ratioOf(a))) {
    const topic = row.topic ?? row.title;
    const ratio = ratioOf(row).toFixed(ratioOf(row) < 1.1 ? 2 : 1);
    if (ratio > 1 && !worst.has(topic)) worst.set(topic, `${topic} (${ratio})`);
  }
  const ahead = calls.filter((row) => ratioOf(row) < 1).length;
  const losers = new Intl.ListFormat('en-GB').format(worst.values());
  const text = [
    `Over ${calls.length} shapes of call, fbind takes ${decimal(geometricMean(calls.map(ratioOf)))} of f2py's time`,
    `as a geometric mean, and is ahead on ${ahead}.`,
    worst.size > 0 ? `It loses, by these ratios at worst, on some ${losers}.` : '',
  ];
  return text
    .join(' ')
    .trim()
    .replace(/(.{1,116})(?: |$)/g, '$1\n')
    .trimEnd();
}
