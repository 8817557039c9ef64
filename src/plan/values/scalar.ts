/** Integers, reals, complexes and logicals of the common kinds, which travel in the frame itself. */
import { type Call, guarded } from '../call.js';
import { acceptedType, type IntrinsicType, intrinsicOf } from '../intrinsics.js';
import type { Parameter } from '../parameters.js';
import type { Preparation } from '../preparation.js';
import { commonPattern, mayBeStored, type ValueKind } from './value.js';

type ScalarType = Extract<IntrinsicType, { base: 'integer' | 'real' | 'complex' | 'logical' }>;

export function isScalar(parameter: Parameter): boolean {
  const { type } = parameter.variable;
  const isNumeric =
    type.base === 'integer' || type.base === 'real' || type.base === 'complex' || type.base === 'logical';
  // A pointer to a target has to outlive the call, which a slot does not.
  const outlives = mayBeStored(parameter) && !parameter.allocated && parameter.variable.retention !== undefined;
  return isNumeric && type.kind <= 8 && parameter.rank === 0 && !parameter.nullable && !outlives;
}

const typeOf = ({ variable }: Parameter): ScalarType => variable.type as ScalarType;
const isWide = (type: ScalarType): boolean => type.base === 'integer' && type.kind === 8;
const width = (type: ScalarType): number => (type.base === 'complex' ? 2 : 1);

function checked(type: ScalarType, value: string, site: string): string {
  if (type.base !== 'integer') return `$.${type.base}(${value}, ${site})`;
  const bits = BigInt(8 * type.kind);
  if (!type.unsigned && type.kind >= 4) return `$.int${bits}(${value}, ${site})`;
  const range = type.unsigned ? [0n, 2n ** bits - 1n] : [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
  return `$.${isWide(type) ? 'bigInteger' : 'integer'}(${value}, ${site}, ${range.map((end) => `${end}${isWide(type) ? 'n' : ''}`).join(', ')})`;
}

function written(type: ScalarType, slot: number, value: string): string[] {
  if (type.base === 'complex') return [`$frame[${slot}] = ${value}.re;`, `$frame[${slot + 1}] = ${value}.im;`];
  return [`$frame${isWide(type) ? '64' : ''}[${slot}] = ${value}${type.base === 'logical' ? ' ? 1 : 0' : ''};`];
}

function read(type: ScalarType, slot: number): string {
  if (type.base === 'complex') return `{ re: $frame[${slot}], im: $frame[${slot + 1}] }`;
  if (type.base === 'integer' && isWide(type))
    return type.unsigned ? `BigInt.asUintN(64, $frame64[${slot}])` : `$frame64[${slot}]`;
  return `$frame[${slot}]${type.base === 'logical' ? ' !== 0' : ''}`;
}

/** Passes the local as a C variable, and gives that variable's name and slot. */
export function putScalar(call: Call, parameter: Parameter, hasValue: boolean): { name: string; slot: number } {
  const type = typeOf(parameter);
  const { variable, local, optional } = parameter;
  const name = call.inC ? variable.name : `${variable.name.replace(/\W/g, '_')}_`;
  const slot = call.take(width(type));
  const lines = hasValue ? written(type, slot, local) : [];
  call.put.push(...(optional ? lines.map((line) => `if (${local} !== undefined) ${line}`) : lines));
  const stored =
    type.base === 'complex'
      ? `{frame[${slot}].number, frame[${slot + 1}].number}`
      : `frame[${slot}].${isWide(type) ? 'int64' : 'number'}`;
  call.c.before.push(
    `${intrinsicOf(type).c} ${name} = ${hasValue ? stored : type.base === 'complex' ? '{0, 0}' : '0'};`,
  );
  return { name, slot };
}

function storeBack(call: Call, type: ScalarType, name: string, slot: number): void {
  if (type.base === 'complex')
    call.c.after.push(`frame[${slot}].number = ${name}.r;`, `frame[${slot + 1}].number = ${name}.i;`);
  else call.c.after.push(`frame[${slot}].${isWide(type) ? 'int64' : 'number'} = ${name};`);
}

/** The variable in the shim. No logical but that of one byte can be an argument of a `bind(c)` procedure. */
function declare(
  call: Call,
  { variable, optional }: Parameter,
  type: ScalarType,
  passed: string,
): { value: string; present: string } {
  const { fortran } = intrinsicOf(type);
  if (type.base !== 'logical') {
    const value = call.dummy(variable.name, `${fortran}${optional ? ', optional' : ''}`, '', passed);
    return { value, present: `present(${value})` };
  }
  const address = call.dummy(variable.name, 'type(c_ptr), value', '', passed);
  const value = call.declare(`p_${variable.name}`, `${fortran}, pointer`);
  call.fortran.before.push(`call c_f_pointer(${address}, ${value})`);
  return { value, present: `associated(${value})` };
}

/** Gives whether the local holds a value for Fortran; for an optional output it only says whether that is wanted. */
function prepare(parameter: Parameter, preparation: Preparation): boolean {
  const type = typeOf(parameter);
  const { variable, given, local, site, input, optional, writable, allocated } = parameter;
  const { default: initial } = variable.rules;
  const add = (value: string, needs: string[] = []): void => {
    preparation.steps.push({
      stage: needs.length > 0 ? 'compute' : 'convert',
      provides: variable.name,
      needs,
      lines: [`const ${local} = ${value};`],
    });
  };
  if (parameter.isResult) return false;
  if (allocated && optional) {
    add(`$.wanted(${given}, ${site}) || undefined`);
    return false;
  }
  const zero = { text: type.base === 'logical' ? 'false' : '0', needs: [] };
  const fallback = initial ? preparation.compute(initial, type.base) : preparation.sizeDefault(parameter);
  if (initial && input !== 'none') parameter.notes.push(`By default ${initial.text}.`);
  if (input === 'none' && !fallback && !preparation.procedure.rules.listed && !variable.rules.hide) return false;
  const value = writable ? `$.unbox(${given}, ${intrinsicOf(type).element}, ${site})` : given;
  const { text, needs } = fallback ?? zero;
  if (input === 'none') add(checked(type, text, site), needs);
  else if (optional) add(`${given} === undefined ? undefined : ${checked(type, value, site)}`);
  else if (input === 'option' || initial)
    add(checked(type, `${given} === undefined ? ${text.includes('?') ? `(${text})` : text} : ${value}`, site), needs);
  else add(checked(type, value, site));
  return true;
}

/** A number picks the widest real, and only then an integer or a complex. */
export function preferenceOf(type: IntrinsicType): number {
  const order = { real: 0, integer: 100, complex: 200 }[type.base as string] ?? 0;
  return order + ('kind' in type && !(type.base === 'integer' && type.kind === 4) ? 17 - type.kind : 0);
}

export const scalar: ValueKind = {
  claims: isScalar,

  plan(parameter, preparation) {
    const type = typeOf(parameter);
    const { element, returns } = intrinsicOf(type);
    const { variable, given, local, site, optional, writable, returned, input } = parameter;
    const hasValue = prepare(parameter, preparation);
    return {
      accepts: parameter.allocated ? 'boolean' : acceptedType(type, 0, writable, false),
      returns,
      pattern: parameter.allocated
        ? ["is: 'anything'", 'rank: -1']
        : [`element: ${element}`, ...commonPattern(parameter)],
      preference: preferenceOf(type),

      pass(call, output) {
        const { name, slot } = putScalar(call, parameter, hasValue);
        let passed = call.inC && (variable.rules.c || variable.attributes.has('value')) ? name : `&${name}`;
        if (optional) {
          const flag = call.take(1);
          call.put.push(`$frame[${flag}] = ${local} === undefined ? 0 : 1;`);
          passed = `frame[${flag}].number ? ${passed} : NULL`;
        }
        const boxed = writable && input !== 'none';
        if (returned || boxed) {
          storeBack(call, type, name, slot);
          call.read.push(
            `const ${output} = ${optional ? `${local} === undefined ? undefined : ` : ''}${read(type, slot)};`,
          );
        }
        if (boxed) call.afterwards.push(`$.rebox(${given}, ${element}, ${output}, ${site});`);
        if (call.inC)
          return { keyword: passed === name ? intrinsicOf(type).c : `${intrinsicOf(type).c} *`, value: passed };
        const declared = declare(call, parameter, type, passed);
        // gfortran before 14 reads an absent argument that is passed on by value.
        return { keyword: variable.declaredName, ...declared, branches: optional && variable.attributes.has('value') };
      },

      receive(call, output) {
        const { name, slot } = putScalar(call, parameter, false);
        storeBack(call, type, name, slot);
        call.read.push(
          `const ${output} = ${preparation.origin && type.base === 'complex' ? `$.frozen(${read(type, slot)})` : read(type, slot)};`,
        );
        const value = call.inC ? name : declare(call, parameter, type, `&${name}`).value;
        return (expression) => [`${value} = ${expression}`];
      },
    };
  },

  lend(parameter, callback, dummy) {
    const type = typeOf(parameter);
    const { variable, local, optional } = parameter;
    const { fortran, accepts, returns } = intrinsicOf(type);
    const byValue = variable.rules.c && !parameter.isResult ? ', value' : '';
    callback.declarations.push(callback.declarer.declare(variable, false).replace(' ::', `${byValue} ::`));
    const slot = callback.frame.take(width(type));
    const [at, next] = [`frame(${slot + 1})`, `frame(${slot + 2})`];
    const kind = /\((.*)\)/.exec(fortran)?.[1];
    const conversions = {
      integer: isWide(type)
        ? [[`${at} = transfer(${dummy}, ${at})`], `transfer(${at}, ${dummy})`]
        : [[`${at} = ${dummy}`], `int(${at}, ${kind})`],
      real: [[`${at} = ${dummy}`], `real(${at}, ${kind})`],
      complex: [[`${at} = real(${dummy})`, `${next} = aimag(${dummy})`], `cmplx(${at}, ${next}, ${kind})`],
      logical: [[`${at} = merge(1, 0, ${dummy})`], `fbind_is_set(${at})`],
    } satisfies Record<string, [string[], string]>;
    const [toFrame, fromFrame] = conversions[type.base];
    const present = optional ? `present(${dummy})` : undefined;
    return {
      gets: returns,
      returns: accepts,
      lend() {
        const flag = optional ? callback.frame.take(1) : undefined;
        if (flag) callback.before.push(`frame(${flag + 1}) = merge(1, 0, ${present})`);
        callback.before.push(...guarded(present, toFrame));
        callback.read.push(
          `const ${local} = ${flag ? `$frame[${flag}] === 0 ? undefined : ` : ''}${read(type, slot)};`,
        );
        return local;
      },
      take(value, site, required) {
        const output = `${local}out`;
        if (required) {
          callback.check.push(`const ${output} = ${checked(type, value, site)};`);
          callback.write.push(...written(type, slot, output));
          callback.after.push(...guarded(present, [`${dummy} = ${fromFrame}`]));
          return;
        }
        // It is written only if the function sets it, since the actual argument may be a constant.
        const flag = callback.frame.take(1);
        callback.check.push(`const ${output} = ${value} === undefined ? undefined : ${checked(type, value, site)};`);
        callback.write.push(
          `$frame[${flag}] = ${output} === undefined ? 0 : 1;`,
          ...written(type, slot, output).map((line) => `if (${output} !== undefined) ${line}`),
        );
        callback.after.push(
          ...guarded(`fbind_is_set(frame(${flag + 1}))${present ? ` .and. ${present}` : ''}`, [
            `${dummy} = ${fromFrame}`,
          ]),
        );
      },
    };
  },
};
