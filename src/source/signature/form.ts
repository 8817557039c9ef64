import type { Line } from '../lines.js';

const COMMENT = /^(?:[cC*](?!all|haracter|heck|om(?:mon|plex)|ontains)|\s*(?:!|$))/;

/** A signature file may be in fixed form, which shows in that no statement starts before column 6. */
export function asFreeForm(lines: Line[]): Line[] {
  const code = lines.filter(({ text }) => !COMMENT.test(text));
  if (code.some(({ text }) => !/^(?: {5}|\t)/.test(text) || /&\s*$|'''/.test(text))) return lines;
  let previous: Line | undefined;
  return lines.map((line) => {
    const { text } = line;
    if (COMMENT.test(text)) return { ...line, text: text.replace(/^[cC*]/, '!') };
    const continues = previous !== undefined && /^ {5}[^ 0a-z]/i.test(text);
    if (previous && continues) previous.text += '&';
    previous = { ...line, text: continues ? `     &${text.slice(6)}` : text };
    return previous;
  });
}
