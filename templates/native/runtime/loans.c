/*
 * The copies that callbacks work on. Arrays that are lent together may overlap, or be declared longer than they are,
 * so only the elements that differ from a snapshot go back.
 */

/* Gives how many bytes of the packed copies it went through. */
static size_t put_changed_axes(const fbind_array *array, int axis, char *to, const char *now, const char *before) {
  size_t count = (size_t)(ptrdiff_t)array->dim[axis].extent, item = (size_t)(ptrdiff_t)array->item, done = 0;
  ptrdiff_t step = (ptrdiff_t)array->dim[axis].stride;
  if (axis == 0) return put_changed_run(to, step, now, before, count, item), count * item;
  for (; count > 0; count--, to += step) done += put_changed_axes(array, axis - 1, to, now + done, before + done);
  return done;
}

/* What Fortran lent may be in a caller's own array, which the callback may have taken away. That call then fails. */
static bool was_taken_away(const host *host, const char *lent) {
  for (const call *around = host->innermost; around; around = around->outer)
    for (int i = 0; i < around->routine->arrays; i++) {
      const fbind_array *own = FBIND_ARRAY(&around->frame[around->routine->places[i]]);
      if ((uintptr_t)lent - (uintptr_t)own->address.pointer < (size_t)own->bytes && !arrays_are_intact(around)) return true;
    }
  return false;
}

/* The entries of the frame's list, which runtime/callbacks/deposits.ts describes. */
static inline const fbind_slot *first_deposit(const host *host) { return &host->frame[FBIND_DEPOSITS + 1]; }

__attribute__((noinline)) static void put_deposits_back(host *host) {
  const fbind_slot *entry = first_deposit(host);
  for (int i = 0; i < host->deposits; i++, entry += FBIND_DEPOSIT_SLOTS) {
    char *original = FBIND_ADDRESS(&entry[FBIND_DEPOSIT_ORIGINAL]), *snapshot = FBIND_ADDRESS(&entry[FBIND_DEPOSIT_SNAPSHOT]);
    if (!snapshot || was_taken_away(host, original)) continue;
    size_t item = (size_t)(int)entry[FBIND_DEPOSIT_ITEM].number, count = (size_t)(int)entry[FBIND_DEPOSIT_COUNT].number;
    put_changed_run(original, (ptrdiff_t)item, FBIND_ADDRESS(&entry[FBIND_DEPOSIT_COPY]), snapshot, count, item);
  }
}

INLINE_ALWAYS void take_deposits(host *host) {
  host->deposits = (int)host->frame[FBIND_DEPOSITS].number;
  if (host->deposits > 0) put_deposits_back(host);
}

/* 0 for an array that is not there, or not in one piece. */
static inline double packed_bytes(const fbind_array *array) {
  double bytes = array->address.number ? array->item : 0;
  for (int axis = 0; bytes > 0 && axis < array->rank; bytes *= array->dim[axis++].extent)
    if (array->dim[axis].stride != bytes) return 0;
  return bytes;
}

__attribute__((noinline)) static void fill_deposits(host *host) {
  const fbind_slot *entry = first_deposit(host);
  for (int i = 0; i < host->deposits; i++, entry += FBIND_DEPOSIT_SLOTS) {
    fbind_array *array = FBIND_ARRAY(&host->frame[(int)entry[FBIND_DEPOSIT_RECORD].number]);
    double bytes = entry[FBIND_DEPOSIT_COUNT].number * entry[FBIND_DEPOSIT_ITEM].number;
    if (packed_bytes(array) != bytes) continue;
    char *original = FBIND_ADDRESS(&array->address), *snapshot = FBIND_ADDRESS(&entry[FBIND_DEPOSIT_SNAPSHOT]);
    memmove(FBIND_ADDRESS(&entry[FBIND_DEPOSIT_COPY]), original, (size_t)(int)bytes);
    if (snapshot) memcpy(snapshot, original, (size_t)(int)bytes);
    array->bytes = -entry[FBIND_DEPOSIT_COPY].number;
  }
}

/* These two take no arguments, which are slow to read: the scratch record has the array, its copy and its snapshot. */

static napi_value fill_copy(napi_env env, napi_callback_info info) {
  (void)info;
  const host *host = host_of(env);
  fbind_slot *record = &host->frame[FBIND_SCRATCH];
  const fbind_array *array = FBIND_ARRAY(record);
  char *copy = FBIND_ADDRESS(&record[FBIND_LOAN_COPY]), *snapshot = FBIND_ADDRESS(&record[FBIND_LOAN_SNAPSHOT]);
  if (array->bytes && was_taken_away(host, FBIND_ADDRESS(record))) return NULL;
  char *end = copy_strided(array, (int)array->rank - 1, FBIND_ADDRESS(record), copy, false);
  if (snapshot) memcpy(snapshot, copy, (size_t)(end - copy));
  return NULL;
}

static napi_value put_changes(napi_env env, napi_callback_info info) {
  (void)info;
  const host *host = host_of(env);
  fbind_slot *record = &host->frame[FBIND_SCRATCH];
  if (was_taken_away(host, FBIND_ADDRESS(record))) return NULL;
  put_changed_axes(FBIND_ARRAY(record), (int)FBIND_ARRAY(record)->rank - 1, FBIND_ADDRESS(record),
                   FBIND_ADDRESS(&record[FBIND_LOAN_COPY]), FBIND_ADDRESS(&record[FBIND_LOAN_SNAPSHOT]));
  return NULL;
}
