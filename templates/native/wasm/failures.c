/* Turns what would end the program into an exception of JavaScript's, which passes through Fortran's frames. */

IMPORT("fail") _Noreturn void throw_failure(int cause, const char *message, bool has_number, double number);

static struct {
  int cause;
  bool has_number;
  double number;
  char message[1024];
} failure;

COLD static void record_failure(call *call, int cause, const double *number, const char *format, ...) {
  failure.cause = cause;
  failure.has_number = number != NULL;
  failure.number = number ? *number : 0;
  va_list values;
  va_start(values, format);
  vsnprintf(failure.message, sizeof failure.message, format, values);
  va_end(values);
  if (call) call->failure = failure.message;
}

_Noreturn static void escape(call *call) {
  (void)call;
  throw_failure(failure.cause, failure.message, failure.has_number, failure.number);
}

#define FAIL(...) (record_failure(this_thread.call, __VA_ARGS__), escape(this_thread.call))

_Noreturn static void fail_at(int cause, const char *file, int line, const char *text) {
  /* LLVM's runtime may name a file of its own. */
  const char *extension = file ? strrchr(file, '.') : NULL;
  if (!extension || line <= 0 || !strcmp(extension, ".cpp") || !strcmp(extension, ".h")) FAIL(cause, NULL, "%s", text);
  FAIL(cause, NULL, "At line %d of file %s: %s", line, file, text);
}

void fbind_refuse(const char *message) { FAIL(FBIND_CAUSE_REFUSED, NULL, "%s", message); }

void fbind_throw_abort(const char *message, size_t length) {
  FAIL(FBIND_CAUSE_ABORT, NULL, "%.*s", trimmed(message, length), message);
}

__attribute__((weak)) void fbind_abort_(const char *message, size_t length) { fbind_throw_abort(message, length); }

__attribute__((weak)) void f90wrap_abort_(const char *message, size_t length) { fbind_throw_abort(message, length); }

__attribute__((weak)) void xerbla_(const char *routine, const int *position, size_t length) {
  int shown = trimmed(routine, strnlen(routine, length < 32 ? length : 32));
  FAIL(FBIND_CAUSE_XERBLA, NULL, "%.*s rejected its argument number %d", shown, routine, *position);
}

static int stop_cause(bool is_error, bool quiet) {
  return (is_error ? FBIND_CAUSE_ERROR_STOP : FBIND_CAUSE_STOP) | (quiet ? FBIND_CAUSE_QUIETLY : 0);
}

/* Flang makes `stop` and `stop 0` the same call, and likewise `error stop` and `error stop 1`. */
_Noreturn void _FortranAStopStatement(int code, bool is_error, bool quiet) {
  const char *words = is_error ? "ERROR STOP" : "STOP";
  if (code == 0) FAIL(stop_cause(is_error, quiet), NULL, "%s", words);
  FAIL(stop_cause(is_error, quiet), &(double){code}, "%s %d", words, code);
}

_Noreturn void _FortranAStopStatementText(const char *text, size_t length, bool is_error, bool quiet) {
  FAIL(stop_cause(is_error, quiet), NULL, "%s %.*s", is_error ? "ERROR STOP" : "STOP", trimmed(text, length), text);
}

void _FortranAFailImageStatement(void) { FAIL(FBIND_CAUSE_ABORT, NULL, "fail image"); }

/* Nobody is there to say that the program should go on. */
void _FortranAPauseStatement(void) { FAIL(FBIND_CAUSE_STOP, NULL, "PAUSE"); }

void _FortranAPauseStatementInt(int code) { FAIL(FBIND_CAUSE_STOP, NULL, "PAUSE %d", code); }

void _FortranAPauseStatementText(const char *text, size_t length) {
  FAIL(FBIND_CAUSE_STOP, NULL, "PAUSE %.*s", trimmed(text, length), text);
}

void __wrap_exit(int code) { FAIL(FBIND_CAUSE_STOP, &(double){code}, "exit(%d)", code); }

void _FortranAExit(int code) { exit(code); }

void abort(void) { FAIL(FBIND_CAUSE_ABORT, NULL, "abort()"); }

void _FortranAAbort(void) { FAIL(FBIND_CAUSE_ABORT, NULL, "call abort"); }

void _FortranAReportFatalUserError(const char *message, const char *file, int line) {
  fail_at(FBIND_CAUSE_RUNTIME, file, line, message);
}

/* For the statements that statements.c leaves alone. */
void fbind_io_failed(int code, const char *file, int line, const char *format, va_list values) {
  char text[768];
  if (format) vsnprintf(text, sizeof text, format, values);
  fail_at(FBIND_CAUSE_IO, file, line, format ? text : strerror(code));
}

static void on_crash(const char *file, int line, const char *format, va_list *values) {
  char text[768];
  vsnprintf(text, sizeof text, format, *values);
  fail_at(FBIND_CAUSE_RUNTIME, file, line, text);
}

void register_crash_handler(void (*)(const char *, int, const char *, va_list *)) __asm__(
    "_ZN7Fortran7runtime10Terminator20RegisterCrashHandlerEPFvPKciS3_RPvE");

/* The stack comes first in memory, so what is left of it is its present address. */
void fbind_check_stack(uint64_t bytes) {
  if (bytes >= (uintptr_t)__builtin_frame_address(0))
    FAIL(FBIND_CAUSE_RUNTIME, NULL, "the stack overflowed: it has no room for an automatic array of %llu bytes", bytes);
}
