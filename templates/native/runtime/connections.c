/*
 * Notes which file each `open` connects. A call that fails never reaches its `close`, and to open a connected file again
 * does not rewind it. So the next `open` of that unit or file closes it first.
 */

struct connection {
  connection *next;
  int32_t unit;
  /* The call that opened it, while that lasts. */
  const call *opener;
  bool abandoned, is_named, is_asset;
  /* For an asset, the `open` that connects a copy of it instead; null if the unit is only to be read. */
  open_parameters *reopening;
  /* Resolved; empty for a scratch file. */
  char file[];
};

static void free_connection(connection *ended) {
  if (!ended) return;
  next.free(ended->reopening);
  next.free(ended);
}

/* Needs `process->lock`. */
static connection **connection_link(int32_t unit) {
  connection **link = &process->connections;
  while (*link && (*link)->unit != unit) link = &(*link)->next;
  return link;
}

/* Takes a unit's connection off the list, and puts `made` there if there is one. */
static connection *swap_connection(int32_t unit, connection *made) {
  pthread_mutex_lock(&process->lock);
  connection **link = connection_link(unit), *old = *link;
  if (old) *link = old->next;
  if (made) {
    made->next = process->connections;
    process->connections = made;
  }
  pthread_mutex_unlock(&process->lock);
  return old;
}

static bool is_connected(int32_t unit) {
  pthread_mutex_lock(&process->lock);
  bool connected = *connection_link(unit);
  pthread_mutex_unlock(&process->lock);
  return connected;
}

static void settle_connections(temporary *entry, bool failed) {
  pthread_mutex_lock(&process->lock);
  for (connection *each = process->connections; each; each = each->next) {
    if (each->opener != entry->about) continue;
    each->opener = NULL;
    each->abandoned = failed;
  }
  pthread_mutex_unlock(&process->lock);
}

static void note_connection(const open_parameters *open, const char *name, bool is_asset, open_parameters *reopening) {
  path file;
  resolve_path(name, &file);
  call *call = this_thread.call;
  connection *made = allocate(sizeof *made + strlen(file.text) + 1);
  made->unit = open->common.flags & HAS_NEWUNIT ? *open->newunit : open->common.unit;
  made->opener = call;
  made->is_named = open->common.flags & HAS_STRING(OPEN_FILE);
  made->is_asset = is_asset;
  made->reopening = reopening;
  strcpy(made->file, file.text);
  if (call) {
    const temporary *entry = call->temporaries;
    while (entry && entry->release != settle_connections) entry = entry->next;
    if (!entry) call_memory(0, settle_connections, call);
  }
  free_connection(swap_connection(made->unit, made));
}

/* An `open` of a connected unit that names no file only changes its modes. */
static bool changes_modes(const open_parameters *open) {
  if (open->common.flags & (HAS_NEWUNIT | HAS_STRING(OPEN_FILE)) || open_says(open, OPEN_STATUS, "scratch")) return false;
  int32_t unit = open->common.unit;
  pthread_mutex_lock(&process->lock);
  const connection *present = *connection_link(unit);
  bool changes = present ? present->is_named || !present->abandoned : is_standard(unit);
  pthread_mutex_unlock(&process->lock);
  return changes;
}

static void close_abandoned(const open_parameters *open, const char *file) {
  bool has_unit = !(open->common.flags & HAS_NEWUNIT);
  for (;;) {
    pthread_mutex_lock(&process->lock);
    connection **link = &process->connections, *each;
    for (; (each = *link); link = &each->next) {
      bool is_same_unit = has_unit && each->unit == open->common.unit;
      if (each->abandoned && (is_same_unit || (*file && strcmp(each->file, file) == 0))) break;
    }
    if (each) *link = each->next;
    pthread_mutex_unlock(&process->lock);
    if (!each) return;
    int32_t status;
    open_parameters closing = {.common = {.flags = HAS_IOSTAT, .unit = each->unit, .iostat = &status}};
    /* A number from `newunit` cannot be opened again once it is closed. */
    if (has_unit && each->unit == open->common.unit && each->unit < 0) next.st_rewind(&closing.common);
    else next.st_close(&closing.common);
    free_connection(each);
  }
}
