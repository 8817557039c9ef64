import { expect, test } from 'vitest';
import { latex } from '../../dist/print/documents/latex.js';
import { markdown } from '../../dist/print/documents/markdown.js';
import { prose } from '../../dist/print/documents/reference.js';
import { rest } from '../../dist/print/documents/rest.js';
import { CUBE, Project } from '../support/project.js';

const tex = latex({ short: true });

test('every format has the title, author, introduction, comments and declarations', async () => {
  const project = new Project({
    'cube.f90': CUBE,
    'intro.txt': 'Powers of 100%.\n',
    'header.tex': '\\usepackage{url}\n',
  });
  await project.build(
    '-m m cube.f90 --no-compile --markdown-doc --rest-doc --latex-doc -t Powers -a Ada --intro intro.txt --header header.tex',
  );
  for (const file of ['m/m.md', 'm/m.rst', 'm/m.tex']) {
    expect(project.read(file)).toMatch(
      /Powers[\s\S]*Ada[\s\S]*Powers of 100[\s\S]*cube\(x[\s\S]*third power[\s\S]*intent\(in\).*the base/,
    );
  }
  expect(project.read('m/m.tex')).toMatch(
    /^\\documentclass[\s\S]*\\usepackage\{url\}[\s\S]*100\\%[\s\S]*\\end\{document\}\n$/,
  );
  expect(project.read('m/README.md')).toMatch(/import \{ cube \} from 'm';[\s\S]*third power/);

  await project.build('-m m cube.f90 --no-compile --short-latex --short-doc -d doc/api.tex');
  expect(project.read('doc/api.tex')).toMatch(/^\\section\{cube\}/);
  expect(project.read('doc/api.tex')).not.toContain('the base');
  expect(() => project.read('m/m.tex')).toThrow(/ENOENT/);
});

test('comment text is never markup', () => {
  const text = '# a*b*c <img> [x](y) `z` _i_ my_name \\input{f} $5 & 10% |s| ref_';
  expect(markdown.paragraph(text)).toBe(
    '\\# a\\*b\\*c \\<img\\> \\[x\\](y) \\`z\\` \\_i\\_ my_name \\\\input{f} \\$5 \\& 10% \\|s\\| ref\\_',
  );
  expect(rest.paragraph(text)).toBe(
    '\\# a\\*b\\*c <img> [x](y) \\`z\\` _i\\_ my_name \\\\input{f} $5 & 10% \\|s\\| ref\\_',
  );
  expect(tex.paragraph('\\input{f} $5 & 10% a_b^c')).toBe(
    '\\textbackslash{}input\\{f\\} \\$5 \\& 10\\% a\\_b\\textasciicircum{}c',
  );
  expect(tex.paragraph('é α − 中')).toBe('é \\ensuremath{\\alpha} \\ensuremath{-} {[U+4E2D]}');
  expect(rest.paragraph('.. include:: secret::')).toBe('\\.. include:: secret:\\:');
  expect(markdown.paragraph('1. first')).toBe('1\\. first');
});

test('laid-out comments keep their lines, and cannot close their block', () => {
  const comment = 'Solves\n\n   A * X = B\n```\n\\end{flushleft}';
  expect(prose(comment, markdown)).toEqual(['Solves', '````text\n   A * X = B\n```\n\\end{flushleft}\n````']);
  expect(prose(comment, rest)[1]).toBe('::\n\n      A * X = B\n   ```\n   \\end{flushleft}');
  expect(prose(comment, tex)[1]?.match(/\\end\{flushleft\}/g)).toHaveLength(1);
});
