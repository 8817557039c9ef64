import { createServer } from 'node:http';
import { count_primesAsync, FortranError } from './primes/index.js';

let computing = 0;

async function answer(path) {
  const { pathname, searchParams } = new URL(path, 'http://localhost');
  if (pathname === '/status') return [200, { computing }];
  if (pathname !== '/primes') return [404, { error: 'try /primes?below=1000 or /status' }];
  computing++;
  try {
    return [200, { primes: await count_primesAsync(Number(searchParams.get('below'))) }];
  } catch (error) {
    // A RangeError is for what fbind would not pass as an integer; a FortranError is Fortran's `stop`.
    if (error instanceof RangeError || error instanceof FortranError) return [400, { error: error.message }];
    throw error;
  } finally {
    computing--;
  }
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request.url).catch((error) => {
    console.error(error);
    return [500, { error: 'internal error' }];
  });
  response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
});

server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
