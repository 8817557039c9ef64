import { type Format, oneLine } from './format.js';

const UNDERLINES = '=-~^"';

/** A backslash at the start keeps a line from opening a list, a directive or a table. */
function escapeText(text: string): string {
  return oneLine(text)
    .replace(/[\\*`|]|_(?![a-z0-9])/gi, '\\$&')
    .replace(/^(?=[^\w\\]|\w+[.)](\s|$))/, '\\')
    .replace(/::$/, ':\\:');
}

/** Wide characters take two columns, and a rule may be longer than its title. */
function rule(text: string, mark: string): string {
  return mark.repeat(Math.max(4, text.length + (text.match(/[^ -\u10ff]/g)?.length ?? 0)));
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '   ');
}

export const rest: Format = {
  heading: (level, text) => `${escapeText(text)}\n${rule(escapeText(text), UNDERLINES[level - 1] ?? "'")}`,
  paragraph: escapeText,
  verbatim: (text) => `::\n\n${indent(text)}`,
  definitions: (items) =>
    items.map(({ term, text }) => `- \`\`${oneLine(term)}\`\`${text && `: ${escapeText(text)}`}`).join('\n'),
  document({ title, author }, blocks) {
    const text = escapeText(title);
    const heading = [rule(text, '#'), text, rule(text, '#')].join('\n');
    return `${[heading, ...(author ? [`:Author: ${escapeText(author)}`] : []), ...blocks].join('\n\n')}\n`;
  },
};
