/* Lends tiny arrays to callbacks, and takes back the elements that a callback changed. */

typedef int64_t __attribute__((vector_size(16), may_alias, aligned(1))) word_pair;

enum { COMPARED_BLOCK = 4 * sizeof(word_pair) };

INLINE_ALWAYS bool blocks_differ(const char *left, const char *right) {
  const word_pair *a = (const word_pair *)left, *b = (const word_pair *)right;
  word_pair bits = (a[0] ^ b[0]) | (a[1] ^ b[1]) | (a[2] ^ b[2]) | (a[3] ^ b[3]);
  return bits[0] | bits[1];
}

INLINE_ALWAYS void put_if_changed(char *to, const char *now, const char *before, size_t item) {
  uint64_t new_bits = 0, old_bits = 0;
  if (item <= sizeof new_bits) memcpy(&new_bits, now, item), memcpy(&old_bits, before, item);
  if (item <= sizeof new_bits ? new_bits != old_bits : memcmp(now, before, item) != 0) memcpy(to, now, item);
}

/* It is inlined for each common size of item. */
INLINE_ALWAYS void put_changed_items(char *to, ptrdiff_t step, const char *now, const char *before, size_t count, size_t item) {
  const size_t per_block = COMPARED_BLOCK % item ? 0 : COMPARED_BLOCK / item;
  for (bool rest_may_be_equal = count * item > 4 * COMPARED_BLOCK; per_block && count >= per_block; count -= per_block) {
    if (blocks_differ(now, before)) {
#pragma GCC unroll 8
      for (size_t i = 0; i < per_block; i++) put_if_changed(to + (ptrdiff_t)i * step, now + i * item, before + i * item, item);
    } else if (rest_may_be_equal) {
      /* The C library compares with the widest vectors that the processor has. */
      if (memcmp(now, before, count * item) == 0) return;
      rest_may_be_equal = false;
    }
    to += (ptrdiff_t)per_block * step, now += COMPARED_BLOCK, before += COMPARED_BLOCK;
  }
  for (; count > 0; count--, to += step, now += item, before += item) put_if_changed(to, now, before, item);
}

/* How many bytes there are ahead of the last of the blocks that differ one after another. */
static size_t changed_stretch(const char *now, const char *before, size_t bytes) {
  size_t end = 0;
  while (end + COMPARED_BLOCK <= bytes && (*(const word *)(now + end) != *(const word *)(before + end) || blocks_differ(now + end, before + end)))
    end += COMPARED_BLOCK;
  return end > COMPARED_BLOCK ? end - COMPARED_BLOCK : 0;
}

static void put_changed_run(char *to, ptrdiff_t step, const char *now, const char *before, size_t count, size_t item) {
  /* Most callbacks fill a whole array. Where its memory is as it was lent, to copy all comes to the same. */
  bool is_whole = step == (ptrdiff_t)item && count * item > 4 * COMPARED_BLOCK;
  size_t stretch = is_whole ? changed_stretch(now, before, count * item) : 0;
  if (stretch > 0 && memcmp(to, before, stretch) == 0) {
    stretch -= stretch % item;
    memcpy(to, now, stretch);
    to += stretch, now += stretch, before += stretch, count -= stretch / item;
  }
  if (item == 8) put_changed_items(to, step, now, before, count, 8);
  else if (item == 4) put_changed_items(to, step, now, before, count, 4);
  else if (item > 0) put_changed_items(to, step, now, before, count, item);
}

/* A tiny array travels in its record, and its trampoline has the snapshot. The size is Fortran's own. */
void fbind_take_back(void *value, int64_t size, int item, const fbind_array *array, const void *snapshot) {
  if ((size_t)size * (size_t)item <= sizeof array->inlined)
    put_changed_run(value, item, (const char *)array->inlined, snapshot, (size_t)size, (size_t)item);
}

static inline void copy_tiny(void *to, const void *from, size_t bytes) {
  if (bytes % sizeof(word) == 0) copy_words(to, from, bytes / sizeof(word));
  else memcpy(to, from, bytes);
}

/* As `fbind_lend`, for an array in one piece, for which gfortran then builds no descriptor. */
void fbind_lend_packed(const void *value, int rank, const int64_t *extents, int item, fbind_array *array, void *snapshot) {
  int64_t bytes = item;
  for (int axis = 0; axis < rank; bytes *= extents[axis++]) {
    array->dim[axis].extent = (double)extents[axis];
    array->dim[axis].stride = (double)bytes;
  }
  bool fits = (size_t)bytes <= sizeof array->inlined;
  array->address.number = (double)(intptr_t)(value ? value : array->inlined);
  array->bytes = fits ? (double)bytes : 0;
  array->item = item;
  array->rank = rank;
  if (!fits) return;
  copy_tiny(array->inlined, value, (size_t)bytes);
  if (snapshot) copy_tiny(snapshot, value, (size_t)bytes);
}
