/* Gives each I/O statement that has none an `iostat` and an `iomsg`, and fails the call where they report an error. */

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
  use_own_io_options(thread, true);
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
  if (thread->statement_count == 0 || thread->statements[thread->statement_count - 1].parameters != parameters) return;
  const statement *ended = &thread->statements[--thread->statement_count];
  flush_standard_stream(thread, ended);
  if (thread->statement_count == 0) use_own_io_options(thread, false);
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
  if (thread->statement_count == 0) use_own_io_options(thread, false);
}

static void run_statement(void (*run)(io_parameters *), io_parameters *parameters) {
  begin_statement(parameters, NULL);
  run(parameters);
  end_statement(parameters);
}

/* Empty if it is too long to be a file's name. */
static void set_name(path *name, padded given) {
  size_t length = unpadded_length(given) < sizeof name->text ? unpadded_length(given) : 0;
  if (length) memcpy(name->text, given.text, length);
  name->text[length] = '\0';
}

static void name_after_unit(path *name, int32_t unit) { snprintf(name->text, sizeof name->text, "fort.%d", unit); }

HOOK(void, on_st_open, "_gfortran_st_open", (io_parameters *parameters)) {
  open_parameters *open = (open_parameters *)parameters;
  if (changes_modes(open)) return run_statement(next.st_open, parameters);
  path name, file;
  set_name(&name, open_string(open, OPEN_FILE));
  if (!open_string(open, OPEN_FILE).text && !open_says(open, OPEN_STATUS, "scratch")) name_after_unit(&name, parameters->unit);
  bool is_replaced = assets_apply() && may_read_old_file(open) && find_asset(name.text, &file);
  bool is_asset = is_replaced || (resolve_path(name.text, &file) && asset_folder && is_below(asset_folder, file.text));
  close_abandoned(open, file.text);
  open_parameters as_written = *open;
  if (is_asset) open_only_to_read(open, file.text);
  run_statement(next.st_open, parameters);
  if (parameters->flags & OUTCOME) return;
  note_connection(&as_written, is_asset ? file.text : name.text, is_asset, is_replaced ? reopening_of(&as_written, name.text) : NULL);
}

HOOK(void, on_st_close, "_gfortran_st_close", (io_parameters *parameters)) {
  connection *ended = swap_connection(parameters->unit, NULL);
  if (ended && ended->is_asset) parameters->flags &= ~CLOSE_HAS_STATUS;
  free_connection(ended);
  run_statement(next.st_close, parameters);
}

HOOK(void, on_st_inquire, "_gfortran_st_inquire", (io_parameters *parameters)) {
  path name, asset;
  if (parameters->flags & INQUIRES_BY_FILE && assets_apply()) {
    padded *file = &((inquire_parameters *)parameters)->file;
    set_name(&name, *file);
    if (find_asset(name.text, &asset)) *file = (padded){asset.text, strlen(asset.text)};
  }
  run_statement(next.st_inquire, parameters);
}

/* To read a unit that is not open opens the file `fort.N`. */
COLD static void open_asset_of_unit(const io_parameters *reading) {
  if (reading->unit < 0 || is_standard(reading->unit) || !assets_apply() || is_connected(reading->unit)) return;
  path name, asset;
  name_after_unit(&name, reading->unit);
  if (!find_asset(name.text, &asset)) return;
  open_parameters open = {.common = {.unit = reading->unit, .filename = reading->filename, .line = reading->line}};
  set_open_string(&open, OPEN_FORM, reading->flags & IS_FORMATTED ? "formatted" : "unformatted");
  on_st_open(&open.common);
}

HOOK(void, on_st_read, "_gfortran_st_read", (io_parameters *parameters)) {
  if (asset_folder) open_asset_of_unit(parameters);
  begin_statement(parameters, next.st_read_done);
  next.st_read(parameters);
}

HOOK(void, on_st_write, "_gfortran_st_write", (io_parameters *parameters)) {
  if (asset_folder) move_to_copy(parameters->unit);
  begin_statement(parameters, next.st_write_done);
  next.st_write(parameters);
}

HOOK(void, on_st_endfile, "_gfortran_st_endfile", (io_parameters *parameters)) {
  if (asset_folder) move_to_copy(parameters->unit);
  run_statement(next.st_endfile, parameters);
}

#define WHOLE_STATEMENT(name) \
  HOOK(void, on_##name, "_gfortran_" #name, (io_parameters *parameters)) { run_statement(next.name, parameters); }

#define END_OF_TRANSFER(name)                                              \
  HOOK(void, on_##name, "_gfortran_" #name, (io_parameters *parameters)) { \
    next.name(parameters);                                                 \
    end_statement(parameters);                                             \
  }

WHOLE_STATEMENT(st_rewind)
WHOLE_STATEMENT(st_backspace)
WHOLE_STATEMENT(st_flush)
WHOLE_STATEMENT(st_wait_async)
END_OF_TRANSFER(st_read_done)
END_OF_TRANSFER(st_write_done)
