import type { Diagnostic, Location } from '../diagnostics.js';
import type { DerivedType, Entity, Procedure, Root, Variable } from '../tree/nodes.js';
import type { Path } from './data/call.js';
import type { Callable, Class, Model } from './data/package.js';
import { Symbols } from './names.js';
import type { ModelOptions } from './options.js';
import { Refusal, refuse } from './refusal.js';

/** What every part of the describing shares. */
export class Context {
  readonly paths = new Map<Entity, Path>();
  readonly classes = new Map<DerivedType, Class>();
  readonly model: Model;
  /** Gives the function that reads a public variable or calls a public function, for a bound that depends on one. */
  helperFor: (entity: Variable | Procedure) => Callable | undefined = () => undefined;
  /** The entity that is being described. */
  subject: string | undefined;
  private readonly symbols = new Symbols();
  private readonly made = new Map<unknown, Map<unknown, unknown>>();
  private readonly said = new Set<string>();

  constructor(
    readonly tree: Root,
    readonly options: ModelOptions,
  ) {
    this.model = {
      options,
      calls: [],
      callbacks: [],
      unusedInterfaces: [],
      externals: [],
      commons: [],
      localTypes: [],
      openedTypes: [],
      userCode: tree.userCode,
      hasSignatureCode: tree.userCode.length > 0,
      paths: this.paths,
      functions: [],
      classes: [],
      ownProcedures: [],
      exports: [],
      programs: [],
      diagnostics: [],
      wrapped: { procedures: 0, types: 0, variables: 0 },
    };
  }

  /** Makes something the first time that it is asked for. */
  once<T>(subject: unknown, purpose: unknown, make: () => T): T {
    const bySubject = this.made.get(subject) ?? new Map<unknown, unknown>();
    this.made.set(subject, bySubject);
    if (!bySubject.has(purpose)) bySubject.set(purpose, make());
    return bySubject.get(purpose) as T;
  }

  /** A link name, or that of a generated module. */
  symbol(name: string): string {
    return this.symbols.claim(this.options.prefix + name);
  }

  /** Makes it a function of the package. */
  add(callable: Callable): Callable {
    this.model.functions.push(callable);
    return callable;
  }

  classOf(definition: DerivedType): Class {
    const found = this.classes.get(definition);
    if (found) return found;
    const { name, problem, skipped, template } = definition;
    const isInModule = this.tree.modules.some(({ types }) => types.includes(template ?? definition));
    const state = skipped
      ? 'was left out'
      : isInModule
        ? 'is private to a module that fbind does not compile itself'
        : 'cannot be named outside its own scope';
    return refuse(`the type ${name} is not wrapped: ${problem ?? `it ${state}`}`);
  }

  report(diagnostic: Diagnostic): void {
    const id = JSON.stringify([diagnostic.message, diagnostic.location]);
    if (!this.said.has(id)) this.model.diagnostics.push(diagnostic);
    this.said.add(id);
  }

  notWrapped(name: string, reason: string, location: Location): void {
    this.report({ severity: 'warning', code: 'not-wrapped', message: `${name} is not wrapped: ${reason}`, location });
  }

  /** Runs `describe`, and turns its refusal into a warning. */
  attempt<T>(name: string, location: Location, describe: () => T): T | undefined {
    try {
      return this.about(name, location, describe);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.notWrapped(name, error.message, error.location ?? location);
      return undefined;
    }
  }

  /** Describes shims that stand or fall together, and refuses if the compiler has rejected one of them. */
  about<T>(name: string, location: Location, describe: () => T): T {
    const outer = this.subject;
    this.subject = `${name} ${location.file}:${location.line}`;
    try {
      const rejection = this.options.rejected?.get(this.subject);
      return rejection === undefined
        ? describe()
        : refuse(`the compiler rejects the code that would call it: ${rejection}`);
    } finally {
      this.subject = outer;
    }
  }
}
