import { fail } from '../../diagnostics.js';
import { didYouMean } from '../../suggest.js';
import { type Line, startOf } from '../lines.js';
import { Budget } from './budget.js';

type Rules = Map<string, string[]>;

const PREDEFINED = {
  _c: 's,d,c,z',
  prefix: 's,d,c,z',
  _t: 'real,double precision,complex,double complex',
  ftype: 'real,double precision,complex,double complex',
  ctype: 'float,double,complex_float,complex_double',
  ftypereal: 'real,double precision,\\0,\\1',
  ctypereal: 'float,double,\\0,\\1',
};

/** `<...>`, where neither bracket is escaped. */
const RULE = /(?<!\\)<((?:\\.|[^\\<>])*)>/g;
const DEFINITION = /^\s*(\w+)\s*=(.*)$/;
const START = /^(?: {5}[$*])?\s*(?:subroutine|function)\b/i;
const END = /^\s*end\s*(?:subroutine|function)\b/i;

function items(list: string): string[] {
  const words = list.split(/(?<!\\),/).map((word) => word.trim().replaceAll('\\,', ','));
  for (const [i, word] of words.entries()) if (/^\\\d+$/.test(word)) words[i] = words[Number(word.slice(1))] ?? word;
  return words;
}

/** Notes the definitions on a line, and gives the line without them. */
function takeDefinitions(text: string, rules: Rules): string {
  return text.replace(RULE, (whole, inside: string) => {
    const [, name, list] = DEFINITION.exec(inside) ?? [];
    if (name === undefined) return whole;
    rules.set(name, items(list ?? ''));
    return '';
  });
}

function expandRoutine(block: Line[], shared: Rules, output: Line[], budget: Budget): void {
  const own: Rules = new Map();
  for (const { text } of block) takeDefinitions(text, own);
  for (const [name, words] of own) if (!shared.has(name)) shared.set(name, words);

  let count: number | undefined;
  const wordFor = (inside: string, line: Line, index: number, inComment: boolean): string => {
    const name = DEFINITION.exec(inside)?.[1] ?? /^\s*(\w+)\s*$/.exec(inside)?.[1];
    const words = name === undefined ? items(inside) : (own.get(name) ?? shared.get(name));
    // Such as `a<1||b>2`, or an address in a comment.
    if (name === undefined && words?.length === 1) return `<${inside}>`;
    if (!inComment) count ??= words?.length;
    if (words && (words.length === count || inComment)) return words[index] ?? inside;
    if (inComment) return `<${inside}>`;
    const location = startOf(line);
    if (words) fail(`<${inside}> has ${words.length} items, but this routine is repeated ${count} times`, { location });
    return fail(`the template rule <${name}> is not defined`, { location, hint: didYouMean(inside, shared.keys()) });
  };
  for (let index = 0; index < (count ?? 1); index++) {
    for (const line of block) {
      const comment = line.text.search(/!(?!=|f2py|fbind)|^[cC*]\s/);
      const text = line.text
        .replace(RULE, (_, inside: string, at: number) =>
          budget.take(line, wordFor(inside, line, index, comment >= 0 && at > comment)),
        )
        .replace(/\\([<>])/g, '$1');
      output.push({ ...line, text });
    }
    // The first copy has shown how many there will be.
    const bytes = index === 0 ? block.reduce((sum, { text }) => sum + text.length, 0) : 0;
    if (index === 0 && block[0]) budget.spend(block[0], block.length * (count ?? 1), bytes * (count ?? 1));
  }
}

/** Expands NumPy's templates for Fortran and signatures: a routine is repeated for each item of its `<a,b>` rules. */
export function expandFortranTemplate(lines: Line[]): Line[] {
  const rules: Rules = new Map(Object.entries(PREDEFINED).map(([name, list]) => [name, items(list)]));
  const output: Line[] = [];
  const budget = new Budget();
  let block: Line[] | undefined;
  let typeLine: Line | undefined;
  for (const line of lines) {
    if (!block && START.test(line.text)) {
      // In fixed form, the type of a function may stand on the line before.
      block = typeLine && /^ {5}[$*]/.test(line.text) && output.pop() ? [typeLine] : [];
    }
    typeLine = block ? undefined : line;
    if (!block) output.push({ ...line, text: takeDefinitions(line.text, rules) });
    block?.push(line);
    if (block && END.test(line.text)) {
      expandRoutine(block, rules, output, budget);
      block = undefined;
    }
  }
  if (block) expandRoutine(block, rules, output, budget);
  return output;
}
