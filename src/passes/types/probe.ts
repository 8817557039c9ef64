import { asFortran, type Expression, mapOperands } from '../../tree/expression.js';
import type { Dimension } from '../../tree/nodes.js';
import { printDimension, printExpression } from '../../tree/print.js';
import type { Declaration, Scope } from '../../tree/scope.js';
import type { WrittenType } from '../../tree/written.js';
import type { Foreign, Names } from '../names/names.js';
import type { Project } from '../project.js';
import { implicitType } from './kinds.js';
import { Unknown } from './unknown.js';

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
    const { scope, variable, shape, enumerator, initializer } = declaration;
    const written = declaration.type ?? implicitType(scope, variable.name);
    const type = enumerator ? 'integer' : written && this.type(written, scope);
    const following = enumerator?.previous ? `${this.declared(enumerator.previous)}+1` : '0';
    const isConstant = variable.attributes.has('parameter');
    const value = isConstant ? ` = ${initializer ? this.text(initializer, scope) : following}` : '';
    const bounds = shape ? `(${shape.map((dimension) => this.dimension(dimension, scope))})` : '';
    this.declarations.push(`${type}${isConstant ? ', parameter' : ''} :: ${alias}${bounds}${value}`);
    return alias;
  }

  private type({ base, double, kind, bytes, length, name, text }: WrittenType, scope: Scope): string {
    if (name) return `${base}(${this.name(name.toLowerCase(), scope)})`;
    if (double || bytes) return bytes ? `${base}*${this.text(bytes, scope)}` : text;
    const size = typeof length === 'object' ? this.text(length, scope) : length && '*';
    const parameters = [size && `len=${size}`, kind && `kind=${this.text(kind, scope)}`].filter(Boolean);
    return parameters.length > 0 ? `${base}(${parameters})` : base;
  }

  private dimension(dimension: Dimension, scope: Scope): string {
    if (dimension.kind === 'assumed-rank') return printDimension(dimension);
    const lower = dimension.lower && this.close(dimension.lower, scope);
    return printDimension(
      dimension.kind === 'explicit'
        ? { ...dimension, lower, upper: this.close(dimension.upper, scope) }
        : { ...dimension, lower },
    );
  }

  private name(name: string, scope: Scope): string {
    const [meaning] = this.names.lookup(scope, name);
    if (meaning?.node === 'Foreign') return this.foreign(meaning);
    const declaration = meaning && 'type' in meaning ? this.project.declarationOf(meaning) : undefined;
    return declaration && !declaration.intrinsic ? this.declared(declaration) : name;
  }

  /** With each name as it is declared here. `counters` are those of the implied loops around it. */
  private close(e: Expression, scope: Scope, counters: string[] = []): Expression {
    if (e.kind === 'signature') return this.close(asFortran(e), scope);
    const inner = e.kind === 'implied-do' ? [...counters, e.control.counter] : counters;
    const closed = mapOperands(e, (operand) => this.close(operand, scope, inner));
    if (closed.kind === 'name' || closed.kind === 'call') {
      const depth = counters.lastIndexOf(closed.name);
      return { ...closed, name: depth < 0 ? this.name(closed.name, scope) : `fbind_i${depth}` };
    }
    if (closed.kind !== 'implied-do') return closed;
    const counter = `fbind_i${counters.length}`;
    if (!this.declarations.includes(`integer :: ${counter}`)) this.declarations.unshift(`integer :: ${counter}`);
    return { ...closed, control: { ...closed.control, counter } };
  }

  private text(e: Expression, scope: Scope): string {
    return printExpression(this.close(e, scope));
  }

  block(e: Expression, scope: Scope): string {
    const answer = `integer(8), parameter :: fbind_answer = ${this.text(e, scope)}`;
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
  valueOf(e: Expression, scope: Scope): bigint {
    const block = new Question(this.project, this.names).block(e, scope);
    const answer = this.answers.get(block);
    if (answer !== undefined) return answer;
    if (!this.answers.has(block)) this.waiting.add(block);
    const module = /^use (?!iso_)(\w+)/m.exec(block)?.[1];
    throw new Unknown(
      `the value of '${printExpression(e)}' is not known${module ? `: it needs the module '${module}'` : ''}`,
    );
  }

  /** Whether a compiled module offers a name. False until `ask` has brought the answer. */
  offers(module: string, name: string): boolean {
    const block = `block\nuse ${module}, only: &\nfbind_0 => ${name}\nprint '(i0)', 1\nend block`;
    if (!this.answers.has(block)) this.waiting.add(block);
    return this.answers.get(block) !== undefined;
  }

  /** The kind of an integer component that is all that a compiled module's type holds. 0 if not, or not yet known. */
  soleIntegerKind(module: string, type: string, component: string): number {
    const [whole, part] = ['fbind_1', `fbind_1%${component}`];
    const kind = `merge(kind(${part}), 0, storage_size(${whole}) == bit_size(${part}))`;
    const block = `block\nuse ${module}, only: &\nfbind_0 => ${type}\ntype(fbind_0) :: ${whole}\nprint '(i0)', ${kind}\nend block`;
    if (!this.answers.has(block)) this.waiting.add(block);
    return Number(this.answers.get(block) ?? 0);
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
