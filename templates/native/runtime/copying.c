/* Copies arrays between layouts. */

static size_t element_count(const fbind_array *array) {
  size_t count = 1;
  for (int axis = 0; axis < array->rank; axis++) count *= (size_t)array->dim[axis].extent;
  return count;
}

typedef struct {
  ptrdiff_t extent, to_step, from_step;
} plane_axis;

/*
 * In bands across the axis along which the destination is densest, so that a transposition stays within the cache. The
 * first band is cut short, for the others to fill whole cache lines. It is inlined for each common size of item.
 */
INLINE_ALWAYS void copy_bands(char *to, const char *from, size_t item, plane_axis dense, plane_axis other) {
  enum { BAND = 16 };
  ptrdiff_t height = (ptrdiff_t)(-(uintptr_t)to % CACHE_LINE / item % BAND);
  for (ptrdiff_t top = 0; top < dense.extent; top += height, height = BAND) {
    if (height > dense.extent - top) height = dense.extent - top;
    for (ptrdiff_t line = 0; line < other.extent; line++) {
      char *target = to + top * dense.to_step + line * other.to_step;
      const char *source = from + top * dense.from_step + line * other.from_step;
      if (height < BAND) {
        for (ptrdiff_t i = 0; i < height; i++) memcpy(target + i * dense.to_step, source + i * dense.from_step, item);
        continue;
      }
#pragma GCC unroll 16
      for (ptrdiff_t i = 0; i < BAND; i++, target += dense.to_step, source += dense.from_step) memcpy(target, source, item);
    }
  }
}

static char *copy_plane(const fbind_array *array, char *strided, char *packed, bool unpack) {
  ptrdiff_t item = (ptrdiff_t)array->item, step = item;
  plane_axis axes[2];
  for (int i = 0; i < 2; i++) {
    ptrdiff_t extent = (ptrdiff_t)array->dim[i].extent, stride = (ptrdiff_t)array->dim[i].stride;
    axes[i] = (plane_axis){extent, unpack ? stride : step, unpack ? step : stride};
    step *= extent;
  }
  if (step == 0) return packed;
  int dense = llabs(axes[1].to_step) < llabs(axes[0].to_step);
  char *to = unpack ? strided : packed, *from = unpack ? packed : strided;
  plane_axis along = axes[dense], other = axes[!dense];
  if (item == 8 && along.to_step == 8) copy_bands(to, from, 8, (plane_axis){along.extent, 8, along.from_step}, other);
  else if (item == 8) copy_bands(to, from, 8, along, other);
  else if (item == 4) copy_bands(to, from, 4, along, other);
  else copy_bands(to, from, (size_t)item, along, other);
  return packed + step;
}

/* Copies between packed memory and an array whose strides are in bytes. */
static char *copy_strided(const fbind_array *array, int axis, char *strided, char *packed, bool unpack) {
  size_t item = (size_t)array->item;
  if (axis < 0 || (axis == 0 && array->dim[0].stride == array->item)) {
    size_t bytes = axis < 0 ? item : item * (size_t)array->dim[0].extent;
    if (bytes) memmove(unpack ? strided : packed, unpack ? packed : strided, bytes);
    return packed + bytes;
  }
  if (axis == 1 && array->dim[0].stride != array->item) return copy_plane(array, strided, packed, unpack);
  ptrdiff_t stride = (ptrdiff_t)array->dim[axis].stride;
  for (size_t i = 0; i < (size_t)array->dim[axis].extent; i++, strided += stride)
    packed = copy_strided(array, axis - 1, strided, packed, unpack);
  return packed;
}
