/* The state that the runtime's parts share. */
#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../system/system.h"

#define NAPI_VERSION 8
#include <node_api.h>

#include "common.h"
#include "libgfortran.h"

typedef struct {
  int cause;
  bool has_number;
  /* A stop code, or the token under which JavaScript holds what a callback threw. */
  double number;
  char message[1024];
} failure;

typedef struct host host;
typedef struct job job;
typedef struct watch watch;
typedef struct mirror mirror;
typedef struct connection connection;

typedef struct {
  io_parameters *parameters;
  void (*finish)(io_parameters *);
  const call *call;
  int32_t unit, own_flags, status;
  char message[256];
} statement;

enum { MAX_STATEMENTS = 16 };

struct thread {
  /* First, for the stubs. */
  int entered_callback;
  /* The innermost call, while Fortran has control; null while JavaScript has. */
  call *call;
  char *stack, *stack_top;
  size_t stack_size;
  bool overflowed;
  bool has_io_options;
  int hosts;
  int statement_count;
  statement statements[MAX_STATEMENTS];
};

struct call {
  const fbind_routine *routine;
  fbind_slot *frame;
  host *host;
  thread *thread;
  job *job;
  /* The call that it is nested in, and with OpenMP the one that was `latest_call` before it. */
  call *outer, *earlier;
  failure *_Atomic failure;
  temporary *temporaries;
  /* Bytes allocated less bytes freed. */
  int64_t weight;
  bool checking_moves;
  napi_callback_info arguments;
  /* Where JavaScript's stack was left. */
  char *javascript_stack;
  /* The frame of the callback that Fortran waits for, if it does. */
  fbind_slot *callback_frame;
  size_t callback_slots;
  /* The stub of its last callback. */
  int stub;
};

/* A place in the queue of calls that wait for their turn. */
typedef struct ticket {
  struct ticket *next;
  host *host;
  job *job;
  fbind_turn turn;
  bool granted, suspended;
} ticket;

/* A callback that an asynchronous call wants run on its host's thread. */
typedef struct request {
  struct request *next;
  call *call;
  bool served;
  pthread_cond_t done;
} request;

struct job {
  call call;
  ticket ticket;
  job *next_ready, *next_pending, *previous_pending;
  double id;
  atomic_bool cancelled;
  _Alignas(16) fbind_slot frame[];
};

/* A module's allocatable that JavaScript has a view of. */
typedef struct viewed {
  struct viewed *next;
  const fbind_routine *getter;
  double address;
} viewed;

enum { RECENT_WATCHES = 251 };

/* A thread that runs JavaScript, as all the packages of a family know it. */
typedef struct {
  /* How many callbacks now running on it came from a call that has its turn. */
  int lent;
  pthread_cond_t changed;
  /* The thread itself changes the list, under `watch_lock`. */
  host *hosts;
} caller;

/* One loaded copy of the package: there is one for the main thread and one for each worker. */
struct host {
  napi_env env;
  thread *thread;
  caller *caller;
  host *sibling;
  /* Its own package's, since another's code may grant the turn. */
  void (*start_job)(job *);
  /* The frame that it shares with JavaScript. */
  fbind_slot *frame;
  napi_ref frame_reference, handlers[FBIND_EVENTS];
  call *innermost;
  int *externals;
  /* How many of its functions Fortran could call. While there are none, no JavaScript runs during a call. */
  int callbacks;
  /* How many copies the last callback has left in the frame's list, if no JavaScript has run since. */
  int deposits;
  int64_t weight, reported_weight, weight_at_growth;
  /* Something waits to be done the next time that Fortran hands control back. */
  atomic_bool needs_cleanup;
  bool cleanup_requested, has_grown;
  /* Changed under `watch_lock`. */
  watch *_Atomic lost;
  watch *held;
  /* Some of the addresses that it watches, each in the place that `recent_watch` gives. */
  atomic_uintptr_t recent_watches[RECENT_WATCHES];
  /* Guarded by `turn_lock`. */
  viewed *_Atomic viewed;
  /* The family's `moves`, when those were last looked at. */
  unsigned moves_seen;
  napi_threadsafe_function wakeup;
  request *requests;
  job *finished, **finished_end;
  int unfinished;
  bool closed, wakeup_pending;
  /* Touched by the host's own thread alone. */
  job *pending;
  mirror *mirrors;
};

DEFINE_THIS_THREAD;

/* What belongs to libgfortran, and so to all packages at once. */
typedef struct {
  pthread_mutex_t lock;
  connection *connections;
  const void *io_options;
  int checked_calls;
  char **command_line;
} process_state;

static process_state *process = &(process_state){.lock = PTHREAD_MUTEX_INITIALIZER};

/* Packages that link one library have the same Fortran data. So they have one queue of turns, and one set of watches. */
typedef struct {
  caller *(*this_caller)(void);
  atomic_int hosts;
  pthread_mutex_t turn_lock, watch_lock;
  atomic_bool contended, solo_call;
  ticket *queue, **queue_end;
  int sharers;
  bool taken_alone;
  watch *watches;
  atomic_size_t watch_count;
  /* Changes with each call that may have moved an allocatable. */
  atomic_uint moves;
} family_state;

static caller *this_caller(void) {
  static _Thread_local caller own = {.changed = PTHREAD_COND_INITIALIZER};
  return &own;
}

static family_state own_family = {.this_caller = this_caller,
                                  .turn_lock = PTHREAD_MUTEX_INITIALIZER,
                                  .watch_lock = PTHREAD_MUTEX_INITIALIZER,
                                  .queue_end = &own_family.queue};
static family_state *family = &own_family;

/* The last call to start anywhere, for a thread of OpenMP's to go by. */
static call *_Atomic latest_call;

/* The functions that the runtime stands in for, as the next in line provides them. See hooks.c. */
static struct {
  void *(*malloc)(size_t);
  void *(*calloc)(size_t, size_t);
  void *(*realloc)(void *, size_t);
  /* `own_free` is the C library's, for the runtime's records: no other package's stand-in need see those. */
  void (*free)(void *), (*own_free)(void *);
  void (*exit)(int);
  void (*abort)(void);
  void (*stop_string)(const char *, size_t, bool);
  void (*stop_numeric)(int, bool);
  void (*error_stop_string)(const char *, size_t, bool);
  void (*error_stop_numeric)(int, bool);
  void (*exit_i4)(const int32_t *);
  void (*exit_i8)(const int64_t *);
  void (*abort_intrinsic)(void);
  void (*runtime_error)(const char *, ...);
  void (*runtime_error_at)(const char *, const char *, ...);
  void (*os_error)(const char *);
  void (*os_error_at)(const char *, const char *, ...);
  void (*xerbla)(const char *, const int *, size_t);
  void (*flush_i4)(const int32_t *);
  int64_t (*ftell)(const int32_t *);
  void (*fseek)(const int32_t *, const int64_t *, const int *, int32_t *);
  void (*set_args)(int, char **), (*set_options)(int, const int *);
  void (*set_convert)(int), (*set_record_marker)(int), (*set_max_subrecord_length)(int), (*set_fpe)(int);
  void (*st_open)(io_parameters *), (*st_close)(io_parameters *), (*st_inquire)(io_parameters *);
  void (*st_rewind)(io_parameters *), (*st_backspace)(io_parameters *), (*st_endfile)(io_parameters *);
  void (*st_flush)(io_parameters *), (*st_wait_async)(io_parameters *);
  void (*st_read)(io_parameters *), (*st_read_done)(io_parameters *);
  void (*st_write)(io_parameters *), (*st_write_done)(io_parameters *);
} next;

static void abandon_statements(const call *call);
static void *call_memory(size_t bytes, void (*release)(temporary *, bool), const void *about);
static void wake_host(host *host);
static void serve_requests(host *host);
static void clean_up(host *host);
static void reconcile_mirrors(const host *host);
static bool arrays_are_intact(const call *call);

/* Set in a host that allows no views of Fortran's own memory. See mirrors.c. */
static atomic_bool needs_mirrors;

/* The first host, which spares it a look-up by Node-API in each call. */
static host *_Atomic first_host;

/* Not inlined, since a local whose address is taken keeps its function from ending in a jump. */
__attribute__((noinline)) static host *look_up_host(napi_env env) {
  host *found;
  napi_get_instance_data(env, (void **)&found);
  return found;
}

INLINE_ALWAYS host *host_of(napi_env env) {
  host *first = atomic_load_explicit(&first_host, memory_order_acquire);
  return LIKELY(first) && LIKELY(first->env == env) ? first : look_up_host(env);
}

static napi_value handler(const host *host, int which) {
  napi_value function = NULL;
  napi_get_reference_value(host->env, host->handlers[which], &function);
  return function;
}

static napi_value number_value(napi_env env, double number) {
  napi_value value = NULL;
  napi_create_double(env, number, &value);
  return value;
}

/* Null when the function threw, or the host is shutting down. An event that nothing listens for is let pass. */
static napi_value invoke(const host *host, int which, size_t count, const napi_value *arguments) {
  if (!host->handlers[which]) return number_value(host->env, 0);
  napi_value function = handler(host, which), result = NULL;
  if (needs_mirrors) reconcile_mirrors(host);
  napi_status status = napi_call_function(host->env, function, function, count, arguments, &result);
  if (needs_mirrors) reconcile_mirrors(host);
  return status == napi_ok ? result : NULL;
}

/* For the runtime's own few bytes, which it cannot do without. */
static void *allocate(size_t bytes) {
  void *memory = next.calloc(1, bytes);
  if (!memory) napi_fatal_error("fbind", NAPI_AUTO_LENGTH, "out of memory", NAPI_AUTO_LENGTH);
  return memory;
}
