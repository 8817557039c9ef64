import { type Format, oneLine } from './format.js';
import { spellSymbols } from './latex-symbols.js';

const SECTIONS = ['section', 'subsection', 'subsubsection', 'paragraph'];
const NAMED: Record<string, string> = {
  '\\': 'textbackslash',
  '~': 'textasciitilde',
  '^': 'textasciicircum',
  '<': 'textless',
  '>': 'textgreater',
  '|': 'textbar',
  '`': 'textasciigrave',
};

function escapeCharacters(text: string): string {
  const escaped = text
    .replace(/[\\~^<>|`#$%&_{}]/g, (mark) => (NAMED[mark] ? `\\${NAMED[mark]}{}` : `\\${mark}`))
    .replace(/[[\]]|-(?=-)/g, '{$&}');
  return spellSymbols(escaped);
}

function escapeText(text: string): string {
  return escapeCharacters(oneLine(text));
}

/** Not the verbatim environment, which its own closing line in a comment would end, and which breaks no long line. */
function verbatim(text: string): string {
  const lines = text
    .split('\n')
    .map((line) => `\\mbox{}${escapeCharacters(line).replace(/^ +| {2,}/g, (gap) => '~'.repeat(gap.length))}`);
  return `\\begin{flushleft}\\ttfamily\\small\n${lines.join('\\\\\n')}\n\\end{flushleft}`;
}

/** `short` leaves out all that the including document has; `preamble` is the user's own LaTeX. */
export function latex({ short, preamble }: { short: boolean; preamble?: string }): Format {
  return {
    heading: (level, text) => `\\${SECTIONS[level - 1] ?? 'subparagraph'}{${escapeText(text)}}`,
    paragraph: escapeText,
    verbatim,
    definitions(items) {
      const lines = items.map(
        ({ term, text }) => `\\item \\texttt{${escapeText(term)}}${text && `: ${escapeText(text)}`}`,
      );
      return ['\\begin{itemize}', ...lines, '\\end{itemize}'].join('\n');
    },
    document({ title, author = '' }, blocks) {
      if (short) return `${blocks.join('\n\n')}\n`;
      const opening = [
        '\\documentclass{article}',
        '\\usepackage[T1]{fontenc}',
        ...(preamble ? [preamble.trimEnd()] : []),
        `\\title{${escapeText(title)}}`,
        `\\author{${escapeText(author)}}`,
        '\\date{}',
        '\\begin{document}',
        '\\maketitle',
        '\\tableofcontents',
      ];
      return `${[opening.join('\n'), ...blocks, '\\end{document}'].join('\n\n')}\n`;
    },
  };
}
