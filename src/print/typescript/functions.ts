/** Functions, methods and accessors. A body checks whatever it is given, so only the overloads have real types. */
import type { Body, Callable } from '../../model/data/package.js';
import type { Signature } from '../../model/data/types.js';
import { indent } from '../lines.js';
import { Locals } from './body.js';
import { type Code, printCall } from './calls.js';
import { chooseSpecific } from './generics.js';
import type { Script } from './script.js';
import { block, comment, declaring, key, type Line, quoted } from './syntax.js';
import { printSignature, signatureDoc } from './types.js';

const ALL = '...values';

function showParts(
  script: Script,
  { count, parts, takesThis, isArray, mayBeNull }: Extract<Body, { does: 'show-parts' }>,
  finish: (result: string) => string,
): Code {
  const locals = new Locals(script);
  const outer = count.signature.parameters.map(({ name }) => locals.named(name));
  const [total, index, value] = [locals.named('total'), locals.named('index'), locals.named('value')];
  const inner = isArray ? [...outer, index] : outer;
  const accessors = parts.flatMap(({ name, property: { getter, setter } }) => [
    `get ${key(name)}() { return ${script.name(getter as Callable)}(${inner.join(', ')}); },`,
    ...(setter ? [`set ${key(name)}(${value}) { ${script.name(setter)}(${[...inner, value].join(', ')}); },`] : []),
  ]);
  const [shown, counting] = [locals.named('shown'), `${script.name(count)}(${outer.join(', ')})`];
  const lines = [
    ...(takesThis ? [`const ${outer[0]} = this;`] : []),
    isArray || mayBeNull ? `const ${total} = ${script.cast(counting, 'number')};` : `${counting};`,
    ...(mayBeNull ? [`if (${total} < 0) return null;`] : []),
    `const ${shown} = (${isArray ? `_${script.typed(': unknown')}, ${index}${script.typed(': number')}` : ''}) => ${script.use('frozenMembers')}({`,
    ...indent(accessors),
    '});',
    `return ${finish(isArray ? `Object.freeze(Array.from({ length: ${total} }, ${shown}))` : `${shown}()`)};`,
  ];
  return { parameters: takesThis ? [] : outer, lines };
}

/** `finish` has the last word on the result. */
export function codeOf(
  script: Script,
  callable: Callable,
  isAsync: boolean,
  finish = (result: string): string => result,
): Code {
  const { body } = callable;
  const twin = isAsync ? 'Async' : '';
  const giving = (result: string, ...parameters: string[]): Code => ({
    parameters,
    lines: [`return ${finish(result)};`],
  });
  switch (body.does) {
    case 'call':
      return printCall(script, body, isAsync, finish);
    case 'map':
      return giving(
        script.run(`mapElements${twin}`, script.name(callable, 'table'), script.name(body.scalar) + twin, 'values'),
        ALL,
      );
    case 'choose': {
      if (!isAsync) return chooseSpecific(script, body.generic, finish);
      const passed = body.generic.hidden > 0 ? `this, ${ALL}` : ALL;
      return giving(`${script.name(body.generic, 'table')}.callAsync([${passed}])`, ALL);
    }
    case 'forward':
      return giving(`${script.cast(script.name(body.to) + twin, 'Function')}(this, ${ALL})`, ALL);
    case 'show-parts':
      return showParts(script, body, finish);
    case 'get-external':
      return giving(script.run('external', body.index));
    case 'set-external':
      return {
        parameters: ['given'],
        lines: [
          `${script.run('setExternal', body.index, 'given', script.name(body.callback, 'table'), quoted(body.site))};`,
        ],
      };
  }
}

function annotated(script: Script, parameter: string, isOptional: boolean): string {
  if (parameter === 'options') return parameter + script.typed('?: Record<string, unknown>');
  return parameter + script.typed(parameter === ALL ? ': unknown[]' : isOptional ? '?: unknown' : ': unknown');
}

/** One line for each different signature, with documentation where that differs from the first's, which editors fall back on. */
export function printOverloads(
  overloads: Signature[],
  print: (signature: Signature) => string,
  docOf: (signature: Signature) => string,
  declare: (text: string) => Line[],
): Line[] {
  const seen = new Set<string>();
  const firstDoc = overloads[0] && docOf(overloads[0]);
  return overloads.flatMap((signature) => {
    const text = print(signature);
    if (seen.has(text)) return [];
    const doc = docOf(signature);
    const deprecated = signature.deprecated && `@deprecated ${signature.deprecated}`;
    const shown = seen.size === 0 || doc !== firstDoc || deprecated ? [doc, deprecated].filter(Boolean).join('\n') : '';
    seen.add(text);
    return [...comment(shown), ...declare(text)];
  });
}

/** How a function or a method is introduced. */
export interface Heading {
  /** What comes before its name, and then before `async`. */
  keyword: string;
  modifier?: string;
  name: string;
  asyncName: string;
  /** Whether callers see it, and so need its overloads. */
  isPublic: boolean;
  /** TypeScript wants an override to fit what it overrides, which Fortran's names do not promise. */
  overrides?: boolean;
}

/** With its asynchronous twin, if it has one. */
export function printFunction(script: Script, callable: Callable, heading: Heading): Line[][] {
  const { keyword, modifier = '', isPublic, overrides } = heading;
  const excuse = overrides && script.hasTypes ? ['// @ts-ignore'] : [];
  return (callable.hasAsync ? [false, true] : [false]).map((isAsync) => {
    const name = isAsync ? heading.asyncName : heading.name;
    const overloads = printOverloads(
      isPublic && script.hasTypes ? callable.overloads : [],
      (signature) => printSignature(script, signature, isAsync),
      (signature) => (isAsync ? `{@link ${heading.name}}, off the main thread.` : signatureDoc(signature)),
      (text) => [...excuse, declaring(modifier + keyword, `${name}${text};`, callable.location)],
    );
    if (!script.hasCode) return overloads;
    const { parameters, lines } = codeOf(script, callable, isAsync);
    const awaits = isAsync && callable.body.does === 'call';
    const { body, signature } = callable;
    const givesNothing =
      signature.returns.form === 'void' && (body.does === 'call' ? !body.each : body.does === 'set-external');
    const returns = script.typed(givesNothing ? '' : awaits ? ': Promise<unknown>' : ': unknown');
    const head = `${modifier}${awaits ? 'async ' : ''}${keyword}${name}(${parameters.map((each) => annotated(script, each, body.does === 'choose')).join(', ')})${returns}`;
    return [...overloads, ...excuse, ...block(head, lines)];
  });
}
