import type { Location } from '../../diagnostics.js';
import { signatureMistake } from '../../signature-mistakes.js';
import { didYouMean } from '../../suggest.js';
import { applyAttribute, applyDeclaration, applyEntity } from '../../tree/declare.js';
import { asFortran, type Expression, type SignatureExpression } from '../../tree/expression.js';
import type { Procedure, Variable } from '../../tree/nodes.js';
import type { Declaration, Scope } from '../../tree/scope.js';
import type { Command, Directive, WrittenAttribute, WrittenDeclaration, WrittenEntity } from '../../tree/written.js';
import type { Project } from '../project.js';

const INTENT_KEYS = 'in out inout inplace hide c cache copy overwrite callback aux aligned4 aligned8 aligned16'.split(
  ' ',
);

const isInSignature = (e: Expression | undefined): e is SignatureExpression => e?.kind === 'signature';

function applyCommand({ word, text }: Command, procedure: Procedure): void {
  const { rules } = procedure;
  if (word === 'fortranname') rules.fortranName = text.trim();
  else if (word === 'callstatement') rules.callStatement = text.trim();
  else if (word === 'callprotoargument') rules.callPrototype = text.trim();
  else if (word === 'usercode') rules.userCode = [rules.userCode, text.trim()].filter(Boolean).join('\n');
  else if (word === 'threadsafe') rules.threadsafe = true;
  else if (word === 'doc') procedure.doc = [procedure.doc, text.trim()].filter(Boolean).join('\n\n');
}

/** Turns the keys of all the `intent(...)` of a variable into its intent and rules, as f2py combines them. */
function combineIntents(variable: Variable, keys: Set<string>): void {
  const { rules } = variable;
  const declared = variable.intent;
  if (declared && (keys.has('out') || (keys.has('in') && declared === 'out'))) keys.add(declared);
  for (const key of keys) {
    if (key === 'hide' || key === 'c' || key === 'cache' || key === 'callback' || key === 'aux') rules[key] = true;
    else if (key === 'copy' || key === 'overwrite') rules.overwrite = key;
    else if (key.startsWith('aligned')) rules.aligned = Number(key.slice('aligned'.length));
  }
  const changed = keys.has('inplace') || (keys.has('inout') && !keys.has('in'));
  const taken = changed || keys.has('in') || (rules.overwrite !== undefined && !declared && !keys.has('out'));
  if (keys.has('out') && taken && !rules.hide) [variable.intent, rules.returned] = ['inout', true];
  else if (keys.has('out')) variable.intent = 'out';
  else if (taken) variable.intent = changed ? 'inout' : 'in';
  // Nothing is there to overwrite in an array that is only an output.
  if (variable.intent === 'out') delete rules.overwrite;
  if (rules.returned && changed) rules.inPlace = true;
  if (variable.intent !== declared) variable.intentOrigin = 'signature';
}

/** Applies the directives of one procedure, or the declarations of its signature. */
class ProcedureDirectives {
  private readonly intents = new Map<Declaration, Set<string>>();
  private readonly optional = new Set<Declaration>();
  /** Names that are not arguments, with the statement that treats each as one. */
  private readonly strays = new Map<Declaration, Location>();

  constructor(
    private readonly scope: Scope,
    private readonly procedure: Procedure,
    private readonly project: Project,
  ) {}

  private intent(items: string[], declaration: Declaration, location: Location): void {
    const keys = this.intents.get(declaration) ?? new Set();
    this.intents.set(declaration, keys);
    for (const item of items.map((each) => each.replaceAll(' ', ''))) {
      const [key, outName] = [item.toLowerCase(), /^out=(\w+)$/i.exec(item)?.[1]];
      if (outName) declaration.variable.rules.outName = outName.toLowerCase();
      else if (INTENT_KEYS.includes(key)) keys.add(key);
      else if (key === 'optional') this.optional.add(declaration);
      else {
        const hint = didYouMean(key === 'input' ? 'in' : key, INTENT_KEYS);
        this.project.diagnostics.push(
          signatureMistake(`there is no intent '${item}'`, location, hint, !hint || key === 'input'),
        );
      }
    }
  }

  private attribute(attribute: WrittenAttribute, declaration: Declaration, written: WrittenDeclaration): void {
    const { name, items, values = [] } = attribute;
    const { variable } = declaration;
    const { rules } = variable;
    if (name === 'intent') this.intent(items, declaration, written.location);
    else if (name === 'optional') this.optional.add(declaration);
    else if (name === 'absent') variable.attributes.add('optional');
    else if (name === 'required') rules.required = true;
    else if (name === 'check') rules.checks = (rules.checks ?? []).concat(values.filter(isInSignature));
    else if (name === 'depend')
      rules.depends = [
        ...new Set([
          ...(rules.depends ?? []),
          ...items.flatMap((item) => item.toLowerCase().match(/[^[\],\s]+/g) ?? []),
        ]),
      ];
    else if (name === 'extent') declaration.extent = values[0] && asFortran(values[0]);
    else if (name === 'note') variable.doc ||= items.join();
    else applyAttribute(attribute, declaration, written);
    if (name === 'depend') declaration.dependsAt = written.location;
  }

  private declare(written: WrittenDeclaration, entity: WrittenEntity): void {
    const { scope } = this;
    const name = entity.name.toLowerCase();
    let { attributes } = written;
    const self = scope.entryPoints.find((procedure) => procedure.name === name);
    if (self) {
      // Of a procedure's own name, `intent(c)` is about the procedure, and the rest about its result.
      if (
        attributes.some(
          (attribute) => attribute.name === 'intent' && attribute.items.some((key) => key.toLowerCase() === 'c'),
        )
      )
        self.rules.c = true;
      attributes = attributes.filter((attribute) => attribute.name !== 'intent');
      if (!self.result) return;
    }
    const declaration = scope.declare(self?.result?.name ?? entity.name, written.location);
    const { variable } = declaration;
    const isResult = scope.entryPoints.some(({ result }) => result === variable);
    if (isResult) attributes = attributes.filter((attribute) => attribute.name !== 'intent');
    const isConstant =
      variable.attributes.has('parameter') || attributes.some((attribute) => attribute.name === 'parameter');
    if (isConstant || (declaration.inCommon && scope.origin === 'signature')) {
      applyDeclaration(
        {
          ...written,
          attributes: attributes.filter((attribute) =>
            /^(?:parameter|dimension|pointer|target|volatile|refused)$/.test(attribute.name),
          ),
        },
        entity,
        declaration,
      );
      return;
    }
    if (written.type && scope.origin !== 'signature' && (variable.node === 'Argument' || isResult))
      declaration.overriddenType ??= declaration.type ?? null;
    declaration.directedAt = written.location;
    for (const attribute of attributes) this.attribute(attribute, declaration, written);
    // In `intent(in) x(3)` f2py reads only the name.
    const isBare = !written.type && declaration.shape && !attributes.some((each) => each.name === 'dimension');
    applyEntity(written, isBare ? { ...entity, shape: undefined } : entity, declaration);
    if (isInSignature(entity.initializer)) variable.rules.default = entity.initializer;
    const isAboutArgument = attributes.some((attribute) =>
      /^(?:intent|optional|required|check|depend)$/.test(attribute.name),
    );
    if (variable.node !== 'Argument' && !isResult && isAboutArgument) this.strays.set(declaration, written.location);
  }

  read(directive: Directive): void {
    const { location } = directive;
    if ('entities' in directive) {
      // With no names, as in `intent(c)`, it is about every argument.
      const dummies = this.procedure.arguments.filter(({ type }) => type.base !== 'label');
      const entities =
        directive.entities.length > 0 ? directive.entities : dummies.map(({ name }) => ({ name, location, doc: '' }));
      for (const entity of entities) this.declare(directive, entity);
    } else if (directive.word === 'pymethoddef')
      this.project.warn("'pymethoddef' is for Python, and is left out", location);
    else applyCommand(directive, this.procedure);
  }

  /** Real files declare names that are no arguments. That is an error only when an argument was evidently meant. */
  private reportStray({ variable }: Declaration, location: Location): void {
    const { scope, procedure } = this;
    const arguments_ = scope.entryPoints.flatMap((entry) => entry.arguments);
    const unmentioned = arguments_
      .filter(({ name }) => !scope.declarations.get(name)?.directedAt)
      .map(({ name }) => name);
    const meant = variable.name.length > 2 ? didYouMean(variable.name, unmentioned) : undefined;
    const message = `'${variable.name}' is not an argument of '${procedure.name}'`;
    if (meant) this.project.diagnostics.push(signatureMistake(message, location, meant, false));
    else this.project.warn(message, location, didYouMean(variable.name, unmentioned));
  }

  finish(): void {
    for (const [{ variable }, keys] of this.intents) {
      combineIntents(variable, keys);
      // The compiler holds a procedure argument to its interface body, intents and all.
      if (variable.intent && this.scope.interfaceKind && this.scope.origin === 'signature')
        variable.intentOrigin = 'declared';
    }
    for (const declaration of this.scope.declarations.values()) {
      const { variable, directedAt } = declaration;
      const { rules, attributes } = variable;
      if (!directedAt) continue;
      if (rules.callback) declaration.external = true;
      if (rules.default || rules.required) attributes.delete('optional');
      const omittable = this.optional.has(declaration) || rules.default !== undefined;
      const supplied = !rules.hide && !rules.aux && variable.intent !== 'out';
      if (omittable && supplied && !rules.required && !attributes.has('optional')) rules.optional = true;
      if (this.optional.has(declaration)) declaration.saysOptional = true;
      const stray = this.strays.get(declaration);
      if (variable.node !== 'Argument' && (rules.aux || rules.callback)) {
        this.procedure.rules.extras = [...(this.procedure.rules.extras ?? []), variable];
      } else if (stray) this.reportStray(declaration, stray);
    }
  }
}

/** Applies `!f2py` and `!fbind` directives, and the declarations inside signatures, which are the same language. */
export function applyDirectives(project: Project): void {
  for (const scope of project.scopes.filter(({ directives }) => directives.length > 0)) {
    if (!scope.procedure) {
      for (const { location } of scope.directives)
        project.warn('a directive outside a procedure has no effect', location);
      continue;
    }
    const directives = new ProcedureDirectives(scope, scope.procedure, project);
    for (const directive of scope.directives) directives.read(directive);
    directives.finish();
    project.index(scope);
  }
}
