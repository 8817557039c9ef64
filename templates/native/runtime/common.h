/* What the runtimes of an addon and of WebAssembly both build on. */
#include <string.h>

#include "../fbind.h"

#define LIKELY(test) __builtin_expect(!!(test), 1)
#define UNLIKELY(test) __builtin_expect(!!(test), 0)
#define COLD __attribute__((cold, noinline))
#define INLINE_ALWAYS __attribute__((always_inline)) static inline

enum { CACHE_LINE = 64 };

/* Memory that lasts as long as a call, however that ends. */
typedef struct temporary {
  struct temporary *next;
  void (*release)(struct temporary *, bool failed);
  const void *about;
  _Alignas(16) char bytes[];
} temporary;

typedef int64_t __attribute__((may_alias, aligned(1))) word;

/* A few words are copied one at a time, as they were written: a wide load would wait for the narrow stores. */
INLINE_ALWAYS void copy_words(void *to, const void *from, size_t count) {
  enum { FEW = 8 };
  if (count > FEW) {
    memcpy(to, from, count * sizeof(word));
    return;
  }
#pragma GCC unroll 8
  for (size_t i = 0; i < FEW && i < count; i++) ((volatile word *)to)[i] = ((const word *)from)[i];
}

static int trimmed(const char *text, size_t length) {
  while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\0')) length--;
  return length < 1000 ? (int)length : 1000;
}
