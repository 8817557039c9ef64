/* Arrays between a frame and Fortran. The names that start with fbind_ are called by the shims. */

static void *call_memory(size_t bytes, void (*release)(temporary *, bool), const void *about) {
  call *call = this_thread.call;
  temporary *made = next.malloc(sizeof *made + bytes);
  if (!made) {
    record_failure(call, FBIND_CAUSE_RUNTIME, NULL, "Error allocating %zu bytes", bytes);
    escape(call);
  }
  *made = (temporary){call->temporaries, release, about};
  call->temporaries = made;
  /* glibc's calloc passes over its cache of small blocks. */
  return memset(made->bytes, 0, bytes);
}

static void release_temporaries(call *call) {
  for (temporary *each = call->temporaries, *after; each; each = after) {
    after = each->next;
    if (each->release) each->release(each, call->failure != NULL);
    next.free(each);
  }
}

static void free_on_failure(temporary *entry, bool failed) {
  if (failed) on_free((void *)entry->about);
}

/* Memory that passes to JavaScript with the call's results. */
static void *result_memory(size_t bytes) {
  void *memory = on_malloc(bytes ? bytes : 1);
  if (!memory) FAIL(FBIND_CAUSE_RUNTIME, NULL, "Error allocating %zu bytes", bytes);
  call_memory(0, free_on_failure, memory);
  return memory;
}

/* These two are not in Fortran, where flang makes a `transfer` to a `c_ptr` with an allocation. */
void *fbind_data(const fbind_slot *slot) { return slot->pointer; }

void *fbind_address(const fbind_slot *slot) { return FBIND_ADDRESS(slot); }

CFI_cdesc_t *fbind_describe(fbind_descriptor *storage, const fbind_slot *slot, CFI_type_t type) {
  const fbind_array *array = (const fbind_array *)slot;
  if (!array->address.pointer) return NULL;
  CFI_cdesc_t *descriptor = (CFI_cdesc_t *)storage;
  *descriptor = (CFI_cdesc_t){
      .base_addr = array->address.pointer,
      .elem_len = (size_t)array->item,
      .version = CFI_VERSION,
      .rank = (CFI_rank_t)array->rank,
      .attribute = CFI_attribute_other,
      .type = type,
  };
  for (int axis = 0; axis < descriptor->rank; axis++)
    descriptor->dim[axis] = (CFI_dim_t){0, (CFI_index_t)array->dim[axis].extent, (CFI_index_t)array->dim[axis].stride};
  return descriptor;
}

/* How far an elemental call moves along an argument, in elements: a scalar is repeated. */
size_t fbind_step(const fbind_slot *slot, size_t item, size_t count) {
  const fbind_array *array = (const fbind_array *)slot;
  if (!array->address.pointer || array->bytes == (double)item) return 0;
  if (array->bytes < (double)count * (double)item) fbind_refuse("its arrays must have one shape");
  return 1;
}

void fbind_give_null(fbind_array *array) { array->address.number = 0; }

/*
 * Says where a value lies, for as long as the callback or the call that it is lent to. The strides of a whole one
 * are worked out here: gfortran's are garbage for an allocatable that pack, matmul or the like has filled.
 */
void fbind_lend(const CFI_cdesc_t *value, fbind_array *array, int known) {
  array->address.number = 0;
  if (!value || (!value->base_addr && known & FBIND_KNOWN_NULLABLE)) return;
  /* An empty temporary has no memory, and yet must not look absent. */
  array->address.number = (double)(uintptr_t)(value->base_addr ? value->base_addr : array->inlined);
  array->bytes = 0;
  array->item = (double)value->elem_len;
  array->rank = value->rank;
  double step = array->item;
  for (int axis = 0; axis < value->rank; axis++) {
    array->dim[axis].extent = value->dim[axis].extent > 0 ? (double)value->dim[axis].extent : 0;
    array->dim[axis].stride = known & FBIND_KNOWN_WHOLE ? step : (double)value->dim[axis].sm;
    step *= array->dim[axis].extent;
  }
}

/* Says where a variable lies, so that JavaScript can make a view of it. */
void fbind_show(const CFI_cdesc_t *value, fbind_array *array, int known) {
  call *call = thread_of(__builtin_frame_address(0))->call;
  array->address.number = (double)(intptr_t)value->base_addr;
  if (call->checking_moves && value->base_addr) return;
  fbind_lend(value, array, known);
  if (array->address.number && !call->checking_moves) watch_address(call->host, (uintptr_t)value->base_addr);
}

static size_t trimmed_length(const char *text, size_t length) {
  while (length >= 8 && memcmp(text + length - 8, "        ", 8) == 0) length -= 8;
  while (length > 0 && text[length - 1] == ' ') length--;
  return length;
}

/* Hands over a packed copy: in the frame if it fits, and else in memory that JavaScript frees. */
void fbind_give(const CFI_cdesc_t *value, fbind_array *array, int known) {
  fbind_lend(value, array, known);
  if (!array->address.number) return;
  if (known & FBIND_KNOWN_PADDED) array->item = (double)trimmed_length(value->base_addr, value->elem_len);
  size_t bytes = element_count(array) * (size_t)array->item;
  size_t room = known & FBIND_KNOWN_TEXT ? FBIND_TEXT_BYTES : FBIND_INLINE_BYTES;
  char *copy = bytes <= room ? (char *)((fbind_slot *)array + FBIND_INLINE) : result_memory(bytes);
  if (bytes) copy_strided(array, value->rank - 1, value->base_addr, copy, false);
  if (copy != (char *)array->inlined) weigh(copy, -1);
  array->address.number = copy == (char *)array->inlined ? FBIND_INLINED : (double)(uintptr_t)copy;
  array->bytes = (double)bytes;
}

/* Fills an allocatable from the packed copy that a callback returned, and frees that copy. */
void fbind_receive(CFI_cdesc_t *value, fbind_array *array) {
  void *copy = FBIND_ADDRESS(&array->address);
  memcpy(value->base_addr, copy, (size_t)array->bytes);
  next.free(copy);
}

/* Finds the last extent of an assumed-size array that lies in one of the caller's own; otherwise it is -1. */
void fbind_measure(fbind_array *array) {
  int last = (int)array->rank - 1;
  array->dim[last].extent = 1;
  size_t column = element_count(array) * (size_t)array->item;
  array->dim[last].extent = column ? -1 : 0;
  const call *call = this_thread.call;
  for (int i = 0; call && column && i < call->routine->arrays; i++) {
    const fbind_array *own = FBIND_ARRAY(&call->frame[call->routine->places[i]]);
    size_t into = (uintptr_t)array->address.number - (uintptr_t)own->address.pointer;
    if (!own->address.pointer || into > (size_t)own->bytes) continue;
    double extent = (double)(((size_t)own->bytes - into) / column);
    if (extent > array->dim[last].extent) array->dim[last].extent = extent;
  }
}

static void return_string(temporary *copy, bool failed) {
  const fbind_array *text = copy->about;
  char *back = text->address.pointer;
  bool ended = false;
  for (size_t i = 0; !failed && i < (size_t)text->item; i++) back[i] = (ended |= !copy->bytes[i]) ? ' ' : copy->bytes[i];
}

/* A string as C code expects it, with a null at its end. For a C function, the null comes ahead of the padding. */
char *fbind_string(fbind_array *text, bool for_c) {
  if (!text->address.pointer) return NULL;
  size_t length = (size_t)text->item;
  char *copy = memcpy(call_memory(length + 1, return_string, text), text->address.pointer, length);
  while (for_c && length > 0 && copy[length - 1] == ' ') copy[--length] = '\0';
  return copy;
}
