/** Doxygen's commands and the HTML in LAPACK's comments, as plain text. */
import type { Intent } from '../../tree/nodes.js';

const RULER = /^\s*([-=*_#~+!c.])(?: ?\1){3,}[\s!*]*$/i;

export const isRuler = (line: string): boolean => RULER.test(line);
export const indentOf = (line: string): number => line.length - line.trimStart().length;

/** Without rulers, the common indent, and runs of blank lines. */
export function tidy(lines: string[]): string[] {
  const kept: string[] = [];
  let indent = Number.POSITIVE_INFINITY;
  for (const given of lines) {
    const line = isRuler(given) ? '' : given.trimEnd();
    if (line) indent = Math.min(indent, indentOf(line));
    if (line || kept.at(-1)) kept.push(line);
  }
  if (kept.at(-1) === '') kept.pop();
  return kept.map((line) => line.slice(indent));
}

export function plainText(lines: string[]): string {
  const text = lines.join('\n');
  if (!text.includes('\\') && !text.includes('@') && !text.includes('<')) return tidy(lines).join('\n').trim();
  const plain = text
    .replace(/[\\@]htmlonly[\s\S]*?[\\@]endhtmlonly/g, '')
    .replace(/^ *Download \w+ \+ dependencies *$|<a href=[^>]*>\s*\[\w+\]<\/a>/gm, '')
    .replace(/^ *[\\@](?:(?:end)?verbatim *|par Purpose:? *)$\n?/gm, '')
    .replace(/[\\@](?:brief|details|par|b|a|c|p|e|(?:end)?verbatim)(?: +|$)/gm, '')
    .replace(/(?<=^|\s)<(?:b|i|em|tt)> |<\/?(?:b|i|em|tt|a)(?: href=[^>]*)?>/g, '');
  return tidy(plain.split('\n')).join('\n').trim();
}

export interface Sections {
  /** What is about the entity itself. */
  own: string[];
  parameters: Map<string, { doc: string; intent?: Intent }>;
  result: string;
}

const COMMAND =
  /^ *[\\@](?:(param)|(returns?|result)|(author|authors|date|version|since|copyright|file|(?:in|addto|def)group|par +(?:Contributors?|Authors?))|par|brief|details|note|see|warning)\b(.*)$/;
const PARAMETER = /^ *(?:\[([^\]]*)\])? *([\w$]+(?:,[\w$]+)*)[ :]*(.*)$/;

function sectionText([first = '', ...rest]: string[]): string {
  // Verbatim text keeps its indents.
  const isPlain = !rest.some((line) => line.includes('\\') || line.includes('@'));
  const more = plainText(isPlain ? rest.map((line) => line.trimStart()) : rest);
  return [plainText([first]), more].filter(Boolean).join('\n');
}

/** Parts a comment into its own text, each `\param`, and the `\return`. Authors, dates and groups are left out. */
export function splitSections(lines: string[]): Sections {
  const [own, result]: [string[], string[]] = [[], []];
  const sections: [names: string, direction: string, lines: string[]][] = [];
  let [current, isVerbatim, hasText] = [own, false, false];
  for (const line of lines) {
    const hasCommand = line.includes('\\') || line.includes('@');
    const [whole, param, returns, metadata, rest = ''] = (hasCommand && COMMAND.exec(line)) || [];
    const [, direction = '', names, text = rest.trim()] = (param && PARAMETER.exec(rest)) || [];
    if (names || returns || metadata) {
      current = returns ? result : [];
      if (names) sections.push([names, direction.toLowerCase(), current]);
      current.push(text);
      [isVerbatim, hasText] = [false, text !== '' && !metadata?.startsWith('par')];
      // A group is named on its own line.
      if (metadata?.endsWith('group') || metadata === 'file') current = own;
      continue;
    }
    if (hasCommand && line.includes('verbatim')) isVerbatim = !line.includes('endverbatim');
    // A blank line ends a section, except inside verbatim text.
    if (whole || (line === '' && hasText && !isVerbatim)) current = own;
    hasText ||= line !== '';
    current.push(line);
  }
  const parameters: Sections['parameters'] = new Map();
  for (const [names, direction, text] of sections) {
    const [reads, writes] = [direction.includes('in'), direction.includes('out')];
    const intent = reads && writes ? 'inout' : reads ? 'in' : writes ? 'out' : undefined;
    for (const name of names.toLowerCase().split(',')) parameters.set(name, { doc: sectionText(text), intent });
  }
  return { own, parameters, result: sectionText(result) };
}
