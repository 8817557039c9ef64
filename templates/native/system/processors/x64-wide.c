/* AVX-512, by the compiler's own functions, since its header is slow to compile. */
#define WIDE __attribute__((target("avx512f"), noinline)) static

enum { LANES_DIFFER = 4 };

typedef int __attribute__((vector_size(CACHE_LINE))) line_of_4;
typedef long long __attribute__((vector_size(CACHE_LINE))) line_of_8;

#define LOAD_4(address, mask) __builtin_ia32_loaddqusi512_mask((const int *)(address), (line_of_4){0}, mask)
#define LOAD_8(address, mask) __builtin_ia32_loaddqudi512_mask((const long long *)(address), (line_of_8){0}, mask)
#define STORE_4(address, line, mask) __builtin_ia32_storedqusi512_mask((int *)(address), line, mask)
#define STORE_8(address, line, mask) __builtin_ia32_storedqudi512_mask((long long *)(address), line, mask)
#define DIFFERING_4(left, right) __builtin_ia32_cmpd512_mask(left, right, LANES_DIFFER, 0xffff)
#define DIFFERING_8(left, right) __builtin_ia32_cmpq512_mask(left, right, LANES_DIFFER, 0xff)

/* The processors before those with VBMI2 slow their clock for such instructions. */
INLINE_ALWAYS bool moves_lines(size_t item) { return (item == 8 || item == 4) && __builtin_cpu_supports("avx512vbmi2"); }

/* Runs `step` for each line of the cache that some items touch: it is `at` so far from `start`, and has those of `mask`. */
#define FOR_EACH_LINE(start, items, item, step)                          \
  do {                                                                   \
    enum { LANES = CACHE_LINE / item, ALL = (1 << LANES) - 1 };          \
    size_t ahead = (uintptr_t)(start) % CACHE_LINE;                      \
    size_t left = (items) + ahead / item;                                \
    ptrdiff_t at = -(ptrdiff_t)ahead;                                    \
    unsigned mask = ALL << ahead / item;                                 \
    if (left > LANES) {                                                  \
      step;                                                              \
      for (mask = ALL; at += CACHE_LINE, (left -= LANES) > LANES;) step; \
    }                                                                    \
    mask &= ALL >> (LANES - left);                                       \
    step;                                                                \
    __builtin_ia32_vzeroupper();                                         \
  } while (0)

WIDE void copy_lines_twice(char *copy, char *snapshot, const char *from, size_t bytes) {
  FOR_EACH_LINE(copy, bytes / 4, 4, ({
    line_of_4 line = LOAD_4(from + at, mask);
    STORE_4(copy + at, line, mask);
    STORE_4(snapshot + at, line, mask);
  }));
}

#define PUT_CHANGED_LINES(item)                                                  \
  FOR_EACH_LINE(copy, items, item, ({                                            \
    line_of_##item line = LOAD_##item(copy + at, mask);                          \
    unsigned changed = DIFFERING_##item(line, LOAD_##item(snapshot + at, mask)); \
    if (changed) STORE_##item(to + at, line, changed);                           \
  }))

WIDE void put_changed_lines(char *to, const char *copy, const char *snapshot, size_t items, size_t item) {
  if (item == 8) PUT_CHANGED_LINES(8);
  else PUT_CHANGED_LINES(4);
}
