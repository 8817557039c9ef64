/** The function of a generic, which calls the specific that its arguments choose. */
import type { Generic, ScalarClass, Specific } from '../../model/data/package.js';
import { Locals } from './body.js';
import type { Code } from './calls.js';
import type { Script } from './script.js';
import { block } from './syntax.js';

function testOf(value: string, scalar: ScalarClass): string {
  return scalar === 'int32'
    ? `typeof ${value} === 'number' && (${value} | 0) === ${value}`
    : `typeof ${value} === '${scalar}'`;
}

/** A choice that is remembered leads to a direct call, which V8 can inline. It would allocate a rest parameter. */
export function chooseSpecific(script: Script, generic: Generic, finish: (result: string) => string): Code {
  const { hidden, specifics, certain } = generic;
  const locals = new Locals(script);
  const [forms, choice] = [script.name(generic, 'table'), locals.named('choice')];
  const countOf = ({ takes, options }: Specific): number => takes.length + Math.min(options.length, 1);
  const most = Math.max(hidden, ...specifics.map(countOf)) - hidden;
  const given = Array.from({ length: most }, (_, i) => locals.named(`value${i + 1}`));
  const passed = hidden > 0 ? ['this', ...given] : given;
  const all = `${hidden > 0 ? 'this, ' : ''}...arguments`;
  const calling = ({ callable }: Specific, count: number): string =>
    `return ${finish(`${script.cast(script.name(callable), 'Function')}(${passed.slice(0, count).join(', ')})`)};`;
  const after = (position: number): string => {
    const takesObject = specifics.some(({ takes }) => takes[position]?.class && takes[position].rank === 0);
    return `.${takesObject ? 'afterLikelyObject' : 'after'}(${passed[position]})`;
  };
  const lines = [
    ...certain.map(({ specific, classes }) => {
      const tests = [
        `arguments.length === ${classes.length}`,
        ...classes.map((each, i) => testOf(given[i] as string, each)),
      ];
      return `if (${tests.join(' && ')}) ${calling(specifics[specific] as Specific, classes.length)}`;
    }),
    `${most > 0 ? 'let' : 'const'} ${choice} = ${forms}.choices${hidden > 0 ? after(0) : ''};`,
    ...given.map((_, i) => `if (arguments.length > ${i}) ${choice} = ${choice}${after(hidden + i)};`),
    ...block(
      `switch (arguments.length > ${most} ? -1 : ${choice}.specific)`,
      specifics.map((specific, index) => `case ${index}: ${calling(specific, countOf(specific))}`),
    ),
    `return ${finish(`${forms}.choose(${all})(${all})`)};`,
  ];
  return { parameters: given, lines };
}
