/*
 * The package's data files. One stands in for a relative file that is not in the current folder, and is only ever
 * opened to be read. Fortran seldom says that it will only read, so the first write moves the unit to a copy.
 */

/* Resolved. Null in a package that has none. */
static char *_Atomic asset_folder;

static void set_asset_folder(const char *folder) {
  path resolved;
  if (!resolve_path(folder, &resolved) || (asset_folder && strcmp(asset_folder, resolved.text) == 0)) return;
  asset_folder = strcpy(allocate(strlen(resolved.text) + 1), resolved.text);
}

/* Both are resolved. */
static bool is_below(const char *folder, const char *file) {
  size_t length = strlen(folder);
  return strncmp(folder, file, length) == 0 && file[length] == '/';
}

static bool assets_apply(void) { return asset_folder && is_own_work(); }

static bool find_asset(const char *name, path *asset) {
  path joined;
  if (!*name || !is_relative(name) || resolve_path(name, &joined)) return false;
  if (snprintf(joined.text, sizeof joined.text, "%s/%s", asset_folder, name) >= (int)sizeof joined.text) return false;
  return resolve_path(joined.text, asset) && is_below(asset_folder, asset->text);
}

static bool may_read_old_file(const open_parameters *open) {
  bool finds_file = open_says(open, OPEN_STATUS, "") || open_says(open, OPEN_STATUS, "old") || open_says(open, OPEN_STATUS, "unknown");
  return finds_file && !open_says(open, OPEN_ACTION, "write") && !open_says(open, OPEN_POSITION, "append") && !open_says(open, OPEN_ACCESS, "append");
}

/* The same statement, with strings of its own. Null if it allows no writing. */
static open_parameters *reopening_of(const open_parameters *open, const char *name) {
  if (open_says(open, OPEN_ACTION, "read") || (open->common.flags & HAS_READONLY && open->readonly)) return NULL;
  size_t bytes = sizeof *open + strlen(name) + 1;
  for (int which = OPEN_STATUS; which < OPEN_STRINGS; which++) bytes += open_string(open, which).length + 1;
  open_parameters *kept = allocate(bytes);
  kept->common.flags = open->common.flags & HAS_RECORD_LENGTH;
  kept->record_length = open->record_length;
  char *free_room = (char *)(kept + 1);
  for (int which = OPEN_FILE; which < OPEN_STRINGS; which++) {
    padded given = which == OPEN_FILE ? (padded){name, strlen(name)} : open_string(open, which);
    if (!given.text) continue;
    set_open_string(kept, which, memcpy(free_room, given.text, given.length));
    free_room += given.length + 1;
  }
  return kept;
}

static void open_only_to_read(open_parameters *open, const char *asset) {
  set_open_string(open, OPEN_FILE, asset);
  set_open_string(open, OPEN_STATUS, "old");
  set_open_string(open, OPEN_ACTION, "read");
}

/* In fbind_support.f90. False if the unit is not for stream access. */
bool fbind_move_stream(int32_t unit, int64_t offset);

/* Where no copy can be made the unit stays as it is, and the write fails. */
COLD static void move_to_copy(int32_t unit) {
  pthread_mutex_lock(&process->lock);
  connection *found = *connection_link(unit);
  open_parameters *reopening = found ? found->reopening : NULL;
  path asset;
  if (reopening) {
    strcpy(asset.text, found->file);
    found->reopening = NULL;
  }
  pthread_mutex_unlock(&process->lock);
  if (!reopening) return;
  const char *name = open_string(reopening, OPEN_FILE).text;
  if (copy_file(asset.text, name)) {
    int64_t offset = next.ftell(&unit);
    int32_t status = 0;
    reopening->common = (io_parameters){.flags = reopening->common.flags | HAS_IOSTAT, .unit = unit, .iostat = &status};
    use_own_io_options(&this_thread, true);
    next.st_open(&reopening->common);
    if (status == 0) note_connection(reopening, name, false, NULL);
    if (status == 0 && offset > 0 && !fbind_move_stream(unit, offset)) next.fseek(&unit, &offset, &(int){SEEK_SET}, &status);
  }
  next.free(reopening);
}
