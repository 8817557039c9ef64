import { decode } from '../source/lines.js';
import type { Comment, Statement } from '../source/statement.js';
import type { Intent } from '../tree/nodes.js';

/** Doxygen's `!>` and FORD's `!|` document what follows; `!<` and `!!` what came before, unless they continue. */
const leads = (comment: Comment): boolean => comment !== null && /^[>|]/.test(comment);
const trails = (comment: Comment): boolean => comment !== null && /^(?:<|!(?!!))/.test(comment);
const unmark = (comment: string): string => comment.replace(/^[>|<!]/, '');

/** For a compiler, an editor or f2py. */
const FOR_TOOLS = /^(?:\$|(?:dec|dir|gcc)\$|%?\w*\s*-\*-.*-\*-|\s*in\s*(?::\S*)?\s*$)/i;
const RULER = /^\s*([-=*_#~+!c.])(?: ?\1){3,}[\s!*]*$/i;

function takeWhile(comments: Comment[], wanted: (comment: Comment) => boolean): string[] {
  const end = comments.findIndex((comment) => !wanted(comment));
  return comments.slice(0, end < 0 ? undefined : end).map((comment) => comment ?? '');
}

function markedBefore({ before }: Statement): string[] {
  const lines: string[] = [];
  let inside = false;
  for (const comment of before) {
    const was: boolean = inside;
    inside = leads(comment) || (inside && trails(comment));
    if (inside && comment !== null) lines.push(...(was ? [] : ['']), unmark(comment));
  }
  return lines;
}

function markedAfter({ after }: Statement): string[] {
  return takeWhile(after, trails).map(unmark);
}

const isPlain = (comment: Comment): boolean => comment !== null && !leads(comment) && !trails(comment);

/** Decoded, without rulers, the common indent, and runs of blank lines. */
export function tidy(lines: string[]): string {
  const kept = lines.map((line) => (RULER.test(line) ? '' : decode(line).replaceAll('\t', ' ').trimEnd()));
  const indent = kept.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), 1000);
  return kept
    .map((line) => line.slice(indent))
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

function paragraphs(...blocks: string[][]): string {
  return blocks
    .map((block) => tidy(block.filter((line) => !FOR_TOOLS.test(line))))
    .filter(Boolean)
    .join('\n\n');
}

/** The doc comment of a module, procedure, type or generic: the marked comments around its heading, else the plain. */
export function headingDoc(statement: Statement): string {
  const trailing = statement.pieces.at(-1)?.comment ?? null;
  const own = trailing !== null && (trails(trailing) || statement.pieces.length === 1) ? [unmark(trailing)] : [];
  const [before, after] = [markedBefore(statement), markedAfter(statement)];
  if (before.length > 0 || after.length > 0 || trails(trailing)) return paragraphs(before, [...own, ...after]);
  const above = takeWhile(statement.before.toReversed(), (comment) => comment !== null && !leads(comment)).reverse();
  const below = takeWhile(statement.after, (comment) => comment === null || isPlain(comment));
  return paragraphs(above.map(unmark), own, below);
}

/** The doc comment of a name that a statement declares, where `trailing` ends the line of that name. */
export function declarationDoc(statement: Statement, trailing: string | undefined): string {
  const { before, after } = statement;
  if (trailing === undefined && !before.some(leads) && !trails(after[0] ?? null)) return '';
  const own = trailing === undefined ? [] : [unmark(trailing)];
  return stripMarkup(paragraphs(markedBefore(statement), [...own, ...markedAfter(statement)]));
}

/** Doxygen's commands and the HTML in LAPACK's comments, as plain text. */
export function stripMarkup(doc: string): string {
  if (!/[\\@<]/.test(doc)) return doc;
  const text = doc
    .replace(/[\\@]htmlonly[\s\S]*?[\\@]endhtmlonly/g, '')
    .replace(/^ *Download \w+ \+ dependencies *$|<a href=[^>]*>\s*\[\w+\]<\/a>/gm, '')
    .replace(
      /^ *[\\@](?:(?:end)?verbatim *|(?:addtogroup|ingroup|defgroup|file|author|date)\b.*|par Purpose:? *)$\n?/gm,
      '',
    )
    .replace(/[\\@](?:brief|details|par|b|a|c|p|e|(?:end)?verbatim)(?: +|$)/gm, '')
    .replace(/(?<=^|\s)<(?:b|i|em|tt)> |<\/?(?:b|i|em|tt|a)(?: href=[^>]*)?>/g, '');
  return tidy(text.split('\n').map((line) => Buffer.from(line).toString('latin1')));
}

export interface ParameterDoc {
  doc: string;
  intent?: Intent;
}

const SECTION = /^ *[\\@](param|returns?|result|par|author|date|ingroup|brief|details|note|see|warning)\b(.*)$/;

/** Parts a procedure's comment into its own text, each `\param`, and the `\return`. */
export function splitProcedureDoc(doc: string): { doc: string; parameters: Map<string, ParameterDoc>; result: string } {
  const [own, result]: [string[], string[]] = [[], []];
  const sections: [names: string, direction: string, lines: string[]][] = [];
  let current = own;
  for (const line of doc.split('\n')) {
    const [, command, rest = ''] = SECTION.exec(line) ?? [];
    const parameter = command === 'param' ? /^ *(?:\[([^\]]*)\])? *([\w$]+(?:,[\w$]+)*)[ :]*(.*)$/.exec(rest) : null;
    if (parameter) {
      current = [parameter[3] ?? ''];
      sections.push([parameter[2] ?? '', parameter[1]?.toLowerCase() ?? '', current]);
    } else if (command?.startsWith('re')) {
      current = result;
      current.push(rest.trim());
    } else {
      // A blank line ends a section, except inside verbatim text.
      const verbatim = current.findLast((earlier) => earlier.includes('verbatim'))?.match(/[\\@]verbatim/);
      if (command || (line === '' && current !== own && !verbatim && current.some(Boolean))) current = own;
      current.push(line);
    }
  }
  const finish = ([first = '', ...rest]: string[]): string => {
    const more = stripMarkup(rest.join('\n'));
    return stripMarkup([first, /\\|@/.test(rest.join('')) ? more : more.replace(/^ +/gm, '')].join('\n').trim());
  };
  const parameters = new Map<string, ParameterDoc>();
  for (const [names, direction, lines] of sections) {
    const [reads, writes] = [direction.includes('in'), direction.includes('out')];
    const intent = reads && writes ? 'inout' : reads ? 'in' : writes ? 'out' : undefined;
    for (const name of names.toLowerCase().split(',')) parameters.set(name, { doc: finish(lines), intent });
  }
  return { doc: stripMarkup(own.join('\n').trim()), parameters, result: finish(result) };
}
