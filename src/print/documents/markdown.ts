import { type Format, oneLine } from './format.js';

function escapeText(text: string): string {
  return oneLine(text)
    .replace(/[\\`*[\]<>&|~#$]|(?<![a-z0-9])_|_(?![a-z0-9])/gi, '\\$&')
    .replace(/^[-+=]/, '\\$&')
    .replace(/^(\d+)([.)])/, '$1\\$2');
}

/** More backticks than any run inside the text. */
function fence(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

function code(text: string): string {
  const padding = text.includes('`') ? ' ' : '';
  return [fence(text, 1), oneLine(text), fence(text, 1)].join(padding);
}

export const markdown: Format = {
  heading: (level, text) => `${'#'.repeat(Math.min(level + 1, 6))} ${escapeText(text)}`,
  paragraph: escapeText,
  verbatim: (text, language) => `${fence(text, 3)}${language || 'text'}\n${text}\n${fence(text, 3)}`,
  definitions: (items) => items.map(({ term, text }) => `- ${code(term)}${text && `: ${escapeText(text)}`}`).join('\n'),
  document: ({ title, author }, blocks) =>
    `${[`# ${escapeText(title)}`, ...(author ? [escapeText(author)] : []), ...blocks].join('\n\n')}\n`,
};
