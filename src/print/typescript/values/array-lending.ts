/** The arrays and strings of a callback. */
import type { Handlers, Named } from '../../../model/data/steps.js';
import { isDirect } from '../../../model/values/api-types.js';
import type { Adapter } from '../adapter.js';
import { quoted } from '../syntax.js';
import { elementAt } from './array.js';
import { typeOf } from './array-preparation.js';

export const callbacks: Handlers<Named<'lend-array' | 'return-array' | 'return-allocatable'>, Adapter> = {
  'lend-array'({ parameter, slot, access }, adapter) {
    const { name, nullable, variable, rank } = parameter;
    const [loan, element] = [adapter.local(parameter, 'Loan'), elementAt(adapter, typeOf(parameter), slot)];
    const borrowed = adapter.script.run(
      'borrow',
      adapter.own,
      adapter.slot(slot),
      element,
      quoted(name),
      quoted(access),
      nullable ? 'null' : undefined,
    );
    adapter.read.push(`const ${loan} = this.loans[${adapter.slot(slot)}]?.again(${adapter.own}.site) ?? ${borrowed};`);
    adapter.lend(
      parameter,
      variable.rules.c && rank > 1 ? adapter.script.run('transposed', `${loan}.value`) : `${loan}.value`,
    );
    adapter.close.push(`${loan}.close();`);
    // Converting one back may run the caller's getters, so those come first.
    const type = typeOf(parameter);
    const isConverted = !isDirect(type) || type.base === 'logical';
    (isConverted && access !== 'read' ? adapter.convertBack : adapter.giveBack).push(`${loan}.giveBack();`);
  },

  'return-array'(step, adapter) {
    const [loan, { value, site }] = [adapter.local(step.parameter, 'Loan'), adapter.sourceOf(step)];
    adapter.check.push(`${step.required ? '' : `if (${value} !== undefined) `}${loan}.assign(${value}, ${site});`);
    if (adapter.callback.filled === step.parameter)
      adapter.check.push(`${loan}.assignIfArray(${adapter.named('returned')});`);
  },

  'return-allocatable'(step, adapter) {
    const { parameter, slot, flag, required } = step;
    const [{ script }, type] = [adapter, typeOf(parameter)];
    const out = adapter.take(step, (value, site) => {
      const fixed =
        type.base === 'character' &&
        typeof type.length === 'object' &&
        type.length.kind === 'integer' &&
        type.length.value;
      const length =
        type.base === 'character'
          ? fixed === false
            ? script.run('lengthOf', value, type.kind)
            : String(fixed)
          : undefined;
      return script.run('allocatableResult', value, script.element(type, length), parameter.rank, site);
    });
    adapter.write.push(
      `${adapter.at(flag)} = ${required ? '1' : `${out} ? 1 : 0`};`,
      `${out}${required ? '' : '?.'}(${adapter.slot(slot)});`,
    );
  },
};
