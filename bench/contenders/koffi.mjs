// Some of the kernels through koffi, a general foreign-function interface.
import { promisify } from 'node:util';
import koffi from 'koffi';

const library = koffi.load(process.env.KERNELS);
koffi.proto('double Curve(void *x)');
const add_ = library.func('double add_(double *a, double *b)');
const dot_ = library.func('double dot_(int *n, double *x, double *y)');
const twice_ = library.func('void twice_(int *n, double *x, double *y)');
const sum_of_ = library.func('double sum_of_(Curve *f, int *count)');

/** Fortran takes scalars by address. Reused one-element arrays are the cheapest way to give koffi one. */
const [first, second, size] = [new Float64Array(1), new Float64Array(1), new Int32Array(1)];

function whole(value) {
  size[0] = value;
  return size;
}

export function add(a, b) {
  first[0] = a;
  second[0] = b;
  return add_(first, second);
}

export function twice(x) {
  const y = new Float64Array(x.length);
  twice_(whole(x.length), x, y);
  return y;
}

export const dot = (x, y) => dot_(whole(x.length), x, y);
export const sum_of = (f, count) => sum_of_((x) => f(koffi.decode(x, 'double')), whole(count));
export const nothingAsync = promisify(library.func('void nothing_()').async);
