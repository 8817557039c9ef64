/** The function that reads a callback's frame, calls the user's function and writes the frame, as steps add to it. */
import type { Callback, Parameter } from '../../model/data/call.js';
import type { Returning } from '../../model/data/steps.js';
import { Locals } from './body.js';
import type { Script } from './script.js';
import { block, member, quoted } from './syntax.js';

/** The values of JavaScript that can be a scalar of each type. */
const TYPES_OF: Record<string, string[]> = {
  integer: ['number', 'bigint'],
  real: ['number'],
  complex: ['number', 'object'],
  logical: ['boolean'],
  character: ['string'],
};

export class Adapter extends Locals {
  /** The runtime's `Callback`. */
  readonly own: string = this.named('passed');
  readonly read: string[] = [];
  /** Takes the outputs, while the loans last. */
  readonly check: string[] = [];
  /** Ends the loans, and cannot throw. Their changes then go back, whether or not the function threw. */
  readonly close: string[] = [];
  readonly convertBack: string[] = [];
  readonly giveBack: string[] = [];
  readonly write: string[] = [];
  lendsObjects = false;
  private readonly outputs: string[] = [];

  constructor(
    script: Script,
    readonly callback: Callback,
  ) {
    super(script);
  }

  lend(parameter: Parameter, value: string): void {
    if (this.callback.arguments.includes(parameter))
      this.read.push(`const ${this.local(parameter, 'Given')} = ${value};`);
  }

  /** Where the function's result has an output, and how a message names that. */
  sourceOf(step: Returning): { value: string; site: string } {
    const [returned, named] = [this.named('returned'), this.named('named')];
    const site = `${this.own}.siteOf(${quoted(step.name)})`;
    if (this.callback.bare?.step !== step) return { value: named + member(step.name, '?.'), site };
    // What it gives by accident is no new value for an argument.
    const types = this.callback.arguments.includes(step.parameter) && TYPES_OF[step.parameter.variable.type.base];
    const bare = types ? this.script.run('ifOfType', returned, ...types.map(quoted)) : returned;
    return {
      value: `(${named} ? ${named}${member(step.name)} : ${bare})`,
      site: `${named} ? ${site} : ${this.own}.resultSite`,
    };
  }

  /** Gives the local that holds an output once `checked` has passed it. */
  take(step: Returning, checked: (value: string, site: string) => string): string {
    const { value, site } = this.sourceOf(step);
    const [given, out] = [this.local(step.parameter, 'Value'), this.local(step.parameter, 'Out')];
    this.outputs.push(out);
    this.check.push(
      `const ${given} = ${value};`,
      `${out} = ${step.required ? '' : `${given} === undefined ? undefined : `}${checked(given, site)};`,
    );
    return out;
  }

  lines(): string[] {
    const { own, read, check, write, outputs, script } = this;
    const close = [...this.close, ...this.convertBack, ...this.giveBack];
    const returned = this.named('returned');
    const values = this.callback.arguments.map((parameter) => this.local(parameter, 'Given'));
    const naming = `${check.length > 0 ? `const ${this.named('named')} = ` : ''}${script.run('namedOutputs', returned, own)};`;
    const calling = [`const ${returned} = ${own}.callee(${values.join(', ')});`, naming, ...check];
    return [
      ...this.slotConstants(),
      ...read,
      ...(outputs.length > 0 ? [`let ${outputs.join(', ')};`] : []),
      ...(close.length > 0 ? [...block('try', calling, '} finally {'), ...block('', close).slice(1)] : calling),
      ...write,
    ];
  }
}
