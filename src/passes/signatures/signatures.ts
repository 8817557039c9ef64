import { didYouMean } from '../../suggest.js';
import { subexpressions } from '../../tree/expression.js';
import type { DerivedType, Dimension, Entity, Module, Procedure, Type, Variable } from '../../tree/nodes.js';
import { entitiesOf, specificationsOf, variablesOf } from '../../tree/parts.js';
import type { Scope } from '../../tree/scope.js';
import { collectCommons, laidOutAlike } from '../names/commons.js';
import { borrowArgumentFacts } from '../names/interface-bodies.js';
import type { Names } from '../names/names.js';
import { isUserModule, type Project } from '../project.js';
import { neededBy } from '../selection.js';
import type { Resolver } from '../types/resolver.js';
import type { Contradictions } from './contradictions.js';
import { declaredAlike } from './outline.js';

const isAssumedShape = ({ dimensions }: Variable): boolean =>
  dimensions.some(({ kind }) => kind === 'assumed-shape' || kind === 'assumed-rank');

/** f2py's `:` also stands for any extent of an array that has no descriptor. */
function withoutDescriptor(variable: Variable): void {
  if (variable.attributes.has('allocatable') || variable.attributes.has('pointer')) return;
  variable.dimensions = variable.dimensions.map(
    (dimension): Dimension => (dimension.kind === 'assumed-shape' ? { ...dimension, kind: 'assumed-size' } : dimension),
  );
}

/** The name of the Fortran procedure that a signature calls; nothing for a C function, or when it calls none. */
function calledName({ name, rules }: Procedure): string | undefined {
  const mangled = /^F_(?:WRAPPED)?FUNC(?:_US)?\s*\(\s*(\w+)/.exec(rules.fortranName ?? '')?.[1];
  return (mangled ?? (rules.c ? undefined : (rules.fortranName ?? name)))?.toLowerCase();
}

/** A signature that only adds intents, extents and comments leaves the procedure one that is wrapped as Fortran. */
function keepDeclaration(source: Procedure, signature: Procedure): void {
  source.doc = signature.doc;
  const said = new Map(variablesOf(signature).map((variable) => [variable.name, variable]));
  for (const variable of variablesOf(source)) {
    const { doc, intent, intentOrigin, dimensions } = said.get(variable.name) ?? variable;
    variable.doc = doc || variable.doc;
    if (intent !== variable.intent) Object.assign(variable, { intent, intentOrigin });
    const [last, own] = [dimensions.at(-1), variable.dimensions.at(-1)];
    if (last?.kind === 'assumed-size' && own?.kind === 'assumed-size') own.documented = last.documented;
  }
  if (source.rules.extras || signature.rules.extras) source.rules.extras = signature.rules.extras;
}

/** Lays the signature files over the sources: what they list is wrapped as they say, and the rest is left out. */
class Reconciler {
  /** Sources are overwritten last, since several signatures may call one procedure. */
  private readonly overwrites: [source: Procedure, signature: Procedure][] = [];

  constructor(
    private readonly project: Project,
    private readonly contradictions: Contradictions,
  ) {}

  private borrowArgument(real: Variable, said: Variable, scope: Scope | undefined, isExternal: boolean): void {
    borrowArgumentFacts(real, said);
    const { rules, attributes } = said;
    if (real.name === said.name && said.declaredName === said.name) said.declaredName = real.declaredName;
    if (
      real.attributes.has('optional') &&
      scope?.declarations.get(said.name)?.saysOptional &&
      !rules.default &&
      !rules.required &&
      !rules.hide
    ) {
      attributes.add('optional');
      delete rules.optional;
    }
    for (const attribute of real.attributes) if (attribute !== 'optional') attributes.add(attribute);
    if (!said.intent && !rules.hide && (real.intent === 'in' || real.intentOrigin === 'inferred'))
      said.intent = real.intent;
    if (said.intent && said.intent === real.intent)
      said.intentOrigin = real.intentOrigin === 'declared' ? 'declared' : (said.intentOrigin ?? real.intentOrigin);
    const deferred = attributes.has('allocatable') || attributes.has('pointer');
    if (!isAssumedShape(real)) withoutDescriptor(said);
    else if (!isAssumedShape(said) && (isExternal || deferred || said.dimensions.at(-1)?.kind !== 'explicit'))
      said.dimensions = real.dimensions;
  }

  /** A number whose kind the signature leaves to f2py's map, which the source then tells. */
  private lacksOnlyKind(said: Variable, real: Type): boolean {
    const base = this.project.declarationOf(said)?.type?.base;
    const isSized = said.dimensions.every(({ kind }) => kind !== 'assumed-shape');
    return said.type.base === 'unknown' && base === real.base && base !== 'character' && 'kind' in real && isSized;
  }

  /** What a written signature could not describe, the source still can. f2py takes labels and some callbacks for reals. */
  private borrowRefused(real: Procedure, said: Procedure): void {
    for (const [position, variable] of said.arguments.length === real.arguments.length
      ? said.arguments.entries()
      : []) {
      const { type, problem, name, declaredName } = real.arguments[position] as Variable;
      if (type.base === 'label') Object.assign(variable, { type, name, declaredName });
      else if (type.base === 'procedure' && variable.name === name && !this.describesCallback(variable))
        Object.assign(variable, { type, problem });
      else if (this.lacksOnlyKind(variable, type)) Object.assign(variable, { type, problem });
    }
    for (const variable of variablesOf(said).filter((each) => this.project.declarationOf(each)?.refusal)) {
      const namesake = variablesOf(real).find(({ name }) => name === variable.name);
      if (namesake) {
        const { type, dimensions, problem } = namesake;
        Object.assign(variable, { type, dimensions, problem });
      }
    }
  }

  /** A written interface may hold a type that no signature file can declare. */
  private describesCallback({ type }: Variable): boolean {
    if (type.base !== 'procedure') return false;
    return !type.interface || !variablesOf(type.interface).some((each) => this.project.declarationOf(each)?.refusal);
  }

  private borrow(real: Procedure, said: Procedure, isExternal: boolean): void {
    said.doc ||= real.doc;
    said.effects = real.effects;
    if (real.rules.threadsafe) said.rules.threadsafe = true;
    if (said.rules.callStatement !== undefined) {
      for (const argument of said.arguments) {
        const namesake = real.arguments.find(({ name }) => name === argument.name);
        if (namesake) borrowArgumentFacts(namesake, argument);
      }
      return;
    }
    this.borrowRefused(real, said);
    if (!this.contradictions.compareProcedure(said, real)) return;
    for (const prefix of real.prefixes) said.prefixes.add(prefix);
    if (real.bindName !== undefined) said.bindName = real.bindName;
    const scope = this.project.scopeOf(said);
    for (const [position, argument] of said.arguments.entries())
      this.borrowArgument(real.arguments[position] as Variable, argument, scope, isExternal);
    if (said.result && real.result) said.result.doc ||= real.result.doc;
  }

  /** Returns those of `listed` that have no namesake among `sources`. */
  procedures(listed: Procedure[], sources: Procedure[], isExternal: boolean): Procedure[] {
    const byName = new Map(sources.map((procedure) => [procedure.name, procedure]));
    return listed.filter((said) => {
      const { rules } = said;
      rules.listed = true;
      const real = byName.get(calledName(said) ?? '');
      // An `intent(callback)` among the arguments is one for the wrapper, and not for Fortran.
      const callbacks =
        real?.arguments.length === said.arguments.length
          ? []
          : said.arguments.filter((argument) => argument.rules.callback);
      if (callbacks.length > 0) rules.extras = [...callbacks, ...(rules.extras ?? [])];
      said.arguments = said.arguments.filter((argument) => !callbacks.includes(argument));
      if (rules.c || rules.callStatement !== undefined || rules.fortranName === '')
        said.arguments.forEach(withoutDescriptor);
      if (real) this.borrow(real, said, isExternal);
      const namesake = byName.get(said.name);
      if (namesake) this.overwrites.push([namesake, said]);
      return !namesake;
    });
  }

  private type(said: DerivedType, real: DerivedType): void {
    real.doc = said.doc || real.doc;
    const listed = new Set([...said.components, ...said.bindings].map(({ name }) => name));
    for (const part of [...real.components, ...real.bindings]) {
      if (!listed.has(part.name) && part.access === 'public' && !part.problem) part.skipped = true;
    }
  }

  module(said: Module, real: Module, scope: Scope): void {
    const key = ({ node, name }: { node: string; name: string }): string => `${node} ${name}`;
    const entities = new Map(entitiesOf(real).map((entity) => [key(entity), entity]));
    const own = said.procedures.filter((procedure) => this.project.scopeOf(procedure)?.host === scope);
    const added = this.procedures(own, real.procedures, false).filter(
      ({ rules }) => rules.fortranName !== undefined || rules.callStatement !== undefined,
    );
    real.skipped = undefined;
    real.doc = said.doc || real.doc;
    real.procedures.push(...added);
    real.exports.push(...added.map((entity) => ({ name: entity.name, entity })));
    for (const entity of entitiesOf(said)) {
      // f2py adds `_bn` to the names that C reserves.
      const twin = entities.get(key(entity)) ?? entities.get(key(entity).replace(/_bn$/, ''));
      if (!twin) {
        if (entity.access === 'private') continue;
        const hint = didYouMean(
          entity.name,
          entitiesOf(real).map(({ name }) => name),
        );
        if (!added.includes(entity as Procedure) && !real.exports.some(({ name }) => name === entity.name)) {
          this.project.error(`the module '${real.name}' has no '${entity.name}'`, entity.location, hint);
        }
        continue;
      }
      if (entity.access === 'public' || twin.access === 'private') twin.skipped = undefined;
      if (entity.node === 'DerivedType' && twin.node === 'DerivedType') this.type(entity, twin);
      else if ('type' in entity && 'type' in twin) {
        this.contradictions.compareVariable(
          entity,
          twin.type,
          real.name,
          `at ${twin.location.file}:${twin.location.line}`,
        );
      }
    }
  }

  /** A bound that calls a listed function has to call the one that stays in the tree. */
  private retarget(): void {
    const sources = new Map<Entity, Procedure>(this.overwrites.map(([source, signature]) => [signature, source]));
    const bounds = this.overwrites.flatMap(([, signature]) => variablesOf(signature).flatMap(specificationsOf));
    for (const e of bounds.flatMap((bound) => [...subexpressions(bound)]))
      if (e.kind === 'call' && e.target) e.target = sources.get(e.target) ?? e.target;
  }

  finish(): void {
    this.retarget();
    for (const [source, signature] of this.overwrites) {
      const { access, declaredName, skipped, uses, contains, body } = source;
      const hidden = signature.access === 'private' ? skipped : undefined;
      if (declaredAlike(source, signature)) {
        keepDeclaration(source, signature);
        source.skipped = hidden;
        continue;
      }
      Object.assign(
        source,
        { result: undefined, problem: undefined, bindName: undefined, undefined: undefined },
        signature,
      );
      Object.assign(source, { access, declaredName, uses, contains, body, skipped: hidden });
    }
  }
}

/** In f2py, an argument of a callback is an input unless its signature says otherwise. */
function completeCallbackSignatures(project: Project): void {
  for (const argument of [...project.callbackUnits].flatMap((unit) => unit.procedure?.arguments ?? [])) {
    withoutDescriptor(argument);
    const isData = argument.type.base !== 'procedure' && argument.type.base !== 'label';
    if (isData && !argument.intent && argument.dimensions.length === 0)
      [argument.intent, argument.intentOrigin] = ['in', 'signature'];
  }
}

export function applySignatures(
  project: Project,
  names: Names,
  resolver: Resolver,
  contradictions: Contradictions,
): void {
  const { tree, listed } = project;
  completeCallbackSignatures(project);
  tree.name = project.signatures.find(({ name }) => name !== undefined && !isUserModule(name))?.name;
  if (listed.length === 0 && tree.name === undefined) return;

  const entities = [...tree.modules.flatMap(entitiesOf), ...tree.procedures];
  // What is private is not wrapped anyway, and may serve a generic or a binding.
  for (const choice of [...tree.modules, ...entities.filter(({ access }) => access === 'public'), ...tree.commonBlocks])
    choice.skipped = true;
  const reconciler = new Reconciler(project, contradictions);
  const externals = new Map<string, Procedure>();
  for (const procedure of listed.flatMap((unit) => unit.entryPoints)) {
    const earlier = externals.get(procedure.name)?.location;
    if (earlier)
      project.warn(
        `'${procedure.name}' is listed again; the signature at ${earlier.file}:${earlier.line} is replaced`,
        procedure.location,
      );
    externals.set(procedure.name, procedure);
  }
  // A signature that calls something else only takes the name. A module that declares the external keeps the original.
  const declared = new Set(tree.modules.flatMap((module) => module.procedures));
  const sources = tree.procedures.map((procedure) => {
    const said = externals.get(procedure.name);
    const callsOther = said && (calledName(said) !== said.name || said.rules.callStatement !== undefined);
    return callsOther && declared.has(procedure) ? { ...procedure } : procedure;
  });
  tree.procedures = [...sources, ...reconciler.procedures([...externals.values()], sources, true)];
  for (const scope of listed) {
    const real = names.twinOf(scope)?.module;
    if (scope.module && real) reconciler.module(scope.module, real, scope);
    else if (scope.module) {
      reconciler.procedures(
        scope.module.procedures.filter(({ rules }) => !rules.listed),
        [],
        false,
      );
      tree.modules.push(scope.module);
    }
  }
  reconciler.finish();

  const commons = collectCommons(listed, resolver);
  const blocks = new Map(tree.commonBlocks.map((block) => [block.name, block]));
  for (const said of commons) {
    const real = blocks.get(said.name);
    blocks.set(said.name, real && laidOutAlike(said, real) ? { ...real, skipped: undefined } : said);
  }
  tree.commonBlocks = [...blocks.values()];
  const wrapped = [...tree.modules.flatMap(entitiesOf), ...tree.procedures].filter(
    ({ skipped, access }) => !skipped && access === 'public',
  );
  const needed = neededBy(wrapped, tree);
  for (const module of tree.modules) {
    for (const type of module.types.filter((candidate) => needed.has(candidate)))
      [type.skipped, module.skipped] = [undefined, undefined];
  }
}
