/* The addon's exports, which `Addon` in runtime/hosts/napi.ts describes. Only the package's own runtime calls them. */

typedef struct {
  napi_env env;
  host *host;
  napi_value values[3];
} invocation;

static invocation invocation_of(napi_env env, napi_callback_info info) {
  invocation made = {.env = env, .host = host_of(env)};
  size_t count = sizeof made.values / sizeof *made.values;
  napi_get_cb_info(env, info, &count, made.values, NULL, NULL);
  return made;
}

static double number_at(const invocation *given, int index) {
  double number = 0;
  napi_get_value_double(given->env, given->values[index], &number);
  return number;
}

static void *address_at(const invocation *given, int index) { return (void *)(uintptr_t)number_at(given, index); }

static napi_value fail_with(napi_env env, const char *message) {
  napi_value replaced;
  napi_get_and_clear_last_exception(env, &replaced);
  napi_throw_range_error(env, NULL, message);
  return NULL;
}

#define EXPORT(name)                                             \
  static napi_value name##_body(const invocation *given);        \
  static napi_value name(napi_env env, napi_callback_info info) { \
    invocation given = invocation_of(env, info);                 \
    return name##_body(&given);                                  \
  }                                                              \
  static napi_value name##_body(const invocation *given)

EXPORT(attach) {
  host *host = given->host;
  napi_get_arraybuffer_info(given->env, given->values[0], (void **)&host->frame, NULL);
  napi_create_reference(given->env, given->values[0], 1, &host->frame_reference);
  return NULL;
}

EXPORT(set_assets) {
  path folder;
  if (napi_get_value_string_utf8(given->env, given->values[0], folder.text, sizeof folder.text, NULL) == napi_ok)
    set_asset_folder(folder.text);
  return NULL;
}

EXPORT(set_arguments) {
  size_t bytes = 0;
  napi_get_value_string_utf8(given->env, given->values[0], NULL, 0, &bytes);
  char *words = allocate(++bytes);
  napi_get_value_string_utf8(given->env, given->values[0], words, bytes, NULL);
  set_command_line(words, bytes);
  return NULL;
}

EXPORT(name_of) {
  napi_value name = NULL;
  napi_create_string_utf8(given->env, fbind_this_package.routines[(int)number_at(given, 0)].name, NAPI_AUTO_LENGTH, &name);
  return name;
}

/* These three have their reference in the scratch record, since arguments are slow to read. */

static napi_value observe(napi_env env, napi_callback_info info) {
  napi_value value;
  napi_ref weak = NULL;
  napi_get_cb_info(env, info, &(size_t){1}, &value, NULL, NULL);
  napi_create_reference(env, value, 0, &weak);
  host_of(env)->frame[FBIND_SCRATCH].number = (double)(intptr_t)weak;
  return NULL;
}

static napi_value observed(napi_env env, napi_callback_info info) {
  (void)info;
  napi_value value = NULL;
  napi_get_reference_value(env, (napi_ref)FBIND_ADDRESS(&host_of(env)->frame[FBIND_SCRATCH]), &value);
  return value;
}

static napi_value unobserve(napi_env env, napi_callback_info info) {
  (void)info;
  napi_delete_reference(env, (napi_ref)FBIND_ADDRESS(&host_of(env)->frame[FBIND_SCRATCH]));
  return NULL;
}

EXPORT(listen_for) {
  napi_create_reference(given->env, given->values[1], 1, &given->host->handlers[(int)number_at(given, 0)]);
  return NULL;
}

static napi_value start(napi_env env, napi_callback_info info) { return start_call(env, info, false); }

static napi_value start_alone(napi_env env, napi_callback_info info) { return start_call(env, info, true); }

EXPORT(cancel) {
  double id = number_at(given, 0);
  pthread_mutex_lock(&family->turn_lock);
  for (job *each = given->host->pending; each; each = each->next_pending)
    if (each->id == id) cancel_job(each);
  pthread_mutex_unlock(&family->turn_lock);
  return NULL;
}

/* Whether an array whose address is an offset lies within so many bytes. */
static bool lies_within(const fbind_array *array, size_t bytes) {
  double least = array->address.number, most = least + array->item;
  for (int axis = 0; axis < array->rank; axis++) {
    double span = (array->dim[axis].extent - 1) * array->dim[axis].stride;
    *(span < 0 ? &least : &most) += span;
  }
  return least >= 0 && most <= (double)bytes;
}

/*
 * Copies to a packed array from where the record at the given slot says, or back if its `bytes` is 1. That is in
 * Fortran's memory, unless another typed array is given.
 */
EXPORT(copy) {
  const fbind_array *array = FBIND_ARRAY(&given->host->frame[(int)number_at(given, 1)]);
  char *data, *base = NULL;
  size_t bytes, wanted = element_count(array) * (size_t)array->item;
  if (!memory_of(given->env, given->values[0], &data, &bytes) || bytes < wanted)
    return fail_with(given->env, "an array that Fortran lent was detached");
  if (!wanted) return NULL;
  napi_valuetype other;
  napi_typeof(given->env, given->values[2], &other);
  if (other != napi_undefined && !(memory_of(given->env, given->values[2], &base, &bytes) && lies_within(array, bytes)))
    return fail_with(given->env, "an array was detached or shrunk, or is shorter than it says");
  /* What Fortran lent may be the caller's own array, which the callback may have taken away. */
  const call *around = given->host->innermost;
  if (other == napi_undefined && array->bytes == 1 && around && around->routine->arrays && !arrays_are_intact(around))
    return fail_with(given->env, "an array was detached or shrunk during the call");
  if (array->bytes != 1) advise_large_pages(data, wanted);
  copy_strided(array, (int)array->rank - 1, (char *)((uintptr_t)base + (uintptr_t)array->address.number), data,
               array->bytes == 1);
  return NULL;
}

EXPORT(take) {
  char *data;
  size_t bytes;
  if (memory_of(given->env, given->values[0], &data, &bytes) && bytes) memcpy(data, address_at(given, 1), bytes);
  next.free(count_towards_limit(address_at(given, 1), -1));
  return NULL;
}

static napi_value ascii_in_frame(napi_env env, napi_callback_info info) {
  (void)info;
  const fbind_slot *frame = host_of(env)->frame;
  const char *text = (const char *)frame + (int)frame[FBIND_SCRATCH].number;
  size_t length = (size_t)(int)frame[FBIND_SCRATCH + FBIND_BYTES].number, at = 0;
  word bits = 0;
  for (; at + sizeof bits <= length; at += sizeof bits) bits |= *(const word *)(text + at);
  for (; at < length; at++) bits |= text[at] & 0x80;
  napi_value made = NULL;
  if (!(bits & 0x8080808080808080)) napi_create_string_latin1(env, text, length, &made);
  return made;
}

EXPORT(stash) {
  char *data, *stashed;
  size_t bytes;
  if (!memory_of(given->env, given->values[0], &data, &bytes) || !(stashed = count_towards_limit(next.malloc(bytes + 1), 1)))
    return fail_with(given->env, "there is no memory for a callback's result");
  if (bytes) memcpy(stashed, data, bytes);
  return number_value(given->env, (double)(uintptr_t)stashed);
}

EXPORT(address_of) {
  char *data = NULL;
  size_t bytes;
  memory_of(given->env, given->values[0], &data, &bytes);
  return number_value(given->env, (double)(uintptr_t)original_of(given->env, data));
}

EXPORT(view) {
  napi_value buffer = NULL;
  if (needs_mirrors) buffer = make_mirror(given->host, address_at(given, 0), (size_t)number_at(given, 1));
  else napi_create_external_arraybuffer(given->env, address_at(given, 0), (size_t)number_at(given, 1), NULL, NULL, &buffer);
  return buffer ?: fail_with(given->env, "this host cannot make so large a view of Fortran's memory");
}

EXPORT(detach) {
  napi_detach_arraybuffer(given->env, given->values[0]);
  return NULL;
}

EXPORT(watch_now) {
  watch_address(given->host, (uintptr_t)address_at(given, 0));
  return NULL;
}

EXPORT(watched) {
  uintptr_t address = (uintptr_t)address_at(given, 0);
  return number_value(given->env, is_watched(given->host, address, address));
}

/* An address of 0 ends the tracking. */
EXPORT(track) {
  const fbind_routine *getter = &fbind_this_package.routines[(int)number_at(given, 0)];
  double address = number_at(given, 1);
  pthread_mutex_lock(&family->turn_lock);
  viewed *first = given->host->viewed, **link = &first;
  while (*link && (*link)->getter != getter) link = &(*link)->next;
  viewed *entry = *link ? *link : allocate(sizeof *entry);
  *entry = (viewed){entry->next, getter, address};
  *link = address ? entry : entry->next;
  given->host->viewed = first;
  pthread_mutex_unlock(&family->turn_lock);
  if (!address) next.free(entry);
  return NULL;
}

EXPORT(request_cleanup) {
  given->host->cleanup_requested = given->host->needs_cleanup = true;
  return NULL;
}

/* Each call with a callback makes these two, so their numbers travel in the scratch record and not through Node-API. */
static napi_value reserve(napi_env env, napi_callback_info info) {
  (void)info;
  host *host = host_of(env);
  double *number = &host->frame[FBIND_SCRATCH].number;
  *number = reserve_stub(host, (size_t)(int)*number);
  return NULL;
}

static napi_value release(napi_env env, napi_callback_info info) {
  (void)info;
  release_stub((int)host_of(env)->frame[FBIND_SCRATCH].number);
  return NULL;
}

EXPORT(expect_callbacks) {
  given->host->callbacks++;
  return NULL;
}

EXPORT(set_external) {
  given->host->externals[(int)number_at(given, 0)] = (int)number_at(given, 1);
  return NULL;
}

EXPORT(flush_units) {
  (void)given;
  /* Flang's runtime has no such function. */
  if (next.flush_i4) next.flush_i4(NULL);
  return NULL;
}

EXPORT(set_memory_limit) {
  limit_memory((size_t)number_at(given, 0), (size_t)number_at(given, 1));
  return NULL;
}

EXPORT(watch_parent) {
  size_t length = 0;
  napi_get_value_string_utf8(given->env, given->values[1], NULL, 0, &length);
  char *folder = allocate(length + 1);
  napi_get_value_string_utf8(given->env, given->values[1], folder, length + 1, NULL);
  start_watchdog((int)number_at(given, 0), folder);
  return NULL;
}

/* Whether an export lets Fortran run, or ends a view. */
static bool is_turning_point(napi_callback function) {
  return function == call_routine || function == start || function == start_alone || function == proceed || function == detach;
}

NAPI_MODULE_INIT() {
  static atomic_flag has_host;
  host *host = allocate(sizeof *host);
  host->env = env;
  host->thread = &this_thread;
  host->externals = allocate((fbind_this_package.external_callbacks + 1) * sizeof(int));
  host->finished_end = &host->finished;
  host->start_job = start_job;
  host->caller = family->this_caller();
  pthread_mutex_lock(&family->watch_lock);
  host->sibling = host->caller->hosts;
  host->caller->hosts = host;
  pthread_mutex_unlock(&family->watch_lock);
  this_thread.hosts++;
  /* A library that was linked with -ffast-math sets them as it loads. */
  if (modes_are_changed()) reset_modes();
  if (family->hosts++ > 0) expect_contention();
  if (!atomic_flag_test_and_set(&has_host)) first_host = host;
  napi_set_instance_data(env, host, NULL, NULL);
  napi_add_env_cleanup_hook(env, close_host, host);
  if (!allows_external_buffers(env)) needs_mirrors = true;

  static const struct {
    const char *name;
    napi_callback function;
  } functions[] = {
      {"attach", attach},   {"call", call_routine},    {"start", start},       {"startAlone", start_alone},
      {"cancel", cancel},   {"copy", copy},            {"take", take},         {"stash", stash},
      {"view", view},       {"addressOf", address_of}, {"detach", detach},     {"watch", watch_now},
      {"watched", watched}, {"track", track},          {"reserve", reserve},   {"release", release},
      {"setExternal", set_external},                   {"requestCleanup", request_cleanup},
      {"expectCallbacks", expect_callbacks},           {"proceed", proceed},
      {"listen", listen_for},                          {"fillCopy", fill_copy},
      {"putChanges", put_changes},                     {"setAssets", set_assets},
      {"flushUnits", flush_units},                     {"setMemoryLimit", set_memory_limit},
      {"watchParent", watch_parent},                   {"asciiInFrame", ascii_in_frame},
      {"setArguments", set_arguments},                 {"nameOf", name_of},
      {"observe", observe}, {"observed", observed},    {"unobserve", unobserve},
  };
  napi_value value;
  for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
    napi_callback function = functions[i].function;
    napi_callback entry = needs_mirrors && is_turning_point(function) ? between_reconciliations : function;
    napi_create_function(env, functions[i].name, NAPI_AUTO_LENGTH, entry, (void *)function, &value);
    napi_set_named_property(env, exports, functions[i].name, value);
  }
  napi_create_string_utf8(env, fbind_this_package.fingerprint, NAPI_AUTO_LENGTH, &value);
  napi_set_named_property(env, exports, "fingerprint", value);
  napi_set_named_property(env, exports, "mirrorsViews", number_value(env, needs_mirrors));
  if (!needs_mirrors && napi_create_external_arraybuffer(env, (void *)&family->contended, 1, NULL, NULL, &value) == napi_ok)
    napi_set_named_property(env, exports, "contention", value);
  return exports;
}
