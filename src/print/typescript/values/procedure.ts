/** Procedure arguments and procedure pointers. */
import type { Slot } from '../../../model/data/call.js';
import type { Handed, Handlers, Named } from '../../../model/data/steps.js';
import type { Adapter } from '../adapter.js';
import type { Body, Locals } from '../body.js';

function open({ parameter, slot }: Named<'pass-function' | 'pass-address' | 'bind-external'>, body: Body): string[] {
  return [
    `${body.at(slot)} = ${body.memberOf(parameter, 'open()')}${parameter.optional || parameter.nullable ? ' ?? 0' : ''};`,
  ];
}

function procedureAt(locals: Locals, slot: Slot, { callback, caller }: Handed): string {
  const { script } = locals;
  return script.run('procedureAt', locals.at(slot), callback && script.name(callback, 'table'), script.name(caller));
}

type Op = 'read-function' | 'read-address' | 'pass-function' | 'pass-address' | 'bind-external';

export const steps: Handlers<Named<Op>, Body, string[]> = {
  'read-function'({ parameter, callback, mayBeStored, mayBeDirect }, body) {
    const { script } = body;
    const made = script.run(
      'callback',
      body.given(parameter),
      script.name(callback, 'table'),
      body.site(parameter),
      mayBeStored,
      mayBeDirect ? undefined : false,
    );
    return [body.define(parameter, body.unlessMissing(parameter, made))];
  },

  'read-address'({ parameter, callback, mayBeStored }, body) {
    const { script } = body;
    const table = script.name(callback, 'table');
    const made = script.run('callbackOrAddress', body.given(parameter), table, body.site(parameter), mayBeStored);
    return [body.define(parameter, body.unlessMissing(parameter, made))];
  },

  'pass-address': open,
  'pass-function': (step, body) => (step.hasValue ? open(step, body) : [`${body.at(step.slot)} = 0;`]),
  'bind-external': open,
};

export const results: Handlers<Named<'take-function'>, Body, string> = {
  'take-function'(step, body) {
    const { slot, callback, caller, isPointer, self } = step;
    const { script } = body;
    if (!isPointer) return procedureAt(body, slot, step);
    const through = `${script.name(caller)}${self ? `.bind(undefined, ${body.given(self)})` : ''}`;
    return script.run('pointedTo', body.at(slot), callback ? script.name(callback, 'table') : 'undefined', through);
  },
};

export const callbacks: Handlers<Named<'lend-function'>, Adapter> = {
  'lend-function': (step, adapter) => adapter.lend(step.parameter, procedureAt(adapter, step.slot, step)),
};
