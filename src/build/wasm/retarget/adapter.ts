// An adapter takes a call as it is written, and makes it as its callee is defined. Arguments go by position.
import { type Parameter, printParameter, type Signature } from '../ir/signature.js';
import { isStruct } from '../ir/types.js';

/** How x86-64 passes a complex number, by how it lies in memory. */
const COMPLEX: Record<string, string[]> = {
  '{ double, double }': ['double', 'double'],
  '{ float, float }': ['<2 x float>'],
};

const bitsOf = (type: string): number => (type === 'ptr' ? 32 : Number(/^i(\d+)$/.exec(type)?.[1]));
const isAggregate = (type: string): boolean => isStruct(type) || type.startsWith('<');
const isComplex = (type: string, inMemory: string): boolean => type === inMemory || type === COMPLEX[inMemory]?.[0];

interface Value extends Parameter {
  name: string;
}

class Mismatch extends Error {}

class Body {
  readonly lines: string[] = [];

  add(instruction: string): string {
    const name = `%v${this.lines.length}`;
    this.lines.push(`  ${name} = ${instruction}`);
    return name;
  }

  /** Integers and addresses convert, which covers `size_t`, `long` and the lengths of strings. */
  convert({ type, name, isUnsigned }: Value, to: string): string {
    if (type === to) return name;
    const [fromBits, toBits] = [bitsOf(type), bitsOf(to)];
    if (!fromBits || !toBits) throw new Mismatch();
    if (type === 'ptr') return this.add(`ptrtoint ptr ${name} to ${to}`);
    if (to === 'ptr') return this.add(`inttoptr ${type} ${name} to ptr`);
    const operation = fromBits > toBits ? 'trunc' : isUnsigned || fromBits === 1 ? 'zext' : 'sext';
    return this.add(`${operation} ${type} ${name} to ${to}`);
  }

  /** The place of each part of a complex number. */
  #parts(address: string, types: string[]): string[] {
    return types.map((type, index) => this.add(`getelementptr ${type}, ptr ${address}, i32 ${index}`));
  }

  spill(values: Value[]): Value {
    const name = this.add('alloca [2 x double]');
    const places = this.#parts(
      name,
      values.map(({ type }) => type),
    );
    this.lines.push(...values.map((value, index) => `  store ${value.type} ${value.name}, ptr ${places[index]}`));
    return { type: 'ptr', name };
  }

  unpack(address: string, types: string[]): Value[] {
    return this.#parts(address, types).map((place, index) => {
      const type = types[index] ?? '';
      return { type, name: this.add(`load ${type}, ptr ${place}, align 4`) };
    });
  }
}

/** Takes the next argument off `given`. C for WebAssembly has a complex number by address. */
function nextArgument(given: Value[], wanted: Parameter, isLibrary: boolean, body: Body): string {
  const [first] = given;
  if (!first) {
    if (isLibrary || wanted.byval) throw new Mismatch();
    return 'zeroinitializer';
  }
  if (first.byval && !wanted.byval && wanted.type !== 'ptr' && !isLibrary) {
    const parts = COMPLEX[first.byval];
    if (!parts) throw new Mismatch();
    given.splice(0, 1, ...body.unpack(first.name, parts));
    return nextArgument(given, wanted, isLibrary, body);
  }
  const candidates = wanted.byval
    ? [COMPLEX[wanted.byval]]
    : isLibrary && wanted.type === 'i32'
      ? Object.values(COMPLEX)
      : [];
  const parts = candidates.find((types) => types?.every((type, index) => given[index]?.type === type));
  if (parts) return body.convert(body.spill(given.splice(0, parts.length)), wanted.type);
  if (wanted.byval && first.type !== 'ptr') throw new Mismatch();
  given.shift();
  return body.convert(first, wanted.type);
}

function adapt(call: Signature, callee: string, target: Signature, isLibrary: boolean): string[] {
  const body = new Body();
  const given = call.parameters.map((parameter, index): Value => ({ ...parameter, name: `%a${index}` }));
  const [callersPlace, calleesPlace] = [given[0]?.sret, target.parameters[0]?.sret];
  const stores = callersPlace && !calleesPlace && target.result !== 'void' ? given.shift() : undefined;
  if (stores && !isComplex(target.result, callersPlace ?? '')) throw new Mismatch();
  // flang does not mark the place of a result in a call, so there it is an argument like any other.
  const loads = isAggregate(call.result) && (calleesPlace || (isLibrary && target.result === 'void'));
  if (calleesPlace && !loads && call.result !== 'void') throw new Mismatch();
  if (loads && calleesPlace && !isComplex(call.result, calleesPlace)) throw new Mismatch();
  const place = loads ? body.add(`alloca ${call.result}`) : undefined;
  if (place) given.unshift({ type: 'ptr', name: place });

  const operands = target.parameters.map(
    (each) => `${printParameter(each)} ${nextArgument(given, each, isLibrary, body)}`,
  );
  // flang passes the lengths of strings even to C.
  if (isLibrary && given.some(({ type }) => type !== 'i64')) throw new Mismatch();
  const instruction = `call ${target.result} @${callee}(${operands.join(', ')})`;
  const name = target.result === 'void' ? undefined : body.add(instruction);
  if (!name) body.lines.push(`  ${instruction}`);
  if (stores) body.lines.push(`  store ${target.result} ${name}, ptr ${stores.name}, align 4`);
  if (call.result === 'void') return [...body.lines, '  ret void'];
  const result = place
    ? body.add(`load ${call.result}, ptr ${place}`)
    : name && body.convert({ type: target.result, name }, call.result);
  return [...body.lines, `  ret ${call.result} ${result ?? 'zeroinitializer'}`];
}

/**
 * Nothing where no conversion is right, as between an integer and a real. Old Fortran passes too many arguments or too
 * few, so those are dropped or zero; but in a call of a library, whose types alone are known, they must add up.
 */
export function adapterBody(
  call: Signature,
  callee: string,
  target: Signature,
  isLibrary: boolean,
): string[] | undefined {
  try {
    return adapt(call, callee, target, isLibrary);
  } catch (error) {
    if (error instanceof Mismatch) return undefined;
    throw error;
  }
}

export function adapterDefinition(name: string, { result, parameters }: Signature, body: string[]): string {
  const operands = parameters.map((parameter, index) => `${printParameter(parameter)} %a${index}`);
  return `define internal ${result} @${name}(${operands.join(', ')}) {\n${body.join('\n')}\n}`;
}
