/* Turns what would end the process into a failure of the innermost call. */

extern int omp_in_parallel(void) __attribute__((weak));

/* The first failure of a call stands. Any thread may report one. */
COLD static void record_failure(call *call, int cause, const double *number, const char *format, ...) {
  failure *made = allocate(sizeof *made), *none = NULL;
  made->cause = cause;
  made->has_number = number != NULL;
  made->number = number ? *number : 0;
  va_list values;
  va_start(values, format);
  vsnprintf(made->message, sizeof made->message, format, values);
  va_end(values);
  if (!atomic_compare_exchange_strong(&call->failure, &none, made)) next.free(made);
}

/* The other threads of an OpenMP team go on using the frames that a jump would give up. */
static call *escapable_call(void) { return omp_in_parallel && omp_in_parallel() ? NULL : this_thread.call; }

/* A shared library's statements come to every package's stand-ins, whichever package called it. */
static bool is_own_work(void) { return this_thread.call || (omp_in_parallel && omp_in_parallel() && latest_call); }

_Noreturn static void escape(call *call) {
  abandon_statements(call);
  call->thread->call = NULL;
  char *abandoned;
  fbind_switch(&abandoned, call->javascript_stack);
  __builtin_unreachable();
}

/* Returns only where there is no call to fail, and the process has to end as Fortran meant it to. */
#define FAIL(...)                           \
  do {                                      \
    call *failing = escapable_call();       \
    if (failing) {                          \
      record_failure(failing, __VA_ARGS__); \
      escape(failing);                      \
    }                                       \
  } while (0)

void fbind_refuse(const char *message) {
  record_failure(this_thread.call, FBIND_CAUSE_REFUSED, NULL, "%s", message);
  escape(this_thread.call);
}

void fbind_throw_abort(const char *message, size_t length) {
  FAIL(FBIND_CAUSE_ABORT, NULL, "%.*s", trimmed(message, length), message);
  fprintf(stderr, "%.*s\n", trimmed(message, length), message);
  next.abort();
}

FALLBACK(fbind_abort_, fbind_throw_abort, (const char *message, size_t length), (message, length))
FALLBACK(f90wrap_abort_, fbind_throw_abort, (const char *message, size_t length), (message, length))

static int stop_cause(int cause, bool quiet) { return quiet ? cause | FBIND_CAUSE_QUIETLY : cause; }

HOOK(void, on_stop_string, "_gfortran_stop_string", (const char *text, size_t length, bool quiet)) {
  FAIL(stop_cause(FBIND_CAUSE_STOP, quiet), NULL, "STOP%s%.*s", text ? " " : "", trimmed(text, length), text ? text : "");
  next.stop_string(text, length, quiet);
}

HOOK(void, on_error_stop_string, "_gfortran_error_stop_string", (const char *text, size_t length, bool quiet)) {
  FAIL(stop_cause(FBIND_CAUSE_ERROR_STOP, quiet), NULL, "ERROR STOP%s%.*s", text ? " " : "", trimmed(text, length),
       text ? text : "");
  next.error_stop_string(text, length, quiet);
}

HOOK(void, on_stop_numeric, "_gfortran_stop_numeric", (int code, bool quiet)) {
  FAIL(stop_cause(FBIND_CAUSE_STOP, quiet), &(double){code}, "STOP %d", code);
  next.stop_numeric(code, quiet);
}

HOOK(void, on_error_stop_numeric, "_gfortran_error_stop_numeric", (int code, bool quiet)) {
  FAIL(stop_cause(FBIND_CAUSE_ERROR_STOP, quiet), &(double){code}, "ERROR STOP %d", code);
  next.error_stop_numeric(code, quiet);
}

static void fail_by_exit(int code) { FAIL(FBIND_CAUSE_STOP, &(double){code}, "exit(%d)", code); }

HOOK(void, on_exit_i4, "_gfortran_exit_i4", (const int32_t *code)) {
  fail_by_exit(code ? *code : 0);
  next.exit_i4(code);
}

HOOK(void, on_exit_i8, "_gfortran_exit_i8", (const int64_t *code)) {
  fail_by_exit(code ? (int)*code : 0);
  next.exit_i8(code);
}

HOOK(void, on_abort_intrinsic, "_gfortran_abort", (void)) {
  FAIL(FBIND_CAUSE_ABORT, NULL, "call abort");
  next.abort_intrinsic();
}

/* libgfortran reports its own errors, such as a bad shape in matmul, by inner calls that end in exit or abort. */
static void fail_inside_library(const void *caller) {
  path owner;
  find_owner(caller, &owner);
  if (strstr(owner.text, "libgfortran"))
    FAIL(FBIND_CAUSE_RUNTIME, NULL, "an intrinsic procedure failed, as for arrays that do not conform or too little memory");
}

HOOK(void, on_exit_process, "exit", (int code)) {
  fail_inside_library(__builtin_return_address(0));
  fail_by_exit(code);
  next.exit(code);
}

HOOK(void, on_abort_process, "abort", (void)) {
  fail_inside_library(__builtin_return_address(0));
  FAIL(FBIND_CAUSE_ABORT, NULL, "abort()");
  next.abort();
}

#define FORMATTED(text, format)               \
  char text[768];                             \
  va_list values;                             \
  va_start(values, format);                   \
  vsnprintf(text, sizeof text, format, values); \
  va_end(values)

HOOK(void, on_runtime_error, "_gfortran_runtime_error", (const char *format, ...)) {
  FORMATTED(text, format);
  FAIL(FBIND_CAUSE_RUNTIME, NULL, "%s", text);
  next.runtime_error("%s", text);
}

HOOK(void, on_runtime_error_at, "_gfortran_runtime_error_at", (const char *where, const char *format, ...)) {
  FORMATTED(text, format);
  FAIL(FBIND_CAUSE_RUNTIME, NULL, "%s: %s", where, text);
  next.runtime_error_at(where, "%s", text);
}

HOOK(void, on_os_error, "_gfortran_os_error", (const char *text)) {
  FAIL(FBIND_CAUSE_RUNTIME, NULL, "%s", text);
  next.os_error(text);
}

HOOK(void, on_os_error_at, "_gfortran_os_error_at", (const char *where, const char *format, ...)) {
  FORMATTED(text, format);
  FAIL(FBIND_CAUSE_RUNTIME, NULL, "%s: %s", where, text);
  next.os_error_at(where, "%s", text);
}

void fbind_on_xerbla(const char *routine, const int *position, size_t length) {
  /* Libraries written in C pass the length as an int. */
  int shown = trimmed(routine, strnlen(routine, (unsigned)length < 32 ? (unsigned)length : 32));
  FAIL(FBIND_CAUSE_XERBLA, NULL, "%.*s rejected its argument number %d", shown, routine, *position);
  if (next.xerbla) next.xerbla(routine, position, length);
  else fprintf(stderr, "%.*s rejected its argument number %d\n", shown, routine, *position);
}

FALLBACK(xerbla_, fbind_on_xerbla, (const char *routine, const int *position, size_t length), (routine, position, length))
