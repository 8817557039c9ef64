import { createServer } from 'node:http';
import { createPool } from './basin/instance.js';

const pool = createPool({ size: 2, maxQueue: 8, timeout: 2000, memoryLimit: 2 ** 28 });

/** Any other failure is the service's own. */
const STATUSES = { STOP: 400, IO: 400, TIMEOUT: 504, BUSY: 503 };

async function answer(path, abortSignal) {
  const { pathname, searchParams } = new URL(path, 'http://localhost');
  const [share, rain] = [Number(searchParams.get('share') ?? Number.NaN), searchParams.get('rain')];
  if (pathname !== '/flood') return [404, { error: 'try /flood?share=0.5&rain=8,12' }];
  if (Number.isNaN(share) || rain === null) return [400, { error: 'share and rain are needed' }];
  const task = async ({ exports: model }) => {
    await model.init(share);
    return { peak: await model.storm(), daysToDry: await model.ndry() };
  };
  return [200, await pool.run(task, { files: { 'RAIN.DAT': `${rain.replaceAll(',', '\n')}\n` }, abortSignal })];
}

const server = createServer(async (request, response) => {
  // A client that goes away frees its place.
  const left = new AbortController();
  response.on('close', () => left.abort());
  const [status, body] = await answer(request.url, left.signal).catch((error) => {
    if (error.code in STATUSES) return [STATUSES[error.code], { error: error.message }];
    if (!left.signal.aborted) console.error(error);
    return [500, { error: 'internal error' }];
  });
  response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
});

server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
