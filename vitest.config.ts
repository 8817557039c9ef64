import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    // Tests run real compilers, on machines that may be busy.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: availableParallelism(),
    env: { FBIND_CACHE_DIR: fileURLToPath(new URL('node_modules/.cache/fbind', import.meta.url)) },
    // Node itself must load fbind and the packages that it makes, as it does for users.
    server: { deps: { external: [/\/dist\//, /\/templates\/install\//, /^(?!.*\/test\/).*\.m?js$/] } },
  },
});
