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
static bool was_taken_away(const call *innermost, const char *lent) {
  for (const call *around = innermost; around; around = around->outer)
    for (int i = 0; i < around->routine->arrays; i++) {
      const fbind_array *own = FBIND_ARRAY(&around->frame[around->routine->places[i]]);
      if ((uintptr_t)lent - (uintptr_t)own->address.pointer < (size_t)own->bytes && !arrays_are_intact(around)) return true;
    }
  return false;
}

/* A copy that runtime/callbacks/deposit-loans.ts has left in the frame's list. */
typedef struct {
  double original, copy, snapshot;
  int32_t record, count, item, unused;
} deposit;

FBIND_FIELD_AT(deposit, copy, FBIND_DEPOSIT_COPY);
FBIND_FIELD_AT(deposit, snapshot, FBIND_DEPOSIT_SNAPSHOT);
FBIND_FIELD_AT(deposit, record, FBIND_DEPOSIT_WHOLES);
_Static_assert(sizeof(deposit) == FBIND_DEPOSIT_SLOTS * sizeof(fbind_slot), "a deposit is not FBIND_DEPOSIT_SLOTS long");

INLINE_ALWAYS char *pointer_of(double address) { return (char *)(intptr_t)address; }

/*
 * Empties the list, and gives how many it had. Their entries stay until JavaScript next runs. The arrays of the calls
 * within `unchecked` are known to be intact.
 */
INLINE_ALWAYS int put_deposits_back(const host *host, const call *unchecked) {
  fbind_slot *list = &host->frame[FBIND_DEPOSITS];
  int count = (int)list->int64;
  list->int64 = 0;
  for (int i = 1; i <= count; i++) {
    const deposit *each = (const deposit *)pointer_of(-list[i].number);
    char *original = pointer_of(each->original), *copy = pointer_of(each->copy), *snapshot = pointer_of(each->snapshot);
    if (!snapshot || was_taken_away(unchecked, original)) continue;
    size_t items = (size_t)each->count, item = (size_t)each->item;
    if (moves_lines(item)) put_changed_lines(original, copy, snapshot, items, item);
    else put_changed_run(original, each->item, copy, snapshot, items, item);
  }
  return count;
}

/* Whether an array is there, in one piece, and as large as a deposit. */
INLINE_ALWAYS bool fits_deposit(const fbind_array *array, const deposit *left) {
  if (array->address.int64 == 0 || (int)array->item != left->item) return false;
  int64_t bytes = left->item;
  for (int axis = 0, rank = (int)array->rank; axis < rank; bytes *= (int64_t)array->dim[axis++].extent)
    if ((int64_t)array->dim[axis].stride != bytes) return false;
  return bytes == (int64_t)left->count * left->item;
}

INLINE_ALWAYS void fill_deposits(const host *host) {
  fbind_slot *frame = host->frame;
  for (int i = 1; i <= host->deposits; i++) {
    double mark = frame[FBIND_DEPOSITS + i].number;
    deposit *each = (deposit *)pointer_of(-mark);
    fbind_array *array = FBIND_ARRAY(&frame[each->record]);
    if (!fits_deposit(array, each)) continue;
    size_t bytes = (size_t)each->count * (size_t)each->item;
    const char *original = pointer_of(array->address.number);
    array->bytes = mark;
    each->original = array->address.number;
    char *copy = pointer_of(each->copy), *snapshot = pointer_of(each->snapshot);
    if (!snapshot) memmove(copy, original, bytes);
    else if (moves_lines((size_t)each->item)) copy_lines_twice(copy, snapshot, original, bytes);
    else memcpy(snapshot, original, bytes), memmove(copy, original, bytes);
  }
}

/* These two take no arguments, which are slow to read: the scratch record has the array, its copy and its snapshot. */

static napi_value fill_copy(napi_env env, napi_callback_info info) {
  (void)info;
  const host *host = host_of(env);
  fbind_slot *record = &host->frame[FBIND_SCRATCH];
  const fbind_array *array = FBIND_ARRAY(record);
  char *copy = FBIND_ADDRESS(&record[FBIND_LOAN_COPY]), *snapshot = FBIND_ADDRESS(&record[FBIND_LOAN_SNAPSHOT]);
  if (array->bytes && was_taken_away(host->innermost, FBIND_ADDRESS(record))) return NULL;
  char *end = copy_strided(array, (int)array->rank - 1, FBIND_ADDRESS(record), copy, false);
  if (snapshot) memcpy(snapshot, copy, (size_t)(end - copy));
  return NULL;
}

static napi_value put_changes(napi_env env, napi_callback_info info) {
  (void)info;
  const host *host = host_of(env);
  fbind_slot *record = &host->frame[FBIND_SCRATCH];
  if (was_taken_away(host->innermost, FBIND_ADDRESS(record))) return NULL;
  put_changed_axes(FBIND_ARRAY(record), (int)FBIND_ARRAY(record)->rank - 1, FBIND_ADDRESS(record),
                   FBIND_ADDRESS(&record[FBIND_LOAN_COPY]), FBIND_ADDRESS(&record[FBIND_LOAN_SNAPSHOT]));
  return NULL;
}
