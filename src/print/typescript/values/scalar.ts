import type { Slot } from '../../../model/data/call.js';
import type { Handlers, Named } from '../../../model/data/steps.js';
import type { ScalarType } from '../../../model/data/types.js';
import type { Adapter } from '../adapter.js';
import type { Body, Locals } from '../body.js';
import { printFormula } from '../formulas.js';

const isWide = (type: ScalarType): boolean => type.base === 'integer' && type.kind === 8;

function checked({ script }: Locals, type: ScalarType, value: string, site: string): string {
  if (type.base !== 'integer') return script.run(type.base, value, site);
  const bits = BigInt(8 * type.kind);
  if (!type.unsigned && type.kind >= 4) return script.run(`int${bits}`, value, site);
  const range = type.unsigned ? [0n, 2n ** bits - 1n] : [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
  return script.run(
    isWide(type) ? 'bigInteger' : 'integer',
    value,
    site,
    ...range.map((end) => `${end}${isWide(type) ? 'n' : ''}`),
  );
}

function written(locals: Locals, type: ScalarType, slot: Slot, value: string): string[] {
  if (type.base === 'complex') return [`${locals.at(slot)} = ${value}.re;`, `${locals.at(slot, '1')} = ${value}.im;`];
  if (isWide(type)) return [`${locals.script.run('putInt64', locals.slot(slot), value)};`];
  return [`${locals.at(slot)} = ${value}${type.base === 'logical' ? ' ? 1 : 0' : ''};`];
}

function read(locals: Locals, type: ScalarType, slot: Slot): string {
  if (type.base === 'complex') return `{ re: ${locals.at(slot)}, im: ${locals.at(slot, '1')} }`;
  if (!isWide(type)) return `${locals.at(slot)}${type.base === 'logical' ? ' !== 0' : ''}`;
  const signed = `${locals.script.use('frame64')}[${locals.slot(slot)}]`;
  return 'unsigned' in type && type.unsigned ? `BigInt.asUintN(64, ${signed})` : signed;
}

export const steps: Handlers<Named<'check-scalar' | 'put-scalar' | 'rebox'>, Body, string[]> = {
  'check-scalar'({ parameter, type, fallback }, body) {
    const [{ script }, site] = [body, body.site(parameter)];
    if (fallback && parameter.input === 'none')
      return [body.define(parameter, checked(body, type, printFormula(body, fallback), site))];
    const given = body.given(parameter);
    const own = parameter.writable ? script.run('unbox', given, script.element(type), site) : given;
    const value = fallback ? `${given} === undefined ? ${printFormula(body, fallback, 2)} : ${own}` : own;
    return [body.define(parameter, body.unlessMissing(parameter, checked(body, type, value, site)))];
  },

  'put-scalar': ({ parameter, slot, type, hasValue }, body) =>
    hasValue ? written(body, type, slot, body.value(parameter)).map((line) => body.ifThere(parameter, line)) : [],

  rebox({ parameter, slot, type }, body) {
    const [{ script }, given] = [body, body.given(parameter)];
    return [
      `if (ArrayBuffer.isView(${given})) ${script.run('rebox', given, script.element(type), read(body, type, slot), body.site(parameter))};`,
    ];
  },
};

export const results: Handlers<Named<'take-scalar'>, Body, string> = {
  'take-scalar': ({ slot, scalar, isFrozen }, body) =>
    isFrozen ? body.script.run('frozen', read(body, scalar, slot)) : read(body, scalar, slot),
};

export const callbacks: Handlers<Named<'lend-scalar' | 'return-scalar'>, Adapter> = {
  'lend-scalar'({ parameter, slot, scalar, flag }, adapter) {
    adapter.lend(parameter, `${flag ? `${adapter.at(flag)} === 0 ? undefined : ` : ''}${read(adapter, scalar, slot)}`);
  },

  'return-scalar'(step, adapter) {
    const { slot, scalar, flag } = step;
    const out = adapter.take(step, (value, site) => checked(adapter, scalar, value, site));
    if (flag) adapter.write.push(`${adapter.at(flag)} = ${out} === undefined ? 0 : 1;`);
    adapter.write.push(
      ...written(adapter, scalar, slot, out).map((line) => (flag ? `if (${out} !== undefined) ${line}` : line)),
    );
  },
};
