/** The function of a generic, which calls the specific that its arguments choose. */
import type { CertainForm, Generic, ScalarClass, Specific } from '../../model/data/package.js';
import { Locals } from './body.js';
import type { Code } from './calls.js';
import type { Script } from './script.js';
import { block, quoted } from './syntax.js';

function testOf(script: Script, value: string, scalar: ScalarClass): string {
  if (scalar === 'complex') return script.run('isComplexLiteral', value);
  return scalar === 'int32'
    ? `typeof ${value} === 'number' && (${value} | 0) === ${value}`
    : `typeof ${value} === '${scalar}'`;
}

/** `calling` is the statement that passes on so many of the values. */
function tryCertain(
  locals: Locals,
  { classes, options }: CertainForm,
  given: string[],
  calling: (count: number) => string,
): string[] {
  const { script } = locals;
  const count = classes.length;
  const tests = classes.map((each, i) => testOf(script, given[i] as string, each));
  const bare = `if (${[`arguments.length === ${count}`, ...tests].join(' && ')}) ${calling(count)}`;
  if (options.length === 0) return [bare];
  const [key, value, isCertain] = ['key', 'option', 'isCertain'].map((name) => locals.named(name)) as string[];
  const named = script.cast(given[count] as string, 'Record<string, unknown>');
  const isPlain = `${script.cast(given[count] as string, 'object | undefined')}?.constructor === Object`;
  const fits = options.map(
    ({ name, taken }) => `(${key} === ${quoted(name)} && ${testOf(script, value as string, taken)})`,
  );
  return [
    bare,
    ...block(`if (${[`arguments.length === ${count + 1}`, ...tests, isPlain].join(' && ')})`, [
      `let ${isCertain} = true;`,
      ...block(`for (const ${key} in ${named})`, [
        `const ${value} = ${named}[${key}];`,
        `${isCertain} &&= ${fits.join(' || ')};`,
      ]),
      `if (${isCertain}) ${calling(count + 1)}`,
    ]),
  ];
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
    const takesOptions = specifics.some(({ takes, options }) => takes.length === position && options.length > 0);
    return `.${takesObject ? 'afterLikelyObject' : takesOptions ? 'afterLikelyOptions' : 'after'}(${passed[position]})`;
  };
  const lines = [
    ...certain.flatMap((form) =>
      tryCertain(locals, form, given, (count) => calling(specifics[form.specific] as Specific, hidden + count)),
    ),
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
