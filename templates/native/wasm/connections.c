/*
 * Notes which file each `open` connects. A call that fails never reaches its `close`, and to open a connected file again
 * does not rewind it. So the next `open` of that unit or file closes it first.
 */

/* LLVM's runtime knows an I/O statement by this, from its beginning to its end. */
typedef struct io_state *cookie;

cookie __real__FortranAioBeginClose(int unit, const char *file, int line);
void __real__FortranAioEnableHandlers(cookie, bool iostat, bool err, bool end, bool eor, bool iomsg);
int __real__FortranAioEndIoStatement(cookie);

typedef struct connection {
  struct connection *next;
  int unit;
  /* The call that opened it, while that lasts. */
  const call *opener;
  bool abandoned;
  char file[];
} connection;

static connection *connections;

static void forget_connection(int unit) {
  connection **link = &connections, *found;
  while ((found = *link) && found->unit != unit) link = &found->next;
  if (!found) return;
  *link = found->next;
  next.free(found);
}

static void settle_connections(temporary *entry, bool failed) {
  for (connection *each = connections; each; each = each->next) {
    if (each->opener != entry->about) continue;
    each->opener = NULL;
    each->abandoned = failed;
  }
}

static void note_connection(int unit, const char *file, size_t length) {
  call *call = this_thread.call;
  forget_connection(unit);
  connection *made = next.calloc(1, sizeof *made + length + 1);
  if (!made) return;
  *made = (connection){connections, unit, call, false};
  if (length) memcpy(made->file, file, length);
  connections = made;
  if (!call->temporaries || call->temporaries->release != settle_connections) call_memory(0, settle_connections, call);
}

static void close_unit(int unit) {
  forget_connection(unit);
  cookie closing = __real__FortranAioBeginClose(unit, NULL, 0);
  __real__FortranAioEnableHandlers(closing, true, false, false, false, false);
  __real__FortranAioEndIoStatement(closing);
}

/* A number from `newunit` cannot be opened again once it is closed. */
static void close_abandoned_unit(int unit) {
  for (const connection *each = connections; each; each = each->next)
    if (each->abandoned && each->unit == unit && unit >= 0) return close_unit(unit);
}

static void close_abandoned_file(const char *file, size_t length, int unless_unit) {
  for (const connection *each = connections; each; each = each->next)
    if (each->abandoned && each->unit != unless_unit && strlen(each->file) == length && memcmp(each->file, file, length) == 0)
      return close_unit(each->unit);
}

cookie __wrap__FortranAioBeginClose(int unit, const char *file, int line) {
  forget_connection(unit);
  return __real__FortranAioBeginClose(unit, file, line);
}
