/* The names that C code in a signature file can count on, as under f2py. */
#ifndef FBIND_SIGNATURE_H
#define FBIND_SIGNATURE_H

#include <ctype.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fbind.h"

typedef struct { long double r, i; } complex_long_double;
typedef char *string;
typedef char character;
typedef signed char signed_char;
typedef unsigned char unsigned_char;
typedef unsigned short unsigned_short;
typedef unsigned long unsigned_long;
typedef long long long_long;
typedef unsigned long long unsigned_long_long;
typedef long double long_double;
typedef int8_t npy_int8;
typedef int16_t npy_int16;
typedef int32_t npy_int32;
typedef int64_t npy_int64;
typedef uint8_t npy_uint8;
typedef uint16_t npy_uint16;
typedef uint32_t npy_uint32;
typedef uint64_t npy_uint64;
typedef unsigned char npy_bool;
typedef int npy_int;
typedef long npy_long;
typedef long long npy_longlong;
typedef float npy_float;
typedef double npy_double;
typedef intptr_t Py_ssize_t;
typedef uintptr_t npy_uintp;
typedef intptr_t npy_intp;
typedef float npy_float32;
typedef double npy_float64;

#define NPY_MAX_INT INT_MAX
#define NPY_MIN_INT INT_MIN
#define NPY_MAX_INT32 INT32_MAX
#define NPY_MAX_INT64 INT64_MAX
#define NPY_MAX_INTP INTPTR_MAX
#define NPY_PI 3.141592653589793238462643383279502884
#define NPY_NAN ((double)NAN)
#define NPY_INFINITY ((double)INFINITY)

#define FBIND_TEXT(text) #text
#define FBIND_EXPANDED(text) FBIND_TEXT(text)
#define FBIND_SYMBOL(name) __asm__(FBIND_EXPANDED(__USER_LABEL_PREFIX__) name)
#define F_FUNC(lower, upper) lower##_
#define F_FUNC_US(lower, upper) lower##_

/* `NAME_capi` is this when the caller left NAME out. */
#define Py_None NULL

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define min MIN
#define max MAX

static inline npy_intp fbind_extent(const fbind_array *array, int axis) {
  return axis < array->rank ? (npy_intp)array->dim[axis].extent : 1;
}

/* Of all elements or, as in Fortran's `size(x, dim)`, of those along one dimension. */
static inline npy_intp fbind_count(const fbind_array *array, int dim) {
  if (dim > 0) return fbind_extent(array, dim - 1);
  npy_intp count = 1;
  for (int axis = 0; axis < array->rank; axis++) count *= fbind_extent(array, axis);
  return count;
}

#define f2py_shape(name, axis) fbind_extent(name##_array, axis)
#define f2py_len(name) fbind_extent(name##_array, 0)
#define FBIND_SIZE(array, dim, ...) fbind_count(array, dim)
#define f2py_size(name, ...) FBIND_SIZE(name##_array, ##__VA_ARGS__, 0, 0)
#define f2py_rank(name) ((int)name##_array->rank)
#define f2py_itemsize(name) ((npy_intp)name##_array->item)
#define f2py_slen(name) f2py_itemsize(name)
#define shape(name, axis) fbind_extent(name##_array, axis)
#define len(name) fbind_extent(name##_array, 0)
#define size(name, ...) FBIND_SIZE(name##_array, ##__VA_ARGS__, 0, 0)
#define fshape(name, axis) fbind_extent(name##_array, (int)name##_array->rank - 1 - (axis))
#define flen(name) fshape(name, 0)
#define rank(name) ((int)name##_array->rank)
#define slen(name) ((npy_intp)name##_array->item)

#endif
