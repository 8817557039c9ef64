import { createRspackPlugin } from 'unplugin';
import type { Options } from '../options/types.js';
import { pluginFor } from './plugin.js';
import { type CompilerPlugin, webpackLike } from './webpack-like.js';

export default function fbind(options: Options = {}): CompilerPlugin {
  return createRspackPlugin<void, false>(() => pluginFor(webpackLike, options))();
}
