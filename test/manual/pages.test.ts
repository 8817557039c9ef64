// Runs the examples in the manual. A block marked `file=NAME` is written, one marked `sh run` is run, and a
// `text output` block right after that is what it must print. One marked `shown=PAGE` is the text of that page in a
// browser.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { flagName, OPTIONS } from '../../dist/options/table.js';
import { inBrowser } from '../support/browser.js';
import { Project, ROOT } from '../support/project.js';

const FENCED = /^(`{3,})(.*)\n([\s\S]*?)^\1$/gm;
const REPORTER = `<script>onload = () => fetch('/result', { method: 'POST', body: document.body.innerText.trim() });</script>`;

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md') && existsSync(join(ROOT, page)))
  .map((page) => ({ page, text: readFileSync(join(ROOT, page), 'utf8') }));

function blocksOf(text: string): { tags: string[]; body: string }[] {
  return Array.from(text.matchAll(FENCED), ([, , info = '', body = '']) => ({ tags: info.split(/\s+/), body }));
}

describe.each(pages)('$page', ({ page, text }) => {
  const blocks = blocksOf(text);

  if (blocks.some(({ tags }) => tags.includes('run'))) {
    test('its examples do what it says', async () => {
      const project = new Project();
      for (const [index, { tags, body }] of blocks.entries()) {
        const file = tags.find((tag) => tag.startsWith('file='))?.slice('file='.length);
        if (file) project.write({ [file]: body });
        const shown = tags.find((tag) => tag.startsWith('shown='))?.slice('shown='.length);
        if (shown) {
          project.write({ [shown]: project.read(shown) + REPORTER });
          expect(await inBrowser(project.path(dirname(shown)), basename(shown))).toBe(body.trim());
        }
        if (!tags.includes('run')) continue;
        const printed = await project.exec(['bash', '-euo', 'pipefail', '-c', body], { NO_COLOR: '1' });
        const next = blocks[index + 1];
        if (next?.tags.includes('output')) expect(printed.trimEnd(), body).toBe(next.body.trimEnd());
      }
    });
  }

  test('its links lead to files', () => {
    const targets = Array.from(
      text
        .replace(FENCED, '')
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\(([^)#:]+)(#[^)]*)?\)/g),
      ([, to = '']) => to,
    );
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
  });
});

test('every flag is in the manual', () => {
  const manual = pages.map(({ text }) => text).join('\n');
  const flags = [...OPTIONS].filter(([, { flag }]) => flag).map(([key]) => flagName(key));
  expect(flags.filter((flag) => !new RegExp(`${flag}(?![\\w-])`).test(manual))).toEqual([]);
});
