// `node --import fbind/register app.mjs` lets a program import Fortran files.
import module from 'node:module';
import { resolve } from './register-hooks.js';

// Newer versions of Node run hooks on the importing thread, where they also serve `require`.
if ('registerHooks' in module && typeof module.registerHooks === 'function') module.registerHooks({ resolve });
else module.register('./register-hooks.js', import.meta.url);
