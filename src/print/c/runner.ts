/** The C function that unpacks a call's frame, and hands each slot to the Fortran shim. */
import type { Call, Port, Slot } from '../../model/data/call.js';
import { indent } from '../lines.js';
import { cfiType, cType } from './types.js';

export interface Runner {
  /** What comes ahead of the function. */
  declarations: string[];
  before: string[];
  after: string[];
}

/** Declares a scalar as a C variable, and gives what to pass for it. */
export function declareVariable(
  runner: Runner,
  name: string,
  { at }: Slot,
  port: Extract<Port, { as: 'variable' }>,
  byValue = false,
): string {
  const { type, sent, received, flag } = port;
  const field = type.base === 'integer' && type.kind === 8 ? 'int64' : 'number';
  const [first, second] = [`frame[${at}].${field}`, `frame[${at + 1}].number`];
  if (type.base === 'complex') {
    runner.before.push(`${cType(type)} ${name} = ${sent ? `{${first}, ${second}}` : '{0, 0}'};`);
    if (received) runner.after.push(`${first} = ${name}.r;`, `${second} = ${name}.i;`);
  } else {
    runner.before.push(`${cType(type)} ${name} = ${sent ? first : '0'};`);
    if (received) runner.after.push(`${first} = ${name};`);
  }
  const passed = byValue ? name : `&${name}`;
  return flag ? `frame[${flag.at}].number ? ${passed} : NULL` : passed;
}

function argumentFor(runner: Runner, slot: Slot, port: Port): string {
  const [name, record] = [`${slot.name.replace(/\W/g, '_')}_`, `frame + ${slot.at}`];
  switch (port.as) {
    case 'variable':
      return declareVariable(runner, name, slot, port);
    case 'data':
      return `frame[${slot.at}].pointer`;
    case 'descriptor':
      runner.before.push(`fbind_descriptor ${name};`);
      return `fbind_describe(&${name}, ${record}, ${cfiType(port.type)})`;
    case 'elements':
      runner.before.push(
        `${cType(port.type)} *${name} = frame[${slot.at}].pointer;`,
        `size_t ${name}step = fbind_step(${record}, sizeof *${name}, count);`,
      );
      return `${name} + i * ${name}step`;
    case 'procedure':
      return `fbind_procedure_at(${record})`;
    case 'record':
      return record;
  }
}

export function shimCall(runner: Runner, { symbol, frame, send, invoke: { each } }: Call): string[] {
  if (each) runner.before.push(`size_t count = (size_t)frame[${each.count.at}].number;`);
  const ports = frame.slots.flatMap((slot) => (slot.port ? { slot, port: slot.port } : []));
  const passed = ports.map(({ slot, port }) => argumentFor(runner, slot, port)).join(', ');
  if (each) return [`for (size_t i = 0; i < count; i++) ${each.scalar.symbol}(${passed});`];
  const types = ports.map(({ port }) => (port.as === 'procedure' ? 'fbind_procedure' : 'void *'));
  runner.declarations.push(`void ${symbol}(${types.join(', ') || 'void'});`);
  return [...(ports.length === 0 && send.length === 0 ? ['(void)frame;'] : []), `${symbol}(${passed});`];
}

export const runnerName = ({ symbol }: Call): string => `run_${symbol}`;

export function printRunner(call: Call, statementsOf: (runner: Runner) => string[]): string[] {
  const bindings = call.send.flatMap((step) =>
    step.op === 'bind-external' ? `fbind_bind_external(${step.index}, frame + ${step.slot.at});` : [],
  );
  const runner: Runner = { declarations: [], before: bindings, after: [] };
  const statements = statementsOf(runner);
  const body = [...runner.before, ...statements, ...runner.after];
  return [...runner.declarations, `static void ${runnerName(call)}(fbind_slot *frame) {`, ...indent(body), '}'];
}
