/** Objects of derived types, arrays of them, and `class(*)`. */
import type { Parameter, Slot } from '../../../model/data/call.js';
import type { Handlers, Named } from '../../../model/data/steps.js';
import { objectTypeOf } from '../../../model/values/object.js';
import type { Adapter } from '../adapter.js';
import type { Body } from '../body.js';
import { printFormula } from '../formulas.js';
import { list, quoted } from '../syntax.js';
import { printFit } from './array-preparation.js';

/** Has the checked value write its record, or else `absent` that of one which is missing. */
function put(body: Body, parameter: Parameter, slot: Slot, absent: string): string[] {
  const [value, at] = [body.value(parameter), body.slot(slot)];
  const mayBeMissing = parameter.optional || parameter.nullable;
  return [
    body.define(
      parameter,
      mayBeMissing ? `${value} ? ${value}.put(${at}) : ${body.script.run(absent, at)}` : `${value}.put(${at})`,
      'Data',
    ),
  ];
}

type Op =
  | 'read-object'
  | 'new-object'
  | 'pass-object'
  | 'read-objects'
  | 'shape-objects'
  | 'pass-objects'
  | 'make-objects'
  | 'read-any'
  | 'pass-any'
  | 'fit-values';

export const steps: Handlers<Named<Op>, Body, string[]> = {
  'read-object'({ parameter, of, as, changes }, body) {
    const [{ script }, site] = [body, body.site(parameter)];
    const passed = [body.given(parameter), script.name(of, 'table'), site];
    const found = (): string => {
      const any = script.run(as === 'plain-input' ? 'inputHandle' : 'handle', ...passed);
      return changes ? script.run('changeable', any, site) : any;
    };
    const value =
      as === 'allocatable'
        ? script.run('allocatableHandle', ...passed, objectTypeOf(parameter).polymorphic)
        : as === 'pointer'
          ? script.run('watchRoot', found())
          : found();
    return [body.define(parameter, body.unlessMissing(parameter, value))];
  },

  'new-object'({ parameter, of }, body) {
    const [{ script }, site, object] = [body, body.site(parameter), body.local(parameter, 'Object')];
    const type = script.name(of, 'table');
    const made = script.run('fromComponents', type, 'undefined', site);
    const given = parameter.input === 'none' ? undefined : body.given(parameter);
    const supplied = !given
      ? made
      : parameter.optional
        ? `${given} === true ? ${made} : ${given} || undefined`
        : `${given} ?? ${made}`;
    const handle = script.run('changeable', script.run('handle', object, type, site), site);
    return [
      `const ${object} = ${supplied};`,
      body.define(parameter, parameter.optional ? `${object} === undefined ? undefined : ${handle}` : handle),
    ];
  },

  'pass-object'({ parameter, slot, hasValue }, body) {
    const none = (): string => `${body.script.run('putNothing', body.slot(slot))};`;
    if (!hasValue) return [none()];
    const value = body.value(parameter);
    const written = `${value}.put(${body.slot(slot)}, ${body.site(parameter)});`;
    return parameter.optional || parameter.nullable ? [`if (${value}) ${written}`, `else ${none()}`] : [written];
  },

  'read-objects'({ parameter, of, gathering, mustBeAdjacent }, body) {
    const { script } = body;
    const read = script.run(
      'objectArray',
      body.given(parameter),
      script.name(of, 'table'),
      parameter.rank,
      body.site(parameter),
      quoted(gathering),
      objectTypeOf(parameter).polymorphic,
    );
    return [body.define(parameter, body.unlessMissing(parameter, mustBeAdjacent ? `${read}.requireAdjacent()` : read))];
  },

  'shape-objects': ({ parameter, shape }, body) => [
    body.define(parameter, list(shape.map((extent) => printFormula(body, extent)))),
  ],
  'make-objects': ({ parameter, slot }, body) => [
    `${body.script.run('putShape', body.slot(slot), body.value(parameter))};`,
  ],
  'pass-objects': ({ parameter, slot, hasValue }, body) =>
    hasValue ? put(body, parameter, slot, 'absentObjects') : [],

  'read-any'({ parameter }, body) {
    const { rank, writable, nullable } = parameter;
    const passed = [
      body.given(parameter),
      rank,
      body.site(parameter),
      body.script.use(writable && !nullable ? 'WRITE' : 'READ'),
    ];
    return [body.define(parameter, body.unlessMissing(parameter, `new ${body.script.run('Unlimited', ...passed)}`))];
  },

  'pass-any': ({ parameter, slot, hasValue }, body) => (hasValue ? put(body, parameter, slot, 'absentUnlimited') : []),

  'fit-values'(step, body) {
    const isAny = step.parameter.variable.type.base === 'unlimited';
    return [`${body.memberOf(step.parameter, `${isAny ? 'operand?.' : ''}${printFit(body, step)}`)};`];
  },
};

/** The object that a record gives, where that is not the caller's own. */
function objectAt(body: Body, { ownership, parents }: Named<'take-object' | 'take-any'>, at: string): string {
  const handles = parents.map((parent) => body.value(parent));
  if (ownership === 'target') return body.script.run('target', at, list(handles));
  return ownership === 'reference' ? body.script.run('reference', at, handles[0]) : body.script.run('owned', at);
}

const marked = (body: Body, isReadOnly: boolean, objects: string): string =>
  isReadOnly ? body.script.run('readOnly', objects) : objects;

export const results: Handlers<Named<'take-object' | 'take-objects' | 'take-any'>, Body, string> = {
  'take-object'(step, body) {
    const { parameter, slot, ownership, isReadOnly } = step;
    if (ownership === 'same') return body.local(parameter, 'Object');
    if (ownership !== 'reallocated') return marked(body, isReadOnly, objectAt(body, step, body.slot(slot)));
    const before = parameter.allocated ? ['null', 'null'] : [body.value(parameter), body.given(parameter)];
    return body.script.run('reallocated', body.slot(slot), ...before);
  },

  'take-objects'({ slot, ownership, parents: [parent], isReadOnly }, body) {
    const [{ script }, at] = [body, body.slot(slot)];
    return marked(
      body,
      isReadOnly,
      ownership === 'owned'
        ? script.run('ownedArray', at)
        : script.run('referenceArray', at, parent && body.value(parent)),
    );
  },

  'take-any'(step, body) {
    const { parameter, slot, ownership } = step;
    if (ownership === 'same') return `${body.value(parameter)}.value(${body.given(parameter)})`;
    const at = body.named('at');
    return body.script.run(
      'givenUnlimited',
      body.slot(slot),
      body.site(parameter),
      `(${at}) => ${objectAt(body, step, at)}`,
    );
  },
};

/** The one loan of all the objects that a run of a callback borrows. */
function loanOf(adapter: Adapter): string {
  const loan = adapter.named('objects');
  if (adapter.lendsObjects) return loan;
  adapter.lendsObjects = true;
  adapter.read.push(`const ${loan} = new ${adapter.script.run('ObjectLoan')};`);
  adapter.close.push(`${loan}.close();`);
  return loan;
}

const orAbsent = ({ optional }: Parameter, value: string): string => (optional ? `${value} ?? undefined` : value);

export const callbacks: Handlers<Named<'lend-objects' | 'lend-any' | 'return-object'>, Adapter> = {
  'lend-objects'({ parameter, slot }, adapter) {
    adapter.lend(
      parameter,
      orAbsent(parameter, `${loanOf(adapter)}.borrow(${adapter.slot(slot)}, ${parameter.rank > 0})`),
    );
  },

  'lend-any'({ parameter, slot }, adapter) {
    const at = adapter.named('at');
    const value = adapter.script.run(
      'givenUnlimited',
      adapter.slot(slot),
      `${adapter.own}.site`,
      `(${at}) => ${loanOf(adapter)}.borrow(${at}, false)`,
    );
    adapter.lend(parameter, orAbsent(parameter, value));
  },

  'return-object'(step, adapter) {
    const { parameter, slot, of } = step;
    const { script } = adapter;
    const out = adapter.take(
      step,
      (value, site) =>
        `${parameter.nullable ? `${value} === null ? null : ` : ''}${script.run('inputHandle', value, script.name(of, 'table'), site)}`,
    );
    // It may be one of the lent objects, so it is checked while the loan lasts.
    adapter.check.push(`${out}${parameter.nullable ? '?' : ''}.check(${adapter.sourceOf(step).site});`);
    adapter.write.push(
      `${script.run('putReturned', adapter.slot(slot), out, parameter.variable.attributes.has('pointer'))};`,
    );
  },
};
