/*
 * Views, in a host that lets no buffer lie outside its own memory, as Electron does. There a view is a mirror: a copy
 * that is brought into agreement with Fortran's memory whenever control passes between the two languages.
 */
struct mirror {
  mirror *next;
  /* Weak. runtime/arrays/regions.ts keeps the buffer for as long as what is written to it can matter. */
  napi_ref buffer;
  char *copy, *original;
  size_t bytes;
  /* What both held when they last agreed. */
  char snapshot[];
};

static bool allows_external_buffers(napi_env env) {
  napi_value buffer, thrown;
  if (napi_create_external_arraybuffer(env, host_of(env), 1, NULL, NULL, &buffer) == napi_ok) return true;
  napi_get_and_clear_last_exception(env, &thrown);
  return false;
}

/* Null if there is no memory. */
static napi_value make_mirror(host *host, char *original, size_t bytes) {
  napi_value buffer;
  void *copy;
  mirror *made = next.malloc(sizeof *made + bytes);
  if (!made || napi_create_arraybuffer(host->env, bytes, &copy, &buffer) != napi_ok) {
    next.own_free(made);
    return NULL;
  }
  *made = (mirror){.next = host->mirrors, .copy = copy, .original = original, .bytes = bytes};
  memcpy(copy, memcpy(made->snapshot, original, bytes), bytes);
  napi_create_reference(host->env, buffer, 0, &made->buffer);
  host->mirrors = made;
  return buffer;
}

/* False once its buffer has been collected, detached or transferred. */
static bool is_in_use(napi_env env, const mirror *mirror) {
  napi_value buffer = NULL;
  size_t bytes = 0;
  napi_get_reference_value(env, mirror->buffer, &buffer);
  if (buffer) napi_get_arraybuffer_info(env, buffer, NULL, &bytes);
  return bytes > 0;
}

enum { MIRROR_CHUNK = 1024 };

static size_t chunk_at(const mirror *mirror, size_t at) { return mirror->bytes - at < MIRROR_CHUNK ? mirror->bytes - at : MIRROR_CHUNK; }

/* Only what JavaScript changed, since Fortran may be at work on the rest in another thread. */
static void write_to_original(mirror *mirror) {
  for (size_t at = 0; at < mirror->bytes; at += MIRROR_CHUNK) {
    if (memcmp(mirror->copy + at, mirror->snapshot + at, chunk_at(mirror, at)) == 0) continue;
    for (size_t i = at, end = at + chunk_at(mirror, at); i < end; i++)
      if (mirror->copy[i] != mirror->snapshot[i]) mirror->original[i] = mirror->snapshot[i] = mirror->copy[i];
  }
}

static void read_from_original(mirror *mirror) {
  for (size_t at = 0; at < mirror->bytes; at += MIRROR_CHUNK)
    if (memcmp(mirror->original + at, mirror->snapshot + at, chunk_at(mirror, at)) != 0)
      memcpy(mirror->copy + at, memcpy(mirror->snapshot + at, mirror->original + at, chunk_at(mirror, at)), chunk_at(mirror, at));
}

/* For all packages of the family. All are written before any is read, since two may overlap. */
static void reconcile_mirrors(const host *own) {
  for (host *host = own->caller->hosts; host; host = host->sibling) {
    for (mirror **link = &host->mirrors, *each; (each = *link);) {
      if (is_in_use(host->env, each)) {
        write_to_original(each);
        link = &each->next;
        continue;
      }
      *link = each->next;
      napi_delete_reference(host->env, each->buffer);
      next.own_free(each);
    }
  }
  for (host *host = own->caller->hosts; host; host = host->sibling)
    for (mirror *each = host->mirrors; each; each = each->next) read_from_original(each);
}

/* Fortran is given the original of a view that is passed to it, as it is in other hosts. */
INLINE_ALWAYS char *original_of(napi_env env, char *data) {
  if (LIKELY(!atomic_load_explicit(&needs_mirrors, memory_order_relaxed))) return data;
  for (const host *host = host_of(env)->caller->hosts; host; host = host->sibling)
    for (const mirror *each = host->mirrors; each; each = each->next)
      if ((size_t)(data - each->copy) < each->bytes && is_in_use(host->env, each)) return each->original + (data - each->copy);
  return data;
}

/* Stands in for an export that reaches Fortran's memory, which is its data. */
static napi_value between_reconciliations(napi_env env, napi_callback_info info) {
  napi_callback function;
  napi_get_cb_info(env, info, NULL, NULL, NULL, (void **)&function);
  reconcile_mirrors(host_of(env));
  napi_value result = function(env, info);
  reconcile_mirrors(host_of(env));
  return result;
}

static void forget_mirrors(host *host) {
  for (mirror *each; (each = host->mirrors); next.own_free(each)) host->mirrors = each->next;
}
