/** A Fortran module in a signature file. */
import type { Binding, Component, DerivedType, Entity, Interface, Module, Procedure } from '../../tree/nodes.js';
import { entitiesOf, variablesOf } from '../../tree/parts.js';
import { continued, docLines, documented, indented, ownLines, spaced } from './lines.js';
import { procedureLines } from './procedure.js';
import { type SignatureFile, SignatureScope } from './scope.js';
import { declareData } from './variable.js';

const isHidden = ({ access, skipped }: Entity): boolean => access === 'private' || skipped === true;

function passing(pass: string | undefined, procedure: Procedure | undefined): string[] {
  if (pass === undefined) return procedure ? ['nopass'] : [];
  return pass === procedure?.arguments[0]?.name ? [] : [`pass(${pass})`];
}

function componentLines(component: Component, scope: SignatureScope): string[] {
  const { type, pass, access } = component;
  const more = type.base === 'procedure' ? passing(pass, type.interface) : [];
  return declareData(component, scope, access === 'private' ? [...more, access] : more);
}

function bindingLines(binding: Binding, scope: SignatureScope): string[] {
  const { procedure, specifics, deferred, access, pass, doc } = binding;
  const name = scope.file.spell(binding);
  const hidden = access === 'private' ? [access] : [];
  if (specifics) return documented(`${['generic', ...hidden].join(', ')} :: ${name} => ${specifics.join(', ')}`, doc);
  const target = (procedure && scope.nameOf(procedure)) ?? binding.name;
  const head = [deferred ? `procedure(${target}), deferred` : 'procedure', ...passing(pass, procedure), ...hidden];
  return documented(`${head.join(', ')} :: ${name}${deferred || target === binding.name ? '' : ` => ${target}`}`, doc);
}

function typeLines(type: DerivedType, scope: SignatureScope): string[] {
  const { parent, abstract, layout, finalizers } = type;
  const name = scope.file.spell(type);
  const head = ['type', abstract && 'abstract', parent && `extends(${scope.nameOf(parent) ?? parent.name})`];
  const bindings = [
    ...type.bindings.flatMap((binding) => (binding.skipped ? [] : bindingLines(binding, scope))),
    ...finalizers.map((procedure) => `final :: ${scope.nameOf(procedure)}`),
  ];
  return [
    ...docLines(type.doc),
    `${[...head, layout === 'bind(c)' && layout].filter(Boolean).join(', ')} :: ${name}`,
    ...indented([
      ...(layout === 'sequence' ? [layout] : []),
      ...type.components.flatMap((component) => (component.skipped ? [] : componentLines(component, scope))),
    ]),
    ...(bindings.length > 0 ? ownLines(['contains', ...indented(bindings)]) : []),
    `end type ${name}`,
  ];
}

function genericLines(generic: Interface, scope: SignatureScope): string[] {
  const extended = scope.file.contents.extendedBy(generic);
  for (const { module, name, generic: other } of extended) scope.use(module, generic.name, name, other);
  const inherited = new Set(extended.flatMap((each) => each.generic.specifics));
  const names = generic.specifics.flatMap((specific) =>
    inherited.has(specific) ? [] : (scope.nameOf(specific) ?? []),
  );
  return ownLines([
    ...docLines(generic.doc),
    `interface ${scope.file.spell(generic)}`,
    ...(names.length > 0 ? indented(continued(`module procedure ${names.join(', ')}`)) : []),
    'end interface',
  ]);
}

function scopeOf(module: Module, file: SignatureFile): SignatureScope {
  const { contents } = file;
  const own = [...entitiesOf(module), ...module.abstractInterfaces].filter((entity) => contents.has(entity));
  const locals = own.flatMap((entity) => (entity.node === 'Procedure' ? variablesOf(entity) : []));
  const scope = new SignatureScope(file, module, new Set([...own, ...locals].map(({ name }) => name)));
  const passedOn = module.skipped ? [] : module.exports.filter(({ entity }) => contents.has(entity) && !entity.skipped);
  const isOwn = new Set(own);
  for (const { name, entity } of passedOn) {
    const owner = contents.owners.get(entity);
    if (owner && !isOwn.has(entity)) scope.use(owner, name, entity.declaredName.toLowerCase(), entity);
  }
  return scope;
}

/** Nothing for a module that is left out, unless another needs something of it. */
export function moduleLines(module: Module, file: SignatureFile, adapt: (procedure: Procedure) => Procedure): string[] {
  const { contents, spell } = file;
  const written = <T extends Entity>(list: T[]): T[] => list.filter((entity) => contents.has(entity));
  const [entities, abstracts] = [written(entitiesOf(module)), written(module.abstractInterfaces)];
  if (module.skipped && [...entities, ...abstracts].every((each) => contents.externals.has(each))) return [];
  const scope = scopeOf(module, file);
  // f2py would wrap what is private.
  const shown = (entity: Entity, lines: string[]): string[] => (isHidden(entity) ? ownLines(lines) : lines);
  const isExternal = (procedure: Procedure): boolean => contents.externals.has(procedure);
  const procedures = written(module.procedures);
  const parts = [
    written(module.variables).flatMap((variable) => shown(variable, declareData(variable, scope))),
    ownLines(procedures.filter(isExternal).map((procedure) => `external ${spell(procedure)}`)),
    ...written(module.types).map((type) => shown(type, typeLines(type, scope))),
    ...abstracts.map((each) =>
      ownLines(['abstract interface', ...indented(procedureLines(each, file, scope)), 'end interface']),
    ),
    ...written(module.interfaces).map((generic) => genericLines(generic, scope)),
    ...procedures.map((each) => (isExternal(each) ? [] : shown(each, procedureLines(adapt(each), file, scope)))),
  ];
  // A type shares its name with its constructor, and a generic may share it with a specific.
  const open = new Set(entities.filter((entity) => !isHidden(entity)).map(({ name }) => name));
  const hidden = entities.filter(({ name }) => !open.has(name)).map(({ declaredName }) => declaredName.toLowerCase());
  const privates = [...new Set([...hidden, ...scope.borrowed])].sort();
  const access = privates.length > 0 ? [`private :: ${privates.join(', ')}`] : [];
  return [
    ...docLines(module.doc),
    `module ${spell(module)}`,
    ...indented(spaced([ownLines([...scope.useStatements(), ...access].flatMap(continued)), ...parts])),
    `end module ${spell(module)}`,
  ];
}
