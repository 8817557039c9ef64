import type { DerivedType, Variable } from '../tree/nodes.js';
import { type Callable, callableEntry } from './callables.js';
import { publicProcedures } from './constructors.js';
import type { Context, WrappedType } from './context.js';
import { selfOf } from './lifecycle.js';
import { planBinding, planGenericBinding, planMovedMethod } from './methods.js';
import type { FunctionPlan, PropertyPlan, Signature } from './model.js';
import { scriptName, spelt } from './names.js';
import { isDeferred } from './parameters.js';
import { planProperty } from './private-parts.js';
import { propertyEntry } from './properties.js';
import type { ReferenceEntry } from './reference.js';

/** The members of one class, as they are planned. */
export class Members {
  readonly properties: PropertyPlan[] = [];
  readonly methods: FunctionPlan[] = [];
  readonly entries: ReferenceEntry[] = [];
  /** Each name, with the name in Fortran that it comes from. */
  readonly names = new Map<string, string>();

  constructor(
    private readonly context: Context,
    private readonly type: WrappedType,
    readonly inherited: ReadonlyMap<string, string>,
  ) {}

  /** Nothing where the name is taken, which is reported. */
  claim(entity: Pick<Variable, 'name' | 'declaredName' | 'location'>): string | undefined {
    const spelling = scriptName(entity, this.context.options.naming);
    const name = spelling === 'constructor' ? 'constructor_' : spelling;
    const other = this.names.get(name) ?? this.inherited.get(name);
    if (other !== undefined && other !== '' && (other !== entity.name || this.names.has(name))) {
      this.context.notWrapped(
        `${this.type.definition.name}%${entity.name}`,
        `its name ${name} clashes with that of ${other}`,
        entity.location,
      );
      return undefined;
    }
    this.names.set(name, entity.name);
    return name;
  }

  /** TypeScript wants an override to fit what it overrides, which Fortran's names do not promise. */
  private documented<T extends Signature & { name: string; overloads?: Signature[] }>(plan: T): T {
    if (!this.inherited.has(plan.name.replace(/Async$/, ''))) return plan;
    const ignored = (doc: string): string => `${doc}\n@ts-ignore`.trim();
    return {
      ...plan,
      doc: ignored(plan.doc),
      overloads: plan.overloads?.map((each) => ({ ...each, doc: ignored(each.doc) })),
    };
  }

  addMethod(name: string, callable: Callable | undefined, entity: Pick<Variable, 'doc' | 'location'>): void {
    if (!callable) return;
    this.methods.push(this.documented(callable.sync), this.documented(callable.async));
    this.entries.push(callableEntry('method', name, callable, entity.doc, entity.location));
  }

  addProperty(property: PropertyPlan | undefined, variable: Variable): void {
    if (!property) return;
    this.properties.push({
      ...property,
      getter: this.documented(property.getter),
      setter: property.setter && this.documented(property.setter),
    });
    this.entries.push(propertyEntry(property, variable));
  }
}

export function planMembers(context: Context, type: WrappedType, own: DerivedType[], members: Members): void {
  const { definition } = type;
  const attempt = <T>(entity: Pick<Variable, 'name' | 'location'>, plan: () => T): T | undefined =>
    context.attempt(`${definition.name}%${entity.name}`, entity.location, plan);
  for (const variable of own.toReversed().flatMap(({ components }) => components)) {
    const name = variable.access === 'public' && !variable.skipped ? members.claim(variable) : undefined;
    const owner = { self: selfOf(definition, definition.abstract || variable.type.base === 'procedure') };
    if (name)
      members.addProperty(
        attempt(variable, () => planProperty(context, { variable, name, label: `${type.name}.${name}`, owner })),
        variable,
      );
  }
  const seen = new Set<string>();
  for (const binding of own.flatMap(({ bindings }) => bindings)) {
    if (binding.access !== 'public' || binding.skipped || seen.has(binding.name)) continue;
    seen.add(binding.name);
    // Fortran dispatches, so the method of the parent serves an override too.
    if (!binding.specifics && [...members.inherited.values()].includes(binding.name)) continue;
    const name = members.claim(binding);
    if (name)
      members.addMethod(
        name,
        attempt(binding, () => (binding.specifics ? planGenericBinding : planBinding)(context, type, binding, name)),
        { ...binding, doc: binding.doc || (binding.procedure?.doc ?? '') },
      );
  }
  for (const procedure of context.options.moveMethods ? publicProcedures(context) : []) {
    const [first] = procedure.arguments;
    if (
      procedure.skipped ||
      first?.type.base !== 'derived' ||
      first.type.definition !== definition ||
      first.dimensions.length > 0 ||
      isDeferred(first)
    )
      continue;
    const short = procedure.declaredName.replace(
      new RegExp(`^${definition.declaredName}_(?=[a-z])|_${definition.declaredName}$`, 'i'),
      '',
    );
    const entity = context.options.shortenRoutineNames ? { ...procedure, ...spelt(short) } : procedure;
    const spelling = scriptName(entity, context.options.naming);
    const name = members.names.has(spelling) || members.inherited.get(spelling) ? undefined : members.claim(entity);
    if (name)
      members.addMethod(
        name,
        attempt(procedure, () => planMovedMethod(context, type, procedure, name)),
        procedure,
      );
  }
}
