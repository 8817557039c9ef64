import type { GeneratedFile } from '../files.js';

/** What is built for this machine alone. npm reads the file too, so it must leave prebuilds and libraries in. */
export const GITIGNORE: GeneratedFile = {
  path: '.gitignore',
  content: `${['/*.node', '/*.node.*', '/build/', '/node_modules/', '/*.tgz'].join('\n')}\n`,
};
