import type { TypeSyntax } from '../parse/declaration.js';
import type { Declaration, Scope } from '../parse/scope.js';
import type { Foreign, Names } from './names.js';
import type { Project } from './project.js';

/** Something could not be worked out; `reason` finishes the sentence "it is not wrapped because". */
export class Unknown {
  constructor(readonly reason: string) {}
}

/** What `work` gives, or nothing where it meets something unknown. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unknown) return undefined;
    throw error;
  }
}

const DEFAULT_TYPES: Record<'integer' | 'real', TypeSyntax> = {
  integer: { base: 'integer', text: 'integer' },
  real: { base: 'real', text: 'real' },
};

/** The type that a name has by its first letter; `null` under `implicit none`. */
export function implicitType(start: Scope, name: string): TypeSyntax | null {
  const letter = name.charAt(0);
  for (let scope: Scope | undefined = start; scope; scope = scope.interfaceKind ? undefined : scope.host) {
    const rule = scope.implicit.get(letter);
    if (rule !== undefined) return rule;
  }
  return DEFAULT_TYPES[letter >= 'i' && letter <= 'n' ? 'integer' : 'real'];
}

const TOKEN =
  /('[^']*'|"[^"]*"|\.[a-z]+\._?|(?:\d+(?:\.(?![a-z]+\.)\d*)?|\.\d+)(?:[edq][-+]?\d+)?_?|%[\w$]+|[a-z][\w$]*=(?!=))|[a-z][\w$]*/gi;
const MOST_DECLARATIONS = 300;

/** A `block` that prints one constant, with all that its expression mentions declared anew under names that cannot clash. */
class Question {
  private readonly uses = new Set<string>();
  private readonly declarations: string[] = [];
  private readonly aliases = new Map<Declaration | Foreign, string>();

  constructor(
    private readonly project: Project,
    private readonly names: Names,
  ) {}

  private foreign(meaning: Foreign): string {
    if (meaning.guessed || meaning.modules.length > 1) {
      for (const module of meaning.modules) this.uses.add(`use ${module}`);
      return meaning.name;
    }
    const alias = this.aliases.get(meaning) ?? `fbind_${this.aliases.size}`;
    this.aliases.set(meaning, alias);
    this.uses.add(`use ${meaning.modules[0]}, only: ${alias} => ${meaning.name}`);
    return alias;
  }

  private declared(declaration: Declaration): string {
    const known = this.aliases.get(declaration);
    if (known) return known;
    if (this.aliases.size > MOST_DECLARATIONS) throw new Unknown('it depends on too many other constants');
    const alias = `fbind_${this.aliases.size}`;
    this.aliases.set(declaration, alias);
    const { scope, variable, shape, enumerator } = declaration;
    const type = enumerator ? 'integer' : (declaration.type ?? implicitType(scope, variable.name))?.text;
    const following = enumerator?.previous ? `${enumerator.previous.variable.name}+1` : '0';
    const value = variable.attributes.has('parameter')
      ? ` = ${this.close(declaration.initializer ?? following, scope)}`
      : '';
    const bounds = shape ? `(${this.close(shape.join(','), scope)})` : '';
    const closedType = type?.replace(/\(.*/, (selector) => this.close(selector, scope));
    this.declarations.push(`${closedType}${value && ', parameter'} :: ${alias}${bounds}${value}`);
    return alias;
  }

  private close(text: string, scope: Scope): string {
    return text.replace(TOKEN, (token, literal: string | undefined, at: number) => {
      // The kind of a string stands before it: `ck_'a'`.
      if (!literal && token.endsWith('_') && /['"]/.test(text.charAt(at + token.length)))
        return `${this.close(token.slice(0, -1), scope)}_`;
      const [meaning] = literal ? [] : this.names.lookup(scope, token.toLowerCase());
      if (meaning?.node === 'Foreign') return this.foreign(meaning);
      const declaration = meaning && 'type' in meaning ? this.project.declarationOf(meaning) : undefined;
      return declaration && !declaration.intrinsic ? this.declared(declaration) : token;
    });
  }

  block(text: string, scope: Scope): string {
    const answer = `integer(8), parameter :: fbind_answer = ${this.close(text, scope)}`;
    const lines = ['block', ...this.uses, ...this.declarations, answer, "print '(i0)', fbind_answer", 'end block'];
    return lines.map((line) => line.match(/.{1,100}/g)?.join('&\n&')).join('\n');
  }
}

/** Asks the compiler for integer constants that only it knows. Questions wait, and are asked together. */
export class Prober {
  private readonly answers = new Map<string, bigint | undefined>();
  private readonly waiting = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly names: Names,
    private readonly run: (program: string) => Promise<string | undefined>,
  ) {}

  /** Throws `Unknown` until `ask` has brought the answer, and for good if the compiler has none. */
  valueOf(text: string, scope: Scope): bigint {
    const block = new Question(this.project, this.names).block(text, scope);
    const answer = this.answers.get(block);
    if (answer !== undefined) return answer;
    if (!this.answers.has(block)) this.waiting.add(block);
    const module = /^use (?!iso_)(\w+)/m.exec(block)?.[1];
    throw new Unknown(`the value of '${text}' is not known${module ? `: it needs the module '${module}'` : ''}`);
  }

  /** Whether a compiled module offers a name. False until `ask` has brought the answer. */
  offers(module: string, name: string): boolean {
    const block = `block\nuse ${module}, only: &\nfbind_0 => ${name}\nprint '(i0)', 1\nend block`;
    if (!this.answers.has(block)) this.waiting.add(block);
    return this.answers.get(block) !== undefined;
  }

  private async askAll(blocks: string[]): Promise<void> {
    const output = await this.run(`program fbind_probe\nimplicit none\n${blocks.join('\n')}\nend program\n`);
    const values = output?.match(/-?\d+/g) ?? [];
    if (values.length === blocks.length || blocks.length === 1) {
      for (const [index, block] of blocks.entries())
        this.answers.set(block, values[index] ? BigInt(values[index]) : undefined);
      return;
    }
    // One bad question spoils the program, so halves are tried until it is alone.
    const half = blocks.length >> 1;
    await Promise.all([this.askAll(blocks.slice(0, half)), this.askAll(blocks.slice(half))]);
  }

  /** Returns whether there was anything to ask. */
  async ask(): Promise<boolean> {
    const blocks = [...this.waiting];
    this.waiting.clear();
    if (blocks.length > 0) await this.askAll(blocks);
    return blocks.length > 0;
  }
}
