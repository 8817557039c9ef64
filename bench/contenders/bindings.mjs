// The kernels as each of the contenders on Node offers them, from what was built in `folder`.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';

const require = createRequire(import.meta.url);

/** Fortran takes scalars by address. Reused one-element arrays are the cheapest way to give koffi one. */
function throughKoffi(folder) {
  const koffi = require('koffi');
  const library = koffi.load(join(folder, 'kernels.so'));
  koffi.proto('double Curve(void *x)');
  koffi.proto('void Field(void *x, void *y)');
  const add = library.func('double add_(double *a, double *b)');
  const dot = library.func('double dot_(int *n, double *x, double *y)');
  const twice = library.func('void twice_(int *n, double *x, double *y)');
  const negate = library.func('void negate_(int *n, double *x)');
  const sumOf = library.func('double sum_of_(Curve *f, int *count)');
  const iterate = library.func('double iterate_(Field *g, int *count)');
  const [first, second, size] = [new Float64Array(1), new Float64Array(1), new Int32Array(1)];
  const whole = (value) => {
    size[0] = value;
    return size;
  };
  const eight = (address) => new Float64Array(koffi.view(address, 64));
  return {
    add(a, b) {
      first[0] = a;
      second[0] = b;
      return add(first, second);
    },
    dot: (x, y) => dot(whole(x.length), x, y),
    twice(x) {
      const y = new Float64Array(x.length);
      twice(whole(x.length), x, y);
      return y;
    },
    twice_into: (x, y) => twice(whole(x.length), x, y),
    negate: (x) => negate(whole(x.length), x),
    sum_of: (f, count) => sumOf((x) => f(koffi.decode(x, 'double')), whole(count)),
    iterate: (g, count) => iterate((x, y) => g(eight(x), eight(y)), whole(count)),
    nothingAsync: promisify(library.func('void nothing_()').async),
  };
}

export function bindingOf(contender, folder) {
  if (contender === 'koffi') return throughKoffi(folder);
  return require(join(folder, contender === 'fbind' ? 'by_fbind' : 'plain.node'));
}
