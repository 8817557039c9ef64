/** Finds the comments that document a statement. */
import { decode } from '../../source/lines.js';
import type { Comment, SourceStatement } from '../../source/statement.js';
import { descriptionIn, isPrologue, mayDescribe, withoutMarkers } from './description.js';
import { isRuler, plainText, type Sections, splitSections, tidy } from './markup.js';

/** Doxygen's `!>` and FORD's `!|` document what follows; `!<` and `!!` what came before, unless they continue. */
const leads = (comment: Comment): boolean => comment?.[0] === '>' || comment?.[0] === '|';
const trails = (comment: Comment): boolean => comment?.[0] === '<' || (comment?.[0] === '!' && comment[1] !== '!');
const isPlain = (comment: Comment): boolean => comment !== null && !leads(comment) && !trails(comment);

function textOf(comment: Comment): string {
  const text = comment !== null && '>|<!'.includes(comment.charAt(0)) ? comment.slice(1) : (comment ?? '');
  return decode(text).replaceAll('\t', ' ').trimEnd();
}

function takeWhile(comments: Comment[], wanted: (comment: Comment) => boolean): Comment[] {
  const end = comments.findIndex((comment) => !wanted(comment));
  return comments.slice(0, end < 0 ? undefined : end);
}

function markedBefore({ before }: SourceStatement): Comment[] {
  const first = before.findIndex(leads);
  if (first < 0) return [];
  // In FORD's other style, only the first line of a block is marked.
  const block = takeWhile(before.slice(first + 1), isPlain);
  if (block.length > 0 && before.findLastIndex(leads) === first) return [before[first] ?? null, ...block];
  const lines: Comment[] = [];
  let inside = false;
  for (const comment of before) {
    const was: boolean = inside;
    inside = leads(comment) || (inside && trails(comment));
    if (inside && !was) lines.push(null);
    if (inside) lines.push(comment);
  }
  return lines;
}

/** Blocks as paragraphs of one text, each without its own indent. */
function joined(blocks: string[][]): string[] {
  return blocks.filter((block) => block.length > 0).flatMap((block, index) => (index > 0 ? ['', ...block] : block));
}

/** The marked comments around a heading, else the plain ones. */
function blocksAround(statement: SourceStatement): { blocks: Comment[][]; isMarked: boolean } {
  const trailing = statement.pieces.at(-1)?.comment ?? null;
  const own = trailing !== null && (trails(trailing) || statement.pieces.length === 1) ? [trailing] : [];
  const [before, after] = [markedBefore(statement), takeWhile(statement.after, trails)];
  if (before.length > 0 || after.length > 0 || trails(trailing))
    return { blocks: [before, [...own, ...after]], isMarked: true };
  const above = takeWhile(statement.before.toReversed(), (comment) => comment !== null && !leads(comment)).reverse();
  const below = takeWhile(statement.after, (comment) => comment === null || isPlain(comment));
  return { blocks: [above, own, below], isMarked: false };
}

/** The doc comment of a module, a type or a generic. */
export function headingDoc(statement: SourceStatement, name: string): string {
  const { blocks } = blocksAround(statement);
  const lines = joined(blocks.map((block) => descriptionIn(block.map(textOf), name)));
  const { own, parameters } = splitSections(lines);
  return plainText(parameters.size > 0 ? lines : own);
}

/** Old code describes a procedure after its first declarations, or after them all. */
function laterDescription(
  later: SourceStatement[],
  heading: SourceStatement,
  name: string,
  dummies: string[],
  hasOne: boolean,
): string[] {
  for (const { before } of later) {
    if (
      before.length === 0 ||
      before === heading.after ||
      !before.every((comment) => comment === null || isPlain(comment))
    )
      continue;
    const lines = before.map(textOf);
    const isTitled = isPrologue(lines);
    if (hasOne && !isTitled) continue;
    const text = descriptionIn(lines, name, dummies);
    if (isTitled || mayDescribe(text, name, lines.filter(isRuler).length > 1)) return text;
  }
  return [];
}

/** The doc comments of a procedure, its arguments and its result. `later` are the statements that declare them. */
export function procedureDoc(
  statement: SourceStatement,
  later: SourceStatement[],
  name: string,
  dummies: string[],
): Omit<Sections, 'own'> & { doc: string } {
  const { blocks, isMarked } = blocksAround(statement);
  const sections = blocks.map((block) => splitSections(tidy(block.map(textOf))));
  const texts = sections.map(({ own }) => descriptionIn(own, name, dummies));
  if (!isMarked)
    texts.push(
      laterDescription(
        later,
        statement,
        name,
        dummies,
        texts.some((text) => text.length > 0),
      ),
    );
  return {
    doc: plainText(joined(texts)),
    parameters: new Map(sections.flatMap(({ parameters }) => [...parameters])),
    result: sections.find(({ result }) => result)?.result ?? '',
  };
}

/** The doc comment of a name that a statement declares, where `trailing` ends the line of that name. */
export function declarationDoc(statement: SourceStatement, trailing: string | undefined): string {
  const { before, after } = statement;
  if (trailing === undefined && !before.some(leads) && !trails(after[0] ?? null)) return '';
  const blocks = [
    markedBefore(statement),
    [...(trailing === undefined ? [] : [trailing]), ...takeWhile(after, trails)],
  ];
  return plainText(joined(blocks.map((block) => tidy(withoutMarkers(block.map(textOf))))));
}
