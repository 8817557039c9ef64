import { bare } from './bare.mjs';
import { calls } from './calls.mjs';
import { engine } from './engine.mjs';
import { instances } from './instances.mjs';
import { addons, asynchronous } from './node.mjs';
import { generics, objects } from './objects.mjs';
import { webassembly } from './webassembly.mjs';
import { workloads } from './workloads.mjs';

/** @type {import('./snippets.mjs').Table[]} */
export const TABLES = [calls, objects, generics, workloads, addons, asynchronous, instances, webassembly, engine, bare];
