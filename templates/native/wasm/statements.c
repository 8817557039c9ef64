/*
 * Gives each transfer and each `open` an `iostat`, and fails the call once the statement has ended with an error that
 * it does not handle itself. So a failure never leaves a unit in the middle of a statement.
 */

enum { MAX_STATEMENTS = 64, NO_UNIT = -1, END_OF_FILE = -1, END_OF_RECORD = -2 };

typedef struct {
  cookie cookie;
  const call *call;
  const char *file;
  int line, unit;
  bool has_iostat, has_err, has_end, has_eor, is_open;
  /* The file that an `open` names. */
  const char *name;
  size_t name_length;
} statement;

static statement statements[MAX_STATEMENTS];
static int statement_count;

void _FortranAioGetIoMsg(cookie, char *message, size_t length);

static statement *statement_of(cookie cookie) {
  return statement_count > 0 && statements[statement_count - 1].cookie == cookie ? &statements[statement_count - 1] : NULL;
}

static void refuse_reentry(int unit, const char *file, int line) {
  for (int i = 0; unit != NO_UNIT && i < statement_count; i++)
    if (statements[i].unit == unit && statements[i].call != this_thread.call)
      fail_at(FBIND_CAUSE_IO, file, line, "the unit is in use by the statement that called back");
}

static cookie begin_statement(cookie begun, int unit, const char *file, int line) {
  /* The new statement has taken the place of the one that it is nested in. */
  for (int i = 0; i < statement_count; i++)
    if (statements[i].cookie == begun) fail_at(FBIND_CAUSE_IO, file, line, "Recursive I/O not allowed");
  if (statement_count == MAX_STATEMENTS) return begun;
  statements[statement_count++] = (statement){.cookie = begun, .call = this_thread.call, .file = file, .line = line, .unit = unit};
  __real__FortranAioEnableHandlers(begun, true, false, false, false, true);
  return begun;
}

#define UNWRAPPED(...) __VA_ARGS__

/* Each function that begins a statement takes the place in the source last. */
#define BEGIN(kind, unit, parameters, arguments)                                                   \
  cookie __real__FortranAioBegin##kind(UNWRAPPED parameters, const char *, int);                   \
  cookie __wrap__FortranAioBegin##kind(UNWRAPPED parameters, const char *file, int line) {         \
    refuse_reentry(unit, file, line);                                                              \
    return begin_statement(__real__FortranAioBegin##kind(UNWRAPPED arguments, file, line), unit, file, line); \
  }

#define TRANSFERS(kind, unit, parameters, arguments) \
  BEGIN(kind##Input, unit, parameters, arguments)    \
  BEGIN(kind##Output, unit, parameters, arguments)

#define FORMAT const char *format, size_t format_length, void *format_array
#define SCRATCH void *scratch, size_t scratch_bytes

TRANSFERS(ExternalList, unit, (int unit), (unit))
TRANSFERS(Unformatted, unit, (int unit), (unit))
TRANSFERS(ExternalFormatted, unit, (FORMAT, int unit), (format, format_length, format_array, unit))
TRANSFERS(InternalList, NO_UNIT, (char *text, size_t length, SCRATCH), (text, length, scratch, scratch_bytes))
TRANSFERS(InternalArrayList, NO_UNIT, (void *lines, SCRATCH), (lines, scratch, scratch_bytes))
TRANSFERS(InternalFormatted, NO_UNIT, (char *text, size_t length, FORMAT, SCRATCH),
          (text, length, format, format_length, format_array, scratch, scratch_bytes))
TRANSFERS(InternalArrayFormatted, NO_UNIT, (void *lines, FORMAT, SCRATCH),
          (lines, format, format_length, format_array, scratch, scratch_bytes))

static cookie begin_open(cookie begun, int unit, const char *file, int line) {
  statement *open = statement_of(begin_statement(begun, unit, file, line));
  if (open) open->is_open = true;
  return begun;
}

cookie __real__FortranAioBeginOpenUnit(int unit, const char *file, int line);
cookie __wrap__FortranAioBeginOpenUnit(int unit, const char *file, int line) {
  close_abandoned_unit(unit);
  return begin_open(__real__FortranAioBeginOpenUnit(unit, file, line), unit, file, line);
}

cookie __real__FortranAioBeginOpenNewUnit(const char *file, int line);
cookie __wrap__FortranAioBeginOpenNewUnit(const char *file, int line) {
  return begin_open(__real__FortranAioBeginOpenNewUnit(file, line), NO_UNIT, file, line);
}

bool __real__FortranAioSetFile(cookie, const char *name, size_t length);
bool __wrap__FortranAioSetFile(cookie cookie, const char *name, size_t length) {
  statement *open = statement_of(cookie);
  if (open) {
    /* The name may be a temporary that is freed ahead of the statement's end. */
    open->name_length = (size_t)trimmed(name, length);
    open->name = memcpy(call_memory(open->name_length, NULL, NULL), name, open->name_length);
    close_abandoned_file(name, open->name_length, open->unit);
  }
  return __real__FortranAioSetFile(cookie, name, length);
}

bool __real__FortranAioGetNewUnit(cookie, void *unit, int kind);
bool __wrap__FortranAioGetNewUnit(cookie cookie, void *unit, int kind) {
  bool is_given = __real__FortranAioGetNewUnit(cookie, unit, kind);
  statement *open = statement_of(cookie);
  if (open && is_given) open->unit = kind == 1 ? *(int8_t *)unit : kind == 2 ? *(int16_t *)unit : *(int32_t *)unit;
  return is_given;
}

void __wrap__FortranAioEnableHandlers(cookie cookie, bool iostat, bool err, bool end, bool eor, bool iomsg) {
  statement *own = statement_of(cookie);
  if (own) own->has_iostat = iostat, own->has_err = err, own->has_end = end, own->has_eor = eor;
  __real__FortranAioEnableHandlers(cookie, iostat, err, end, eor, iomsg);
}

int __wrap__FortranAioEndIoStatement(cookie cookie) {
  if (!statement_of(cookie)) return __real__FortranAioEndIoStatement(cookie);
  char message[257];
  message[0] = '\0';
  _FortranAioGetIoMsg(cookie, message, sizeof message - 1);
  statement ended = statements[--statement_count];
  int status = __real__FortranAioEndIoStatement(cookie);
  if (status == 0 && ended.is_open && ended.name) note_connection(ended.unit, ended.name, ended.name_length);
  bool has_label = status == END_OF_FILE ? ended.has_end : status == END_OF_RECORD ? ended.has_eor : ended.has_err;
  if (status == 0 || ended.has_iostat || has_label) return status;
  char text[768];
  if (message[0]) message[trimmed(message, sizeof message - 1)] = '\0';
  else snprintf(message, sizeof message, "I/O error %d", status);
  if (ended.name) snprintf(text, sizeof text, "Cannot open file '%.*s': %s", (int)ended.name_length, ended.name, message);
  fail_at(FBIND_CAUSE_IO, ended.file, ended.line, ended.name ? text : message);
}

/* Ends the statements that a failed call has left. A write ends its record, so that the next output starts a line. */
static void abandon_statements(const call *call) {
  while (statement_count > 0 && statements[statement_count - 1].call == call)
    __real__FortranAioEndIoStatement(statements[--statement_count].cookie);
}

/* `ExternalFileUnit::FlushAll`, which takes an `IoErrorHandler`. One of zeros handles nothing. */
void flush_all_units(void *handler) __asm__("_ZN7Fortran7runtime2io16ExternalFileUnit8FlushAllERNS1_14IoErrorHandlerE");

EXPORT("flushUnits") void flush_units(void) {
  flush_all_units((uint64_t[8]){0});
  fflush(NULL);
}
