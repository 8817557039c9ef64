/**
 * Puts spelled statements together into program units for the grammar, a statement to a line. On the way a labelled
 * `do` gets an `end do`, and specifications move ahead of the executable statements, where the grammar wants them.
 */
import { type Diagnostic, fail } from '../../diagnostics.js';
import type { Command } from '../../tree/written.js';
import { LIMITS } from '../limits.js';
import { readCommand, spellDirective } from '../signature/respell.js';
import type { SourceStatement } from '../statement.js';
import { spellProcedure } from './heading.js';
import { spellingHint, syntaxError } from './mistakes.js';
import { endWord, type Place, spellFirst, spellInside } from './place.js';
import { type BlockKind, PLACEHOLDER, type Spelling } from './spelling.js';
import { indexOutside } from './text.js';

/** The text around a statement with which the grammar can try it alone. */
type Surroundings = [before: string, after: string];

/** A line for the grammar, and the way back to the source. */
export interface Row {
  statement: SourceStatement;
  text: string;
  part: 'heading' | 'specification' | 'execution';
  /** What it opens. */
  block?: BlockKind;
  /** Unset on a row that only repeats its statement, as the `end do` of a labelled loop does. */
  label?: number;
  /** Set on the placeholder of a command. Any other placeholder stands for a statement that is not understood. */
  command?: Command;
  /** Unset where the text is certain to be read. */
  surroundings?: Surroundings;
  /** What keeps the nesting whole if the text cannot be read. */
  standIn?: string;
}

/** What a main program that has no heading is given. */
export const IMPLIED_HEADING = 'program $main';

const CONSTRUCTS: Partial<Record<BlockKind, string>> = {
  if: 'if(0)then',
  do: 'do',
  forall: 'do',
  where: 'where(0)',
  'select case': 'select case(0);case(0)',
  'select type': 'select type(0);class default',
  'select rank': 'select case(0);case(0)',
  block: 'block',
  associate: 'associate($$=>0)',
  critical: 'critical',
  team: 'change team(0)',
};
const DEFINITIONS: Partial<Record<BlockKind, string>> = {
  interface: 'interface',
  type: 'type $$',
  enum: 'enum,bind(c)',
  structure: '',
};

const isConstruct = (kind: BlockKind): boolean => kind in CONSTRUCTS;
const isUnit = (kind: BlockKind): boolean => !isConstruct(kind) && !(kind in DEFINITIONS);
const isProcedure = (kind: BlockKind): boolean => kind === 'subroutine' || kind === 'function' || kind === 'procedure';
const wordOf = (kind: BlockKind): string => (kind.startsWith('select') ? 'select' : kind);
const endOf = (kind: BlockKind): string => `end ${kind === 'forall' ? 'do' : wordOf(kind)}`;

interface Block extends Place {
  opening: Row;
  until?: number;
  /** For the statements inside, and for those that start a branch. */
  inside: Surroundings;
  atBranch: Surroundings;
  /** Its rows, in the three parts in which they are given to the grammar. */
  specification: Row[];
  examples: Row[];
  rest: Row[];
}

class Nesting {
  readonly units: Row[][] = [];
  private readonly blocks: Block[] = [];

  constructor(
    private readonly inSignatureFile: boolean,
    private readonly diagnostics: Diagnostic[],
  ) {}

  /** The innermost block that can have specifications. */
  private get scope(): Block | undefined {
    return this.blocks.findLast(({ kind }) => kind === 'block' || !isConstruct(kind));
  }

  /** Where a row of a specification goes. The inside of a definition keeps its order. */
  private get specifications(): Row[] {
    const { kind, rest, specification } = this.scope as Block;
    return kind in DEFINITIONS ? rest : specification;
  }

  private open(statement: SourceStatement, { block: kind, text, until, ...given }: Spelling & { role: 'opens' }): void {
    const { location, label } = statement;
    const limit = isConstruct(kind) ? LIMITS.constructNesting : LIMITS.nesting;
    if (this.blocks.length >= limit)
      fail(`${isConstruct(kind) ? 'constructs' : 'scopes'} are nested more than ${limit} deep`, { location });
    const standIn = given.standIn ?? CONSTRUCTS[kind] ?? DEFINITIONS[kind];
    const [before, after] = this.scope?.inside ?? ['', ''];
    const closing = `${endOf(kind)}\n${after}`;
    const part = isConstruct(kind) ? 'execution' : 'heading';
    const opening: Row = { statement, text, part, block: kind, label, surroundings: [before, closing], standIn };
    const own: Surroundings = [`${before}${standIn}\n`, closing];
    const inside: Surroundings = isConstruct(kind) && kind !== 'block' ? [before, after] : own;
    this.blocks.push({ kind, opening, until, inside, atBranch: own, specification: [], examples: [], rest: [] });
  }

  private close(statement: SourceStatement, label?: number): void {
    const { kind, opening, specification, examples, rest } = this.blocks.pop() as Block;
    if (kind === 'structure') return;
    const rows = [opening].concat(specification, examples, rest, {
      statement,
      text: endOf(kind),
      part: opening.part,
      label,
    });
    const parent = this.blocks.at(-1);
    if (!parent) this.units.push(rows);
    else {
      const list = kind in DEFINITIONS ? this.specifications : parent.rest;
      for (const row of rows) list.push(row);
    }
  }

  /** What is left open is a mistake for the compiler to report. It costs no more than an unread statement. */
  private closeConstructs(statement: SourceStatement): void {
    for (let top = this.blocks.at(-1); top && isConstruct(top.kind); top = this.blocks.at(-1)) {
      this.close(statement);
      this.passOver(top.opening.statement, 'execution');
    }
  }

  private passOver(statement: SourceStatement, part: Row['part']): void {
    const list = part === 'execution' ? (this.blocks.at(-1) as Block).rest : this.specifications;
    list.push({ statement, text: PLACEHOLDER, part, label: statement.label });
  }

  private end(statement: SourceStatement, word: string): void {
    const fits = ({ kind }: Block): boolean =>
      word === '' ? isUnit(kind) : word === wordOf(kind).replace(' ', '') || (kind === 'block' && word === 'blockdata');
    const endsConstruct = word === 'select' || word in CONSTRUCTS;
    if (!fits(this.blocks.at(-1) as Block) && !endsConstruct) this.closeConstructs(statement);
    const top = this.blocks.at(-1) as Block;
    if (fits(top)) this.close(statement, statement.label);
    else if (endsConstruct && this.canExecute(top)) this.passOver(statement, 'execution');
    else {
      const { kind, opening } = top;
      const what = `this does not end the ${kind} of line ${opening.statement.location.line}`;
      syntaxError(statement, what, `'end ${kind}' comes first`);
    }
  }

  private canExecute({ kind, contains }: Block): boolean {
    return !contains && (isConstruct(kind) || isProcedure(kind) || kind === 'program');
  }

  private misplaced(statement: SourceStatement, { kind }: Block): never {
    return syntaxError(statement, `this cannot stand here, in the ${kind}`, spellingHint(statement));
  }

  /** A statement that no rule knows may be new to the language, unless it looks like a slip of the pen. */
  private unknown(statement: SourceStatement, top: Block): void {
    const { kind, opening, contains, rest } = top;
    const declares = indexOutside(statement.text, '::') >= 0;
    if (this.canExecute(top) && spellProcedure(statement.text)) {
      const what = `a procedure starts inside the ${kind} of line ${opening.statement.location.line}`;
      syntaxError(statement, what, `add 'end ${kind}' or 'contains' before it`);
    }
    const holdsProcedures = kind === 'interface' || (contains && kind !== 'type');
    if (holdsProcedures || kind === 'enum' || ((declares || !this.canExecute(top)) && spellingHint(statement)))
      this.misplaced(statement, top);
    const isExecuting = isConstruct(kind) || (rest.length > 0 && this.canExecute(top));
    this.passOver(statement, isExecuting && !declares ? 'execution' : 'specification');
  }

  private directive(statement: SourceStatement): void {
    const scope = this.blocks.findLast(({ kind }) => isUnit(kind) || (this.inSignatureFile && kind === 'type'));
    const inProcedure = scope !== undefined && isProcedure(scope.kind);
    if (scope?.kind === 'program') return;
    if (!scope || !(inProcedure || this.inSignatureFile)) {
      const message = 'a directive outside a procedure has no effect';
      this.diagnostics.push({ severity: 'warning', message, location: statement.location });
      return;
    }
    const command = readCommand(statement);
    const { role, text } = command
      ? { role: 'specification', text: PLACEHOLDER }
      : spellDirective(statement, this.diagnostics);
    const part = role === 'executable' ? 'execution' : 'specification';
    if (part === 'execution' && !inProcedure) this.misplaced(statement, scope);
    const list = part === 'execution' ? scope.examples : isUnit(scope.kind) ? scope.specification : scope.rest;
    if (text) list.push({ statement, text, part, command, surroundings: scope.atBranch });
  }

  private inside(statement: SourceStatement, top: Block): void {
    const spelling = spellInside(statement, top);
    const { label } = statement;
    if (top.kind === 'structure') {
      if (spelling?.role === 'opens' && spelling.block === 'structure') this.open(statement, spelling);
    } else if (!spelling) this.unknown(statement, top);
    else if (spelling.role === 'contains') {
      this.closeConstructs(statement);
      const host = this.blocks.at(-1) as Block;
      if (!isUnit(host.kind) && host.kind !== 'type') this.misplaced(statement, host);
      host.rest.push({ statement, text: spelling.text, part: 'heading', label });
      host.contains = true;
      host.inside = [`${host.inside[0]}contains\n`, host.inside[1]];
    } else if (spelling.role === 'specification') {
      const { text } = spelling;
      if (text) this.specifications.push({ statement, text, part: 'specification', surroundings: top.inside });
    } else if (spelling.role === 'opens' && !isConstruct(spelling.block)) this.open(statement, spelling);
    else if (!this.canExecute(top)) this.misplaced(statement, top);
    else if (spelling.role === 'opens') this.open(statement, spelling);
    else if (spelling.role === 'branch' && spelling.block !== top.kind) this.passOver(statement, 'execution');
    else {
      const surroundings = spelling.role === 'branch' ? top.atBranch : top.inside;
      top.rest.push({ statement, text: spelling.text, part: 'execution', label, surroundings });
    }
  }

  /** A main program needs no heading. */
  private openMain(statement: SourceStatement, word: string | undefined): void {
    if (word || (word === undefined && !spellInside(statement, { kind: 'program' })))
      syntaxError(statement, 'a module, a procedure or a program should start here', spellingHint(statement));
    this.open(statement, { role: 'opens', block: 'program', text: IMPLIED_HEADING, standIn: IMPLIED_HEADING });
  }

  add(statement: SourceStatement): void {
    const first = this.blocks.length === 0 && !statement.directive ? spellFirst(statement) : undefined;
    if (first?.role === 'opens') this.open(statement, first);
    else if (statement.directive) this.directive(statement);
    else this.follow(statement);
  }

  private follow(statement: SourceStatement): void {
    const word = endWord(statement.text);
    if (this.blocks.length === 0) this.openMain(statement, word);
    if (word === undefined) this.inside(statement, this.blocks.at(-1) as Block);
    else this.end(statement, word);
    while (statement.label !== undefined && this.blocks.at(-1)?.until === statement.label) this.close(statement);
  }

  finish(): void {
    const { kind, opening } = this.blocks.findLast((block) => !isConstruct(block.kind)) ?? {};
    if (opening) syntaxError(opening.statement, `this ${kind} has no end`, `add 'end ${kind}'`);
  }
}

/** The rows of each program unit. */
export function respell(statements: SourceStatement[], inSignatureFile: boolean, diagnostics: Diagnostic[]): Row[][] {
  const nesting = new Nesting(inSignatureFile, diagnostics);
  for (const statement of statements) nesting.add(statement);
  nesting.finish();
  return nesting.units;
}
