import type { AttributeSyntax, DeclarationSyntax, EntitySyntax } from '../parse/declaration.js';
import { tidy } from '../parse/doc.js';
import type { Declaration, Scope } from '../parse/scope.js';
import { type Command, isAction, readCommand, readSignatureDeclaration } from '../parse/signature-statement.js';
import { slip } from '../parse/slips.js';
import { applyAttribute, applyDeclaration, applyEntity } from '../parse/specification.js';
import { listItems, squeeze } from '../parse/text.js';
import { decode, encode } from '../source/lines.js';
import type { Statement } from '../source/statement.js';
import { didYouMean } from '../suggest.js';
import type { SignatureExpression } from '../tree/expression.js';
import type { Procedure, Variable } from '../tree/nodes.js';
import type { Project } from './project.js';

const INTENT_KEYS = 'in out inout inplace hide c cache copy overwrite callback aux aligned4 aligned8 aligned16'.split(
  ' ',
);

/** Its names and its parse are filled in once constants have their values. */
const unread = (text: string): SignatureExpression => ({ kind: 'signature', text: decode(text), names: [] });

function applyCommand({ word, text }: Command, procedure: Procedure): void {
  const { rules } = procedure;
  if (word === 'fortranname') rules.fortranName = text.trim();
  else if (word === 'callstatement') rules.callStatement = text.trim();
  else if (word === 'callprotoargument') rules.callPrototype = text.trim();
  else if (word === 'usercode') rules.userCode = [rules.userCode, text.trim()].filter(Boolean).join('\n');
  else if (word === 'threadsafe') rules.threadsafe = true;
  else if (word === 'doc') procedure.doc = [procedure.doc, tidy(encode(text).split('\n'))].filter(Boolean).join('\n\n');
}

/** Turns the keys of all the `intent(...)` of a variable into its intent and rules, as f2py combines them. */
function settleIntent(variable: Variable, keys: Set<string>): void {
  const { rules } = variable;
  const declared = variable.intent;
  if (declared && (keys.has('out') || (keys.has('in') && declared === 'out'))) keys.add(declared);
  for (const key of keys) {
    if (key === 'hide' || key === 'c' || key === 'cache' || key === 'callback' || key === 'aux') rules[key] = true;
    else if (key === 'copy' || key === 'overwrite') rules.overwrite = key;
    else if (key.startsWith('aligned')) rules.aligned = Number(key.slice('aligned'.length));
  }
  const changed = keys.has('inplace') || (keys.has('inout') && !keys.has('in'));
  const taken = changed || keys.has('in') || (rules.overwrite !== undefined && !declared);
  if (keys.has('out') && taken && !rules.hide) [variable.intent, rules.returned] = ['inout', true];
  else if (keys.has('out')) variable.intent = 'out';
  else if (taken) variable.intent = changed ? 'inout' : 'in';
  if (rules.returned && changed) rules.inPlace = true;
  if (variable.intent !== declared) variable.intentOrigin = 'signature';
}

/** Applies the directives of one procedure, or the declarations of its signature. */
class Steering {
  private readonly intents = new Map<Declaration, Set<string>>();
  private readonly optional = new Set<Declaration>();
  /** Names that are not arguments, with the statement that treats each as one. */
  private readonly strays = new Map<Declaration, Statement>();

  constructor(
    private readonly scope: Scope,
    private readonly procedure: Procedure,
    private readonly project: Project,
  ) {}

  private intent(inside: string, declaration: Declaration, { location }: Statement): void {
    const keys = this.intents.get(declaration) ?? new Set();
    this.intents.set(declaration, keys);
    for (const item of listItems(squeeze(inside))) {
      const [key, outName] = [item.toLowerCase(), /^out=(\w+)$/i.exec(item)?.[1]];
      if (outName) declaration.variable.rules.outName = outName.toLowerCase();
      else if (INTENT_KEYS.includes(key)) keys.add(key);
      else if (key === 'optional') this.optional.add(declaration);
      else {
        const hint = didYouMean(key === 'input' ? 'in' : key, INTENT_KEYS);
        this.project.diagnostics.push(slip(`there is no intent '${item}'`, location, hint, !hint || key === 'input'));
      }
    }
  }

  private attribute(attribute: AttributeSyntax, declaration: Declaration, statement: Statement): void {
    const { name, inside = '' } = attribute;
    const { variable } = declaration;
    const { rules } = variable;
    if (name === 'intent') this.intent(inside, declaration, statement);
    else if (name === 'optional') this.optional.add(declaration);
    else if (name === 'absent') variable.attributes.add('optional');
    else if (name === 'required') rules.required = true;
    else if (name === 'check') rules.checks = (rules.checks ?? []).concat(listItems(inside).map(unread));
    else if (name === 'depend')
      rules.depends = [
        ...new Set([...(rules.depends ?? []), ...listItems(inside.toLowerCase().replace(/[[\]]/g, ''))]),
      ];
    else if (name === 'extent') declaration.extent = inside;
    else if (name === 'note') variable.doc ||= decode(inside);
    else applyAttribute(attribute, declaration, statement);
    if (name === 'depend') declaration.dependsAt = statement.location;
  }

  private declare(syntax: DeclarationSyntax, entity: EntitySyntax, statement: Statement): void {
    const { scope } = this;
    const name = entity.name.toLowerCase();
    let { attributes } = syntax;
    const self = scope.entryPoints.find((procedure) => procedure.name === name);
    if (self) {
      // Of a procedure's own name, `intent(c)` is about the procedure, and the rest about its result.
      if (attributes.some((attribute) => attribute.name === 'intent' && /\bc\b/i.test(attribute.inside ?? '')))
        self.rules.c = true;
      attributes = attributes.filter((attribute) => attribute.name !== 'intent');
      if (!self.result) return;
    }
    const declaration = scope.declare(self?.result?.name ?? entity.name, statement.location);
    const { variable } = declaration;
    const isResult = scope.entryPoints.some(({ result }) => result === variable);
    if (isResult) attributes = attributes.filter((attribute) => attribute.name !== 'intent');
    const isConstant =
      variable.attributes.has('parameter') || attributes.some((attribute) => attribute.name === 'parameter');
    if (isConstant || (declaration.inCommon && scope.origin === 'signature')) {
      applyDeclaration(
        {
          ...syntax,
          attributes: attributes.filter((attribute) =>
            /^(?:parameter|dimension|pointer|target|volatile|refused)$/.test(attribute.name),
          ),
        },
        entity,
        declaration,
        statement,
      );
      return;
    }
    if (syntax.type && scope.origin !== 'signature' && (variable.node === 'Argument' || isResult))
      declaration.overriddenType ??= declaration.type ?? null;
    declaration.steered = statement.location;
    for (const attribute of attributes) this.attribute(attribute, declaration, statement);
    // In `intent(in) x(3)` f2py reads only the name.
    const isBare = !syntax.type && declaration.shape && !attributes.some((each) => each.name === 'dimension');
    applyEntity(syntax, isBare ? { name } : entity, declaration, statement);
    if (entity.initializer !== undefined) variable.rules.default = unread(entity.initializer);
    const steers = attributes.some((attribute) => /^(?:intent|optional|required|check|depend)$/.test(attribute.name));
    if (variable.node !== 'Argument' && !isResult && steers) this.strays.set(declaration, statement);
  }

  read(statement: Statement): void {
    const { scope } = this;
    const command = readCommand(statement);
    const use = /^use\s+(\w+)\s*,?(.*)$/i.exec(statement.text.toLowerCase());
    if (command?.word === 'pymethoddef')
      this.project.warn("'pymethoddef' is for Python, and is left out", statement.location);
    else if (command) applyCommand(command, this.procedure);
    else if (use) {
      const renames = listItems(squeeze(use[2] ?? '').replace(/^only:/, '')).map((item) => item.split('=>'));
      scope.uses.push({
        module: use[1] ?? '',
        location: statement.location,
        only: false,
        renames: renames.map(([local = '', remote = local]) => ({ local, remote })),
      });
    } else if (isAction(statement)) {
      scope.examples.push({ ...statement, text: squeeze(statement.text).replace(/^\d+/, '') });
    } else {
      const syntax = readSignatureDeclaration(statement, this.project.diagnostics);
      const everyArgument = this.procedure.arguments.filter(({ type }) => type.base !== 'label');
      for (const entity of syntax.entities.length > 0 ? syntax.entities : everyArgument.map(({ name }) => ({ name }))) {
        this.declare(syntax, entity, statement);
      }
    }
  }

  /** Real files declare names that are no arguments. That is an error only when an argument was evidently meant. */
  private reportStray({ variable }: Declaration, { location }: Statement): void {
    const { scope, procedure } = this;
    const arguments_ = scope.entryPoints.flatMap((entry) => entry.arguments);
    const unmentioned = arguments_.filter(({ name }) => !scope.declarations.get(name)?.steered).map(({ name }) => name);
    const meant = variable.name.length > 2 ? didYouMean(variable.name, unmentioned) : undefined;
    const message = `'${variable.name}' is not an argument of '${procedure.name}'`;
    if (meant) this.project.diagnostics.push(slip(message, location, meant, false));
    else this.project.warn(message, location, didYouMean(variable.name, unmentioned));
  }

  finish(): void {
    for (const [{ variable }, keys] of this.intents) {
      settleIntent(variable, keys);
      // The compiler holds a procedure argument to its interface body, intents and all.
      if (variable.intent && this.scope.interfaceKind && this.scope.origin === 'signature')
        variable.intentOrigin = 'declared';
    }
    for (const declaration of this.scope.declarations.values()) {
      const { variable, steered } = declaration;
      const { rules, attributes } = variable;
      if (!steered) continue;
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
    const steering = new Steering(scope, scope.procedure, project);
    for (const statement of scope.directives) steering.read(statement);
    steering.finish();
    project.index(scope);
  }
}
