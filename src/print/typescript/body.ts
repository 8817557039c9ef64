/** The body of a wrapper or of a callback's adapter, as its steps are printed: its locals, and its slots by name. */
import type { Call, Parameter, Slot } from '../../model/data/call.js';
import type { Named, Preparing } from '../../model/data/steps.js';
import { camelCase } from '../../model/names.js';
import { Scope } from './identifiers.js';
import type { Script } from './script.js';
import { quoted } from './syntax.js';

/** What a local holds of its parameter. `Given` is what the caller gave, and `Value` that once it is checked. */
type Role = 'Given' | 'Value' | 'Size' | 'Shape' | 'Length' | 'Element' | 'Data' | 'Object' | 'Loan' | 'Out';

export class Locals {
  readonly scope: Scope;
  private readonly locals = new Map<unknown, Map<string, string>>();
  private readonly slots = new Map<Slot, string>();

  constructor(readonly script: Script) {
    this.scope = new Scope(script.identifiers.scope);
  }

  /** The local that holds something of a subject, or of the whole call. */
  named(wanted: string, subject?: unknown, role = wanted): string {
    const roles = this.locals.get(subject) ?? new Map<string, string>();
    this.locals.set(subject, roles);
    if (!roles.has(role)) roles.set(role, this.scope.claim(wanted));
    return roles.get(role) as string;
  }

  local(parameter: Parameter, role: Role): string {
    const name = parameter.name === 'this' ? 'self' : parameter.name;
    const ending = role === 'Given' ? '' : role === 'Value' && parameter.rank !== 0 ? 'Array' : role;
    return this.named(name + ending, parameter, role);
  }

  /** From here on, what the caller gave is under another name. */
  rebind(parameter: Parameter, wanted: string): string {
    this.locals.get(parameter)?.delete('Given');
    return this.named(wanted, parameter, 'Given');
  }

  slot(slot: Slot): string {
    if (!this.slots.has(slot))
      this.slots.set(slot, this.scope.claim(`${camelCase(slot.name === 'this' ? 'self' : slot.name)}Slot`));
    return this.slots.get(slot) as string;
  }

  /** A slot of the frame itself. */
  at(slot: Slot, field?: string): string {
    return `${this.script.use('frame')}[${this.slot(slot)}${field ? ` + ${field}` : ''}]`;
  }

  /** Gives their numbers to the slots that were named. */
  slotConstants(...others: string[]): string[] {
    const all = [
      ...others,
      ...[...this.slots].sort(([a], [b]) => a.at - b.at).map(([{ at }, name]) => `${name} = ${at}`),
    ];
    return all.length > 0 ? [`const ${all.join(', ')};`] : [];
  }
}

export class Body extends Locals {
  constructor(
    script: Script,
    readonly call: Call,
  ) {
    super(script);
  }

  given(parameter: Parameter): string {
    return parameter.input === 'this' ? 'this' : this.local(parameter, 'Given');
  }

  value(parameter: Parameter): string {
    return this.local(parameter, 'Value');
  }

  /** A member of the checked value, which may be missing. */
  memberOf(parameter: Parameter, name: string): string {
    return `${this.value(parameter)}${parameter.optional || parameter.nullable ? '?.' : '.'}${name}`;
  }

  site({ site }: Parameter): string {
    return quoted(site);
  }

  flag(name: string): string {
    return this.named(name, this.call.flags, name);
  }

  /** A step that prepares a parameter, if it has one. */
  stepOf<Op extends Preparing['op']>(parameter: Parameter, op: Op): Named<Op> | undefined {
    return this.call.prepare.find((step) => step.op === op && 'parameter' in step && step.parameter === parameter) as
      | Named<Op>
      | undefined;
  }

  /** `value`, except that it is undefined or null where the caller gave that. */
  unlessMissing(parameter: Parameter, value: string): string {
    const given = this.given(parameter);
    const ifNull = parameter.nullable ? `${given} === null ? null : ${value}` : value;
    return parameter.optional ? `${given} === undefined ? undefined : ${ifNull}` : ifNull;
  }

  /** A statement that is for a value which is there. */
  ifThere(parameter: Parameter, statement: string): string {
    return parameter.optional ? `if (${this.value(parameter)} !== undefined) ${statement}` : statement;
  }

  define(parameter: Parameter, value: string, role: Role = 'Value'): string {
    return `const ${this.local(parameter, role)} = ${value};`;
  }
}
