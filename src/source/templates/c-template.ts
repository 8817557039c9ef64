import { fail } from '../../diagnostics.js';
import { didYouMean } from '../../suggest.js';
import { LIMITS } from '../limits.js';
import { type Line, startOf } from '../lines.js';
import { Budget } from './budget.js';

const BEGIN = /^\s*\/\*\*begin repeat(\d*)/;
const MOST_ITEMS = 10_000;

/** `a*2` is `a,a`, and `(a,b)*2` is `a,b,a,b`. */
function items(list: string, header: Line): string[] {
  const repeat = (text: string, count: string): string => {
    if (Number(count) * text.split(',').length > MOST_ITEMS) {
      fail(`a template rule has more than ${MOST_ITEMS} items`, { location: startOf(header) });
    }
    return Array<string>(Number(count)).fill(text).join(',');
  };
  return list
    .replace(/\(([^()]*)\)\*(\d+)/g, (_, group: string, count: string) => repeat(group, count))
    .split(',')
    .flatMap((item) => {
      const [, text, count] = /^([^*]+)\*(\d+)$/.exec(item.trim()) ?? [];
      return text && count ? repeat(text, count).split(',') : [item.trim()];
    });
}

function readRules(header: Line[], first: Line): Map<string, string[]> {
  const text = header.map((line) => line.text.replace(/^\s*\*(?!\/)|\\$/g, '')).join(' ');
  const rules = new Map<string, string[]>();
  for (const [, name = '', list = ''] of text.matchAll(/#\s*(\w+)\s*=([^#]*)#/g)) rules.set(name, items(list, first));
  if (new Set([...rules.values()].map(({ length }) => length)).size !== 1) {
    fail('a repeat needs rules such as #name=a,b#, all with the same number of items', { location: startOf(first) });
  }
  return rules;
}

function expand(lines: Line[], values: Map<string, string>, output: Line[], budget: Budget, depth = 0): void {
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i] as Line;
    const location = startOf(line);
    budget.spend(line, 1, line.text.length);
    const level = BEGIN.exec(line.text)?.[1];
    if (level === undefined) {
      const substitute = (whole: string, name: string): string =>
        values.get(name) ??
        (values.size === 0
          ? whole
          : fail(`${whole} is not defined`, { location, hint: didYouMean(name, values.keys()) }));
      output.push({
        ...line,
        text: line.text.replace(/@(\w+)@/g, (whole, name: string) => budget.take(line, substitute(whole, name))),
      });
      continue;
    }
    if (depth >= LIMITS.nesting) fail(`repeats are nested more than ${LIMITS.nesting} deep`, { location });
    const closing = `/**end repeat${level}**/`;
    let [start, end] = [i, i];
    while (start < lines.length && !lines[start]?.text.includes('*/')) start++;
    while (end < lines.length && !lines[end]?.text.includes(closing)) end++;
    if (end === lines.length || end <= start) fail(`this repeat has no ${closing}`, { location });
    const rules = [...readRules(lines.slice(i, start + 1), line)];
    const body = lines.slice(start + 1, end);
    for (let k = 0; k < (rules[0]?.[1].length ?? 0); k++) {
      budget.spend(line, 1, 0);
      const chosen = rules.map(([name, words]): [string, string] => [name, words[k] ?? '']);
      expand(body, new Map([...values, ...chosen]), output, budget, depth + 1);
    }
    i = end;
  }
}

/** Expands NumPy's templates for C: `begin repeat` blocks, with `#name=a,b#` rules and `@name@` places. */
export function expandCTemplate(lines: Line[]): Line[] {
  const output: Line[] = [];
  expand(lines, new Map(), output, new Budget());
  return output;
}
