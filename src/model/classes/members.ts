/** The properties and methods of a class. */
import type { Binding, DerivedType, Procedure, Variable } from '../../tree/nodes.js';
import { isDeferred } from '../calls/parameters.js';
import type { Context } from '../context.js';
import type { Callable, Class } from '../data/package.js';
import { describeCallable } from '../exports/elementals.js';
import { calleeOf } from '../exports/procedures.js';
import { describeProperty } from '../exports/properties.js';
import { propertyMember } from '../exports/variables.js';
import { scriptName, spelt } from '../names.js';
import { publicProcedures } from './constructors.js';
import { selfOf } from './lifecycle.js';
import { canBeStatic, describeBinding } from './methods.js';

type Entity = Pick<Variable, 'name' | 'declaredName' | 'doc' | 'location'>;

/** What every class has, as the function that it is. */
const FUNCTION_PROPERTIES = ['name', 'length', 'prototype', 'arguments', 'caller'];

/** The members of one class, as they are described. */
export class Members {
  /** Each name, with the name in Fortran that it comes from. */
  readonly names = new Map<string, string>();

  constructor(
    private readonly context: Context,
    private readonly of: Class,
    readonly inherited: ReadonlyMap<string, string>,
  ) {}

  /** Nothing where the name is taken, which is reported. */
  private claim(entity: Entity): string | undefined {
    const spelling = scriptName(entity, this.context.options.naming);
    const name = spelling === 'constructor' ? 'constructor_' : spelling;
    const other = this.names.get(name) ?? this.inherited.get(name);
    if (other && (other !== entity.name || this.names.has(name))) {
      this.context.notWrapped(
        `${this.of.definition.name}%${entity.name}`,
        `its name ${name} clashes with that of ${other}`,
        entity.location,
      );
      return undefined;
    }
    this.names.set(name, entity.name);
    if (this.inherited.has(name)) this.of.overrides.push(name);
    return name;
  }

  private attempt<T>({ name, location }: Entity, describe: () => T): T | undefined {
    return this.context.attempt(`${this.of.definition.name}%${name}`, location, describe);
  }

  private addMethod(name: string, { doc, location }: Entity, callable: Callable | undefined, isStatic = false): void {
    if (callable) this.of.members.push({ is: 'function', name, doc, location, callable, hasAsync: true, isStatic });
  }

  addComponent(variable: Variable): void {
    const { context, of } = this;
    const name = variable.access === 'public' && !variable.skipped ? this.claim(variable) : undefined;
    const owner = { self: selfOf(of.definition, of.definition.abstract || variable.type.base === 'procedure') };
    const property =
      name && this.attempt(variable, () => describeProperty(context, { variable, label: `${of.name}.${name}`, owner }));
    if (property) of.members.push(propertyMember(name, property));
  }

  addBinding(binding: Binding): void {
    const { context, of } = this;
    const documented = { ...binding, doc: binding.doc || (binding.procedure?.doc ?? '') };
    // Fortran dispatches, so the method of the parent serves an override too.
    const inheritedName = binding.specifics
      ? undefined
      : [...this.inherited].find(([, original]) => original === binding.name)?.[0];
    const name = inheritedName ?? this.claim(binding);
    if (!name) return;
    if (!inheritedName)
      this.addMethod(
        name,
        documented,
        this.attempt(binding, () => describeBinding(context, of, binding, name, 'method')),
      );
    if (canBeStatic(context, of, binding) && !FUNCTION_PROPERTIES.includes(name))
      this.addMethod(
        name,
        documented,
        this.attempt(binding, () => describeBinding(context, of, binding, name, 'static')),
        true,
      );
  }

  /** `--move-methods`. */
  addProcedure(procedure: Procedure): void {
    const { context, of } = this;
    const [first] = procedure.arguments;
    const takesObject =
      first?.type.base === 'derived' && first.type.definition === of.definition && first.dimensions.length === 0;
    if (procedure.skipped || !takesObject || isDeferred(first)) return;
    const type = of.definition.declaredName.replaceAll('$', '\\$');
    const short = procedure.declaredName.replace(new RegExp(`^${type}_(?=[a-z])|_${type}$`, 'i'), '');
    const entity = context.options.shortenRoutineNames ? { ...procedure, ...spelt(short) } : procedure;
    const spelling = scriptName(entity, context.options.naming);
    const name = this.names.has(spelling) || this.inherited.get(spelling) ? undefined : this.claim(entity);
    if (!name) return;
    const spec = {
      name: `${of.name}.${name}`,
      label: `${of.name}.${name}`,
      procedure,
      self: { variable: first, asThis: true },
    };
    const describe = (): Callable =>
      describeCallable(context, { ...spec, callee: calleeOf(context, procedure, context.paths.get(procedure)) });
    this.addMethod(name, procedure, this.attempt(procedure, describe));
  }

  /** `own` are the type, and those of its ancestors that have no class. */
  addAll(own: DerivedType[]): void {
    const shown = this.of.opaque?.showsComponents === false ? [] : own.toReversed();
    for (const variable of shown.flatMap(({ components }) => components)) this.addComponent(variable);
    const bindings = own
      .flatMap((each) => each.bindings)
      .filter(({ access, skipped }) => access === 'public' && !skipped);
    for (const binding of bindings)
      if (bindings.find(({ name }) => name === binding.name) === binding) this.addBinding(binding);
    for (const procedure of this.context.options.moveMethods ? publicProcedures(this.context) : [])
      this.addProcedure(procedure);
  }
}
