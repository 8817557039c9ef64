// A plain file server on loopback, for the demo and for the tests in a browser.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { text } from 'node:stream/consumers';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.wasm': 'application/wasm' };

export async function serveFolder(folder, { port = 0, headers = {}, onPost } = {}) {
  const server = createServer(async (request, response) => {
    try {
      if (request.method === 'POST' && onPost) return onPost(await text(request).finally(() => response.end()));
      // Joined to the root first, a path cannot climb above it.
      const path = join('/', decodeURIComponent(new URL(request.url, 'http://localhost').pathname));
      const file = join(folder, path.replace(/[\\/]$/, '/index.html'));
      const content = await readFile(file);
      response.writeHead(200, { ...headers, 'content-type': TYPES[extname(file)] ?? 'application/octet-stream' });
      response.end(content);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server;
}
