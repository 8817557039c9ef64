/* Gives each I/O statement that has none an `iostat` and an `iomsg`, and fails the call where they report an error. */

/* The bits of `flags`, as libgfortran.h has them. */
enum { OUTCOME = 3, HAS_ERR = 1 << 2, HAS_END = 1 << 3, HAS_EOR = 1 << 4, HAS_IOSTAT = 1 << 5, HAS_IOMSG = 1 << 6 };
enum { FAILED = 1 };
enum { STANDARD_ERROR = 0, STANDARD_OUTPUT = 6, INTERNAL_UNIT = -1, WIDE_INTERNAL_UNIT = -2 };

/* gfortran applies -fconvert from a main program alone. It is set for one statement, to spare other packages. */
#ifdef FBIND_CONVERT
void _gfortran_set_convert(int);
#define SET_CONVERSION(kind) _gfortran_set_convert(kind)
#else
#define SET_CONVERSION(kind)
#endif

/* A unit is locked until its statement ends, so a callback that used the unit again would wait for ever. */
static void refuse_reentry(const thread *thread, const io_parameters *parameters) {
  if (parameters->unit == INTERNAL_UNIT || parameters->unit == WIDE_INTERNAL_UNIT) return;
  for (int i = 0; i < thread->statement_count; i++) {
    const statement *open = &thread->statements[i];
    if (open->call != thread->call && open->unit == parameters->unit)
      FAIL(FBIND_CAUSE_IO, NULL, "At line %d of file %s: unit %d is in use by the statement that called back", parameters->line,
           parameters->filename, parameters->unit);
  }
}

static void begin_statement(io_parameters *parameters, void (*finish)(io_parameters *)) {
  thread *thread = &this_thread;
  if (finish) refuse_reentry(thread, parameters);
  SET_CONVERSION(FBIND_CONVERT);
  if (thread->statement_count == MAX_STATEMENTS) return;
  statement *begun = &thread->statements[thread->statement_count++];
  begun->parameters = parameters;
  begun->finish = finish;
  begun->call = thread->call;
  begun->unit = parameters->unit;
  begun->own_flags = parameters->flags;
  if (!thread->call || parameters->flags & HAS_IOSTAT) return;
  begun->status = 0;
  parameters->iostat = &begun->status;
  if (!(parameters->flags & HAS_IOMSG)) {
    memset(begun->message, ' ', sizeof begun->message);
    parameters->iomsg = begun->message;
    parameters->iomsg_length = sizeof begun->message;
  }
  parameters->flags |= HAS_IOSTAT | HAS_IOMSG;
}

/* libgfortran buffers a stream that is a file, which would put its lines after later ones from JavaScript. */
static void flush_standard_stream(const thread *thread, const statement *ended) {
  bool standard = ended->unit == STANDARD_OUTPUT || ended->unit == STANDARD_ERROR;
  if (!standard || ended->finish != next.st_write_done) return;
  for (int i = 0; i < thread->statement_count; i++)
    if (thread->statements[i].unit == ended->unit) return;
  next.flush_i4(&ended->unit);
}

static void end_statement(io_parameters *parameters) {
  thread *thread = &this_thread;
  SET_CONVERSION(0);
  if (thread->statement_count == 0 || thread->statements[thread->statement_count - 1].parameters != parameters) return;
  const statement *ended = &thread->statements[--thread->statement_count];
  flush_standard_stream(thread, ended);
  static const int32_t label_for[] = {0, HAS_ERR, HAS_END, HAS_EOR};
  int outcome = parameters->flags & OUTCOME;
  if (!thread->call || !outcome || ended->own_flags & (HAS_IOSTAT | label_for[outcome])) return;
  record_failure(thread->call, FBIND_CAUSE_IO, NULL, "At line %d of file %s: %.*s", parameters->line, parameters->filename,
                 trimmed(parameters->iomsg, parameters->iomsg_length), parameters->iomsg);
  if (escapable_call()) escape(thread->call);
}

/* Ends the transfers that a jump is about to leave, or their units would stay locked. */
static void abandon_statements(const call *call) {
  thread *thread = call->thread;
  while (thread->statement_count > 0 && thread->statements[thread->statement_count - 1].call == call) {
    const statement *open = &thread->statements[--thread->statement_count];
    if (!open->finish) continue;
    /* A write ends its record, so that the next output starts a line; a read takes nothing more. */
    if (open->finish == next.st_read_done) open->parameters->flags = (open->parameters->flags & ~OUTCOME) | FAILED;
    open->finish(open->parameters);
    flush_standard_stream(thread, open);
  }
}

#define WHOLE_STATEMENT(name)                                          \
  HOOK(void, on_##name, "_gfortran_" #name, (io_parameters *parameters)) { \
    begin_statement(parameters, NULL);                                 \
    next.name(parameters);                                             \
    end_statement(parameters);                                         \
  }

#define TRANSFER_STATEMENT(name)                                                      \
  HOOK(void, on_##name, "_gfortran_" #name, (io_parameters *parameters)) {                \
    begin_statement(parameters, next.name##_done);                                    \
    next.name(parameters);                                                            \
  }                                                                                   \
  HOOK(void, on_##name##_done, "_gfortran_" #name "_done", (io_parameters *parameters)) { \
    next.name##_done(parameters);                                                     \
    end_statement(parameters);                                                        \
  }

WHOLE_STATEMENT(st_open)
WHOLE_STATEMENT(st_close)
WHOLE_STATEMENT(st_inquire)
WHOLE_STATEMENT(st_rewind)
WHOLE_STATEMENT(st_backspace)
WHOLE_STATEMENT(st_endfile)
WHOLE_STATEMENT(st_flush)
WHOLE_STATEMENT(st_wait_async)
TRANSFER_STATEMENT(st_read)
TRANSFER_STATEMENT(st_write)
