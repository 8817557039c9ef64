// The runtime has to run on other hosts than Node, and to be linked in parts.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { filesIn } from '../support/files.mjs';
import { root } from '../support/helpers.js';

const RUNTIME = join(root, 'templates/runtime');
const modules = filesIn(RUNTIME).filter((path) => !path.endsWith('.d.ts'));
const parsed = (path) => ts.createSourceFile(path, readFileSync(join(RUNTIME, path), 'utf8'), ts.ScriptTarget.Latest);

function usesOfNode(node, found = []) {
  if (ts.isIdentifier(node) && ['Buffer', 'process', 'require', 'global'].includes(node.text)) found.push(node.text);
  if (ts.isStringLiteral(node) && node.text.startsWith('node:')) found.push(node.text);
  if (ts.isMetaProperty(node) && node.name.text === 'meta') found.push('import.meta');
  ts.forEachChild(node, (child) => void usesOfNode(child, found));
  return found;
}

/** The modules that loading one would run. */
function loadedBy(path) {
  const loaded = new Set([path]);
  for (const each of loaded) {
    if (!modules.includes(each)) continue;
    for (const { moduleSpecifier, importClause, isTypeOnly } of parsed(each).statements) {
      if (!moduleSpecifier || isTypeOnly || importClause?.isTypeOnly) continue;
      loaded.add(posix.join(posix.dirname(each), moduleSpecifier.text.replace(/\.js$/, '.ts')));
    }
  }
  return [...loaded];
}

test("only the hosts and the instances' transports use what is peculiar to Node", () => {
  const users = modules.filter((path) => usesOfNode(parsed(path)).length > 0);
  const mayUse = /^(host\.ts$|hosts\/|instances\/(process\/|worker\/|either\.ts$|node\.ts$))/;
  expect(users).toContain('hosts/napi.ts');
  expect(users.filter((path) => !mayUse.test(path))).toEqual([]);
});

test('NDArray and FortranError load no Fortran', () => {
  expect(loadedBy('units.ts')).toContain('hosts/napi.ts');
  expect([...loadedBy('arrays/ndarray.ts'), ...loadedBy('errors.ts')]).not.toContain('hosts/napi.ts');
});
