/* Stands in for the allocator: to count what Fortran holds, and to hold back a freed block that JavaScript refers to. */
#include <errno.h>
#include <malloc.h>

/* JavaScript keeps the watched addresses by their granule. A bit here says that a granule has some. */
static uint8_t watched_granules[(1ull << 32) / FBIND_GRANULE_BYTES / 8];
static bool is_watching;

IMPORT("watch") void note_watch(uintptr_t address);
/* Gives whether it found a watch in the block. */
IMPORT("lose") bool lose_watches(uintptr_t granule, void *block, size_t bytes);
IMPORT("grow") bool grow_memory(size_t pages);
IMPORT("weigh") void report_weight(size_t bytes);
IMPORT("exceed") void report_excess(void);

EXPORT("markGranule") void mark_granule(uintptr_t granule, bool is_watched) {
  is_watching = true;
  uint8_t *bits = &watched_granules[granule / 8];
  *bits = (uint8_t)((*bits & ~(1 << granule % 8)) | is_watched << granule % 8);
}

static void watch_address(host *host, uintptr_t address) {
  (void)host;
  note_watch(address);
}

/* The first granule that may have a watch, from `granule` to the end of a block; 0 if there is none. */
static uintptr_t next_watched(uintptr_t granule, const void *block, size_t bytes) {
  for (uintptr_t last = ((uintptr_t)block + bytes - 1) / FBIND_GRANULE_BYTES; granule <= last; granule++) {
    if (!watched_granules[granule / 8]) granule |= 7;
    else if (watched_granules[granule / 8] >> granule % 8 & 1) return granule;
  }
  return 0;
}

#define FIRST_WATCHED(block, bytes) (is_watching ? next_watched((uintptr_t)(block) / FBIND_GRANULE_BYTES, block, bytes) : 0)

/* The bytes that Fortran holds, the least since they were last reported, and the most that it may. */
static size_t weight, least_weight, weight_limit = SIZE_MAX;

EXPORT("limitMemory") void limit_memory(size_t bytes) { weight_limit = bytes; }

static void *weigh(void *memory, int sign) {
  enum { GROWTH = 4 << 20 };
  size_t bytes = malloc_usable_size(memory);
  weight = sign > 0 ? weight + bytes : weight > bytes ? weight - bytes : 0;
  if (weight < least_weight) least_weight = weight;
  if (UNLIKELY(weight - least_weight > GROWTH + weight / 8) && fbind_this_package.has_objects)
    report_weight(least_weight = weight);
  return memory;
}

static bool is_allowed(uint64_t bytes) {
  if (LIKELY(weight_limit == SIZE_MAX || weight + bytes <= weight_limit)) return true;
  report_excess();
  return false;
}

void *__wrap_malloc(size_t bytes) { return is_allowed(bytes) ? weigh(__real_malloc(bytes), 1) : NULL; }

void *__wrap_calloc(size_t count, size_t bytes) {
  return is_allowed((uint64_t)count * bytes) ? weigh(__real_calloc(count, bytes), 1) : NULL;
}

void __wrap_free(void *memory) {
  if (!memory) return;
  size_t bytes = malloc_usable_size(weigh(memory, -1));
  bool is_held = false;
  for (uintptr_t granule = FIRST_WATCHED(memory, bytes); granule; granule = next_watched(granule + 1, memory, bytes))
    is_held |= lose_watches(granule, memory, bytes);
  if (!is_held) __real_free(memory);
}

void *__wrap_realloc(void *memory, size_t bytes) {
  size_t size = malloc_usable_size(memory);
  if (bytes > size && !is_allowed(bytes - size)) return NULL;
  if (!memory || !FIRST_WATCHED(memory, size)) {
    void *resized = __real_realloc(weigh(memory, -1), bytes);
    weigh(resized ? resized : memory, 1);
    return resized;
  }
  void *moved = __wrap_malloc(bytes);
  if (!moved) return NULL;
  memcpy(moved, memory, size < bytes ? size : bytes);
  __wrap_free(memory);
  return moved;
}

/* Fortran may deallocate this through a pointer, and LLVM's runtime then looks for its mark at the end. */
static void *on_malloc(size_t bytes) {
  size_t words = (bytes + sizeof(uintptr_t) - 1) / sizeof(uintptr_t);
  uintptr_t *memory = bytes < SIZE_MAX - 16 ? __wrap_malloc((words + 1) * sizeof *memory) : NULL;
  if (memory) memory[words] = ~(uintptr_t)memory;
  return memory;
}

#define on_free __wrap_free

/* What no allocation can have, so that a larger size fails and does not wrap around. */
#define TOO_MANY_BYTES 0xffffff00u

/* Flang's own calls, whose result it does not test. */
void *fbind_malloc(unsigned long long bytes) {
  void *memory = is_allowed(bytes) && bytes < TOO_MANY_BYTES ? __wrap_malloc((size_t)bytes) : NULL;
  if (!memory) FAIL(FBIND_CAUSE_RUNTIME, NULL, "Error allocating %llu bytes", bytes);
  return memory;
}

/* What LLVM's runtime allocates for a descriptor. */
unsigned long fbind_bytes(const void *descriptor) {
  const CFI_cdesc_t *array = descriptor;
  double bytes = (double)array->elem_len;
  for (int axis = 0; axis < array->rank; axis++) bytes *= array->dim[axis].extent > 0 ? (double)array->dim[axis].extent : 0;
  return bytes < TOO_MANY_BYTES ? (unsigned long)bytes : TOO_MANY_BYTES;
}

/* To grow the memory detaches every view of it, so it grows well ahead of the heap. */
void *sbrk(intptr_t increment) {
  enum { PAGE = 1 << 16, LEAST_STEP = (16 << 20) / PAGE };
  static size_t used;
  size_t pages = __builtin_wasm_memory_size(0), added = (size_t)increment / PAGE;
  if (!used) used = pages;
  if (used + added > pages) {
    size_t lacking = used + added - pages;
    if (used + added >= PAGE || (!grow_memory(lacking + LEAST_STEP + pages / 4) && !grow_memory(lacking))) {
      errno = ENOMEM;
      return (void *)-1;
    }
  }
  used += added;
  return (void *)((used - added) * PAGE);
}

EXPORT("allocate") void *allocate_for_host(size_t bytes) { return __real_malloc(bytes); }

/* For a result that Fortran allocated. */
EXPORT("freeResult") void free_result(void *memory) { __real_free(weigh(memory, -1)); }

EXPORT("free") void free_for_host(void *memory) { __real_free(memory); }
