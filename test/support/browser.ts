// Opens a page in real Chromium.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { serveFolder } from '../../scripts/serve-folder.mjs';
import { findExecutable } from '../../templates/install/toolchain.mjs';

/** It allows WebAssembly and no `eval`. No header isolates the page, so it has no `SharedArrayBuffer`. */
const HEADERS = { 'content-security-policy': "script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval'" };
const FLAGS = [
  '--headless',
  '--disable-gpu',
  '--no-first-run',
  '--disable-background-networking',
  '--enable-logging=stderr',
];

/** Opens an address, and gives a function that closes it. `fail` hears of an error that the page does not catch. */
export function openPage(address, fail) {
  const profile = mkdtempSync(join(tmpdir(), 'fbind-browser-'));
  const program = ['chromium', 'chromium-browser', 'google-chrome'].find(findExecutable) ?? 'chromium';
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const options = { detached: true, reject: false, timeout: 170_000 };
  const browser = execa(program, [...FLAGS, ...asRoot, `--user-data-dir=${profile}`, address], options);
  browser.stderr.on('data', (text) => /CONSOLE.*"Uncaught/.test(text) && fail(new Error(String(text))));
  browser.then(({ stderr, shortMessage }) => fail(new Error(`${shortMessage}\n${stderr}`)));
  return async () => {
    if (browser.exitCode === null && browser.pid) process.kill(-browser.pid, 'SIGKILL');
    await browser;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  };
}

/** Serves `folder`, and gives what its index.html posts to /result. An error that the page does not catch rejects. */
export async function inBrowser(folder, page = 'index.html') {
  let [report, fail] = [];
  const posted = new Promise((...settlers) => ([report, fail] = settlers));
  const server = await serveFolder(folder, { headers: HEADERS, onPost: report });
  const close = openPage(`http://127.0.0.1:${server.address().port}/${page}`, fail);
  try {
    return await posted;
  } finally {
    await close();
    server.close().closeAllConnections();
  }
}
