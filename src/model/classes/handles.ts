/** Classes for the types that no module exports as they are: private, compiled and parameterised ones, and local ones. */
import type { DerivedType, Entity, Procedure, Variable } from '../../tree/nodes.js';
import { componentsOf, lineageOf, variablesOf } from '../../tree/parts.js';
import type { Context } from '../context.js';
import type { Path } from '../data/call.js';
import { scriptName } from '../names.js';
import { declareClass } from './classes.js';

export const hasPublicComponents = (definition: DerivedType): boolean =>
  componentsOf(definition).some(({ access }) => access === 'public');

/** Whether the components are shown even where only procedures have the type. */
const isReadable = ({ paths }: Context, definition: DerivedType): boolean =>
  paths.has(definition) || definition.template !== undefined;

/** Finds the types that a caller meets, from the public entities on. */
class Reach {
  /** Those whose objects go to and from Fortran whole. */
  readonly passed = new Set<DerivedType>();
  /** Those whose public components are properties. */
  readonly shown = new Set<DerivedType>();
  private readonly seen = new Set<Procedure>();

  constructor(private readonly context: Context) {}

  entity(entity: Entity): void {
    if (entity.node === 'Procedure') this.procedure(entity);
    else if (entity.node === 'Interface') for (const each of entity.specifics) this.procedure(each);
    else if (entity.node !== 'DerivedType') this.data(entity);
    else if (!entity.parameters) this.pass(entity);
  }

  private procedure(procedure: Procedure, passedObject?: string): void {
    if (this.seen.has(procedure)) return;
    if (passedObject === undefined) this.seen.add(procedure);
    for (const { name, type } of variablesOf(procedure)) {
      if (type.base === 'procedure') this.procedure(type.interface);
      else if (type.base === 'address' && type.interface) this.procedure(type.interface);
      else if (type.base === 'derived' && name !== passedObject) this.pass(type.definition);
    }
  }

  /** A variable of a private type needs no class while its components can stand for it. */
  private data({ type, access, skipped }: Variable): void {
    if (skipped || access !== 'public') return;
    if (type.base === 'procedure') this.procedure(type.interface);
    if (type.base !== 'derived') return;
    if (isReadable(this.context, type.definition) || !hasPublicComponents(type.definition)) this.pass(type.definition);
    else this.show(type.definition);
  }

  private show(definition: DerivedType): void {
    if (this.shown.has(definition)) return;
    for (const each of lineageOf(definition)) this.shown.add(each);
    for (const component of componentsOf(definition)) this.data(component);
  }

  private pass(definition: DerivedType): void {
    if (this.passed.has(definition) || definition.skipped || definition.problem) return;
    this.passed.add(definition);
    if (isReadable(this.context, definition)) this.show(definition);
    const bindings = lineageOf(definition).flatMap((each) => each.bindings);
    const forms = bindings.flatMap(({ access, specifics }) => (access === 'public' && specifics) || []);
    for (const { name, access, procedure, pass } of bindings)
      if (procedure && (access === 'public' || forms.includes(name))) this.procedure(procedure, pass);
  }
}

/** How a shim can name the type. For a private one, its module has to be compiled with it made public. */
function pathTo(context: Context, definition: DerivedType): Path | undefined {
  const declared = definition.template ?? definition;
  const { declaredName: name, compiledModule } = declared;
  const known = compiledModule ? { module: compiledModule, name } : context.paths.get(declared);
  if (known) return known;
  const module = context.tree.modules.find(({ types }) => types.includes(declared))?.declaredName;
  if (!module || !context.options.compiledHere.has(module.toLowerCase())) return undefined;
  context.model.openedTypes.push({ module: module.toLowerCase(), name: name.toLowerCase() });
  context.paths.set(declared, { module, name });
  return { module, name };
}

/** `roots` are the public entities that are wanted. */
export function declareHandles(context: Context, roots: Entity[]): void {
  const reach = new Reach(context);
  for (const entity of roots) reach.entity(entity);
  const wanted = [...reach.passed].filter((definition) => !context.paths.has(definition));
  for (const definition of wanted) {
    const path = pathTo(context, definition);
    if (!path) continue;
    context.paths.set(definition, path);
    const { template, kinds = {} } = definition;
    const hasSiblings = template && wanted.some((other) => other !== definition && other.template === template);
    const name = scriptName(definition, context.options.naming, definition.declaredName, true);
    declareClass(context, definition, [name, ...(hasSiblings ? Object.values(kinds) : [])].join('_'), {
      showsComponents: reach.shown.has(definition),
    });
  }
}
