/** The steps that belong to no one kind of value. */
import type { Parameter } from '../../../model/data/call.js';
import type { Handlers, Held, Named } from '../../../model/data/steps.js';
import type { Body } from '../body.js';
import { printOperand } from '../formulas.js';
import { list, quoted } from '../syntax.js';

/** What has to stay alive. */
function kept(body: Body, parameter: Parameter, held: Held): string {
  const value = body.value(parameter);
  if (held === 'array') return body.script.run('dataOf', value);
  if (held === 'any') return `${body.memberOf(parameter, 'operand')}?.data ?? ${body.given(parameter)}`;
  if (held !== 'object') return value;
  if (parameter.allocated) return body.local(parameter, 'Object');
  return body.stepOf(parameter, 'read-object')?.as === 'plain-input'
    ? `${value}?.temporary ? ${value} : ${body.given(parameter)}`
    : body.given(parameter);
}

const holdersOf = (body: Body, holders: Parameter[]): string =>
  list(holders.map((each) => body.local(each, each.returned ? 'Out' : 'Value')));

export function handleOf(body: Body, { parameter, held }: Named<'show-to-callbacks'>): string {
  return held === 'any' ? body.memberOf(parameter, 'handle') : body.value(parameter);
}

type Op =
  | 'check'
  | 'check-wanted'
  | 'accept-null'
  | 'match-shapes'
  | 'put-flag'
  | 'put-count'
  | 'keep'
  | 'pass-on'
  | 'release'
  | 'show-to-callbacks';

export const steps: Handlers<Named<Op>, Body, string[]> = {
  check: ({ site, test, text }, body) => [
    `if (!${printOperand(body, test)}) ${body.script.run('failedCheck', quoted(site), quoted(text))};`,
  ],

  'check-wanted': ({ parameter }, body) => [
    body.define(parameter, `${body.script.run('wanted', body.given(parameter), body.site(parameter))} || undefined`),
  ],

  'accept-null'({ parameter }, body) {
    const value = body.script.run('assigned', body.given(parameter), body.site(parameter));
    return [`const ${body.rebind(parameter, 'valueOrNone')} = ${value};`];
  },

  'match-shapes'({ arrays }, body) {
    const [{ script, call }, shape] = [body, body.named('shape')];
    const common = arrays.reduce(
      (sofar, each) => script.run('withShapeOf', sofar, body.value(each), body.local(each, 'Size'), quoted(call.label)),
      'undefined',
    );
    const changed = arrays.filter(({ writable }) => writable);
    return [
      `const ${shape} = ${common};`,
      ...changed.map((each) => `${script.run('checkNotRepeated', body.value(each), shape, body.site(each))};`),
    ];
  },

  'put-count': ({ slot }, body) => [`${body.at(slot)} = ${body.script.run('commonCount', body.named('shape'))};`],

  'put-flag'({ parameter, slot, test }, body) {
    if (test === 'given' && parameter.input === 'none') return [`${body.at(slot)} = 0;`];
    return [
      `${body.at(slot)} = ${test === 'given' ? body.given(parameter) : body.value(parameter)} === undefined ? 0 : 1;`,
    ];
  },

  keep: ({ parameter, held, holders, replaces }, body) => [
    `${body.script.run('keep', kept(body, parameter, held), holdersOf(body, holders), body.site(parameter), replaces)};`,
  ],

  'pass-on': ({ parameter, holders }, body) => [
    `${body.script.run('passOn', body.value(parameter), holdersOf(body, holders))};`,
  ],

  release({ parameter, held }, body) {
    const [{ script }, value] = [body, body.value(parameter)];
    // What was given as it is needs nothing: a typed array, or an operand of the call whose bound this one works out.
    if (held === 'array')
      return [
        `if (${value} !== ${script.cast(body.given(parameter), 'unknown')}) ${script.run('finishArray', value)};`,
      ];
    if (held === 'text') {
      const data = body.local(parameter, 'Data');
      return [`if (${data} !== undefined) ${script.run('recycleData', data)};`];
    }
    if (held === 'object') return [`${script.run('releaseTemporary', value)};`];
    return [`${body.memberOf(parameter, held === 'function' ? 'close()' : 'finish()')};`];
  },

  'show-to-callbacks': (step, body) => [`${body.script.run('leaveCall', handleOf(body, step))};`],
};
