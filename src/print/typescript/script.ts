/** One printing of a package: as TypeScript, as the JavaScript that that compiles to, or as its declarations. */
import type { Model } from '../../model/data/package.js';
import type { IntrinsicType } from '../../model/data/types.js';
import { dtypeOf } from '../../model/values/api-types.js';
import type { Identifiers } from './identifiers.js';

export class Script {
  /** The runtime's exports that it has used. */
  readonly values = new Set<string>();
  readonly types = new Set<string>();
  /** The top-level identifiers that it has used since this was last cleared. */
  readonly mentioned = new Set<string>();

  constructor(
    readonly model: Model,
    readonly identifiers: Identifiers,
    /** Documents show types as a reader would write them, and `instance` declares what is in an instance. */
    readonly dialect: 'typescript' | 'javascript' | 'declarations' | 'instance' | 'documents',
    /** Each type is set off, so that another target's can be added to it. */
    readonly marksTypes = false,
  ) {}

  get hasTypes(): boolean {
    return this.dialect !== 'javascript';
  }

  get hasCode(): boolean {
    return this.dialect !== 'declarations' && this.dialect !== 'instance';
  }

  /** Text that only TypeScript has. */
  typed(text: string): string {
    return this.hasTypes ? text : '';
  }

  cast(expression: string, type: string): string {
    return this.hasTypes ? `(${expression} as ${type})` : expression;
  }

  /** A function or a constant of the runtime. */
  use(name: string): string {
    const identifier = this.identifiers.ofRuntime(name);
    this.values.add(name);
    this.mentioned.add(identifier);
    return identifier;
  }

  /** A call of one of the runtime's functions. Arguments at the end that are undefined are left out. */
  run(name: string, ...values: (string | number | boolean | undefined)[]): string {
    const given = values.slice(0, values.findLastIndex((value) => value !== undefined) + 1);
    return `${this.use(name)}(${given.map(String).join(', ')})`;
  }

  /** The annotation with a type of the runtime's that no signature has. */
  internalType(name: string): string {
    this.types.add(name);
    return this.typed(`: runtime.${name}`);
  }

  name(...subject: Parameters<Identifiers['of']>): string {
    const identifier = this.identifiers.of(...subject);
    this.mentioned.add(identifier);
    return identifier;
  }

  /** The runtime's `Element`. `length` is that of a string. */
  element(type: IntrinsicType, length = '0'): string {
    if (type.base === 'address') return this.use('pointer');
    const { base, kind } = type;
    if (type.base === 'character')
      return this.run(type.length === 'deferred' ? 'exactText' : 'text', length, kind === 1 ? undefined : kind);
    if (base === 'logical') return `${this.use('elements')}.${kind === 1 ? 'bool' : `logical${kind}`}`;
    if (kind > 8) return this.use(base === 'integer' ? 'int128' : `${base}${kind}`);
    return `${this.use('elements')}.${dtypeOf(type)}`;
  }
}
