/* The state that the runtime's parts share, under the names that the parts of runtime/ know it by. */
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "../runtime/common.h"

/* `Exports` and `Imports` in runtime/hosts/wasm/binary.ts describe these. */
#define EXPORT(name) __attribute__((export_name(name)))
#define IMPORT(name) __attribute__((import_module("fbind"), import_name(name)))

/* There is one thread. */
#define pthread_mutex_t __attribute__((unused)) int
#define PTHREAD_MUTEX_INITIALIZER 0
#define pthread_mutex_lock(lock) (void)0
#define pthread_mutex_unlock(lock) (void)0

typedef struct {
  int *externals;
} host;

/* It lies just ahead of its frame, and not on the stack, so that it outlasts a failure. */
typedef struct call {
  const fbind_routine *routine;
  fbind_slot *frame;
  host *host;
  struct call *outer;
  /* The message of its failure. */
  const char *failure;
  temporary *temporaries;
  bool checking_moves;
} call;

static host only_host;

static struct {
  /* The innermost call. */
  call *call;
} this_thread;

#define thread_of(stack) (&this_thread)

/* The linker sends every use of NAME to __wrap_NAME, where that is defined. */
void *__real_malloc(size_t), *__real_calloc(size_t, size_t), *__real_realloc(void *, size_t);
void __real_free(void *);

/* For memory that is not Fortran's. */
static const struct {
  void *(*malloc)(size_t), *(*calloc)(size_t, size_t);
  void (*free)(void *);
} next = {__real_malloc, __real_calloc, __real_free};
