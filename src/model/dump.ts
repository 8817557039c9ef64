/** `--dump-model`: each call and callback, with its slots and steps. */
import type { Variable } from '../tree/nodes.js';
import { printDeclaration, printType } from '../tree/print.js';
import type { Call, Callback, Parameter, Slot } from './data/call.js';
import type { Formula } from './data/formula.js';
import type { Model } from './data/package.js';
import type { AnyStep } from './data/steps.js';

function showFormula(formula: Formula): string {
  if (formula.is === 'literal')
    return typeof formula.value === 'string' ? JSON.stringify(formula.value) : String(formula.value);
  if (formula.is === 'value') return formula.of.name;
  const head =
    formula.is === 'operation'
      ? formula.operator
      : formula.is === 'inquiry'
        ? formula.what
        : formula.is === 'call'
          ? formula.callee.name
          : formula.is;
  const subject =
    'of' in formula
      ? [formula.of.name]
      : 'size' in formula
        ? [formula.size.name]
        : 'name' in formula
          ? [formula.name]
          : [];
  return `${head}(${[...subject, ...('operands' in formula ? formula.operands.map(showFormula) : [])].join(', ')})`;
}

/** What is named elsewhere in the dump, or in the tree, is shown by its name. */
function show(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return value === undefined ? '*' : String(value);
  if ('is' in value) return showFormula(value as Formula);
  if ('base' in value) return printType(value as Variable['type']);
  if ('module' in value && 'name' in value) return `${value.module}::${value.name}`;
  if ('label' in value) return String(value.label);
  return 'name' in value ? String(value.name) : `{${showFields(value).join(' ')}}`;
}

function showFields(fields: object): string[] {
  const shown = Object.entries(fields).filter(
    ([, value]) => value !== undefined && value !== false && !(Array.isArray(value) && value.length === 0),
  );
  return shown.map(([name, value]) => (value === true ? name : `${name}=${show(value)}`));
}

function showParameter({ name, variable, input, returned, allocated, writable }: Parameter): string {
  return `${name}: ${printDeclaration(variable)} (${showFields({ input, allocated, writable, returned }).join(' ')})`;
}

function showSlot({ name, at, count, port }: Slot): string {
  return `${at}${count > 1 ? `-${at + count - 1}` : ''} ${name}${port ? ` as ${port.as}` : ''}`;
}

function showStep({ op, ...fields }: AnyStep): string {
  const { parameter, slot, ...rest } = fields as { parameter?: Parameter; slot?: Slot };
  return [op, parameter?.name, slot && `@${slot.at}`, ...showFields(rest)].filter(Boolean).join(' ');
}

function showTrip(title: string, { parameters, frame }: Call | Callback, steps: string[]): string {
  const parts = Object.entries({ parameters: parameters.map(showParameter), frame: frame.slots.map(showSlot), steps });
  return [
    title,
    ...parts.flatMap(([heading, lines]) =>
      lines.length > 0 ? [`  ${heading}`, ...lines.map((line) => `    ${line}`)] : [],
    ),
  ].join('\n');
}

export function dumpModel({ calls, callbacks }: Model): string {
  const trips = [
    ...calls.map((call) => {
      const { kind, ...callee } = call.invoke.callee;
      const invoke = ['invoke', kind, ...showFields({ ...callee, each: call.invoke.each?.scalar })].join(' ');
      const steps = [
        ...[...call.prepare, ...call.send].map(showStep),
        invoke,
        ...[...call.receive, ...call.settle].map(showStep),
      ];
      return showTrip(`call ${call.label} (routine ${call.routine}, turn ${call.turn})`, call, steps);
    }),
    ...callbacks.map((callback) => {
      const steps = [
        ...callback.send.map(showStep),
        `invoke function ${show(callback.arguments)}`,
        ...callback.receive.map(showStep),
      ];
      return showTrip(`callback ${callback.label} (trampoline ${callback.trampoline})`, callback, steps);
    }),
  ];
  return `${trips.join('\n\n')}\n`;
}
