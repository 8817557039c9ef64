// Builds examples/ripples for WebAssembly, and serves its page.
import { fileURLToPath } from 'node:url';
import { run } from '../dist/index.js';
import { serveFolder } from './serve-folder.mjs';

const cwd = fileURLToPath(new URL('../examples/ripples', import.meta.url));
for (const command of ['toolchain wasm', '-m ripples ripples.f90 --target wasm']) {
  const status = await run(command.split(' '), { cwd });
  if (status !== 0) process.exit(status);
}
const server = await serveFolder(cwd, { port: Number(process.env.PORT ?? 8080) });
console.log(`Open http://127.0.0.1:${server.address().port}/`);
