/*
 * Objects of derived types. JavaScript holds an object as its address and the number of a prototype: the bytes of a
 * Fortran pointer to it, less the address, which every compiler keeps in the first word. So a polymorphic pointer of
 * the right dynamic type can be made for any object, private types included, with nothing allocated.
 */
enum { PROTOTYPE_LIMIT = 8192 };
static fbind_box prototypes[PROTOTYPE_LIMIT];
static atomic_int prototype_count = 1;
static pthread_mutex_t prototype_lock = PTHREAD_MUTEX_INITIALIZER;

static int find_prototype(const fbind_box *wanted) {
  for (int i = prototype_count - 1; i >= 0; i--)
    if (prototypes[i].words[1] == wanted->words[1] && memcmp(&prototypes[i], wanted, sizeof *wanted) == 0) return i;
  return -1;
}

static int prototype_of(fbind_box box) {
  box.words[0] = NULL;
#ifdef __wasm__
  /* Flang leaves unset the upper halves of its two addresses, and the length parameter that follows. */
  box.words[1] = box.words[7] = box.words[8] = box.words[9] = NULL;
#endif
  int found = find_prototype(&box);
  if (found >= 0) return found;
  pthread_mutex_lock(&prototype_lock);
  found = prototype_count < PROTOTYPE_LIMIT ? prototype_count : -1;
  if (found >= 0) {
    prototypes[found] = box;
    prototype_count++;
  }
  pthread_mutex_unlock(&prototype_lock);
  if (found < 0) fbind_refuse("more dynamic types are in use than a package can tell apart");
  return found;
}

void fbind_open(fbind_box *box, const fbind_slot *slot) {
  const fbind_object *object = (const fbind_object *)slot;
#ifdef __wasm__
  /* Flang's box is a descriptor, which says that it is allocatable. A pointer is only ever assigned from it. */
  CFI_cdesc_t *descriptor = (CFI_cdesc_t *)box;
  bool is_described = prototypes[(int)object->prototype].words[2] || prototypes[(int)object->prototype].words[4];
  if (is_described || descriptor->attribute != CFI_attribute_allocatable) *box = prototypes[(int)object->prototype];
  descriptor->attribute = CFI_attribute_allocatable;
#else
  *box = prototypes[(int)object->prototype];
#endif
  box->words[0] = (void *)(uintptr_t)object->address;
}

void fbind_note(const fbind_box *box, int64_t bits, int kind, fbind_object *object) {
  *object = (fbind_object){(double)(uintptr_t)box->words[0], prototype_of(*box), kind, (double)(bits / 8)};
}

void *fbind_new(const void *blank, int64_t bits, int64_t count) {
  size_t item = (size_t)bits / 8;
  if (item && (uint64_t)count > SIZE_MAX / item) fbind_refuse("there is no memory for so many objects");
  char *memory = result_memory(item * (size_t)count);
  for (int64_t i = 0; i < count; i++) memcpy(memory + (size_t)i * item, blank, item);
  return memory;
}

/* An object is followed by an array record, whose shape is that of the array it is the first element of. */
static fbind_array *shape_of(fbind_object *object) { return (fbind_array *)(object + 1); }

/* Room for a box of any rank, until the call ends. The compiler does not know of it, so nothing in it is finalised. */
void *fbind_call_box(void) { return call_memory(512, NULL, NULL); }

/* A function's result is moved out of the compiler's temporary, which is left with nothing to free. */
void fbind_hand_over(fbind_object *object, int rank, int how) {
  void *memory = (void *)(uintptr_t)object->address;
  /* Flang passes a function's result as present, even where it is not allocated. */
  if (!memory && rank == 0) return;
  if (how == FBIND_HAND_WATCHED) watch_address(this_thread.call->host, (uintptr_t)memory);
  if (how != FBIND_HAND_MOVED) return;
  size_t bytes = (size_t)object->item * (rank ? element_count(shape_of(object)) : 1);
  object->address = (double)(uintptr_t)memcpy(result_memory(bytes), memory, bytes);
  memset(memory, 0, bytes);
}

static void scatter(temporary *gathered, bool failed) {
  (void)failed;
  const fbind_array *array = gathered->about;
  const double *addresses = array->address.pointer;
  size_t item = (size_t)array->item;
  for (size_t i = 0; i < element_count(array); i++) memcpy((void *)(uintptr_t)addresses[i], gathered->bytes + i * item, item);
}

/* Lays objects side by side, as a Fortran array. Only their bytes move, so nothing is copied deeply or finalised. */
void *fbind_gather(fbind_object *first) {
  const fbind_array *array = shape_of(first);
  const double *addresses = array->address.pointer;
  if (!addresses) return NULL;
  size_t item = (size_t)array->item, count = element_count(array), adjacent = 1;
  while (adjacent < count && addresses[adjacent] == addresses[adjacent - 1] + array->item) adjacent++;
  if (first->kind != FBIND_GATHER_MOVE && adjacent == count) return (void *)(uintptr_t)addresses[0];
  char *gathered = first->kind == FBIND_GATHER_MOVE ? on_malloc(item * count + 1)
                                       : call_memory(item * count, first->kind == FBIND_GATHER_WRITE ? scatter : NULL, array);
  if (!gathered) fbind_refuse("there is no memory for an array of objects");
  for (size_t i = 0; i < count; i++) {
    memcpy(gathered + i * item, (void *)(uintptr_t)addresses[i], item);
    if (first->kind == FBIND_GATHER_MOVE) on_free((void *)(uintptr_t)addresses[i]);
  }
  return gathered;
}

/* Swaps the memory of a freshly allocated array, which gave the box its shape and type, for the gathered objects. */
void fbind_rebase(void **box, fbind_object *first) {
  on_free(*box);
  *box = fbind_gather(first);
}

void fbind_free_block(const fbind_slot *address) { on_free(FBIND_ADDRESS(address)); }
