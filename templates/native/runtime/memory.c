/*
 * Keeps JavaScript from freed memory. Each address that a view or an object refers to is watched. When Fortran frees
 * a block with a watched address in it, the block is held back until JavaScript has let go and no call uses it.
 */

static atomic_uintptr_t *recent_watch(host *host, uintptr_t address) { return &host->recent_watches[address % RECENT_WATCHES]; }

/* A variable that is read again and again takes no lock. */
static void watch_address(host *host, uintptr_t address) {
  if (address && atomic_load_explicit(recent_watch(host, address), memory_order_relaxed) == address) return;
  pthread_mutex_lock(&family->watch_lock);
  atomic_store_explicit(recent_watch(host, address), address, memory_order_relaxed);
  if (!find_watch(address, address, host)) {
    watch *made = allocate(sizeof *made);
    *made = (watch){.address = address, .host = host};
    add_watch(&family->watches, made);
    family->watch_count++;
  }
  pthread_mutex_unlock(&family->watch_lock);
}

static bool is_watched(host *host, uintptr_t first, uintptr_t last) {
  pthread_mutex_lock(&family->watch_lock);
  bool found = find_watch(first, last, host);
  pthread_mutex_unlock(&family->watch_lock);
  return found;
}

/* Needs `watch_lock`. */
static void report_lost(watch *lost) {
  lost->next = lost->host->lost;
  lost->host->lost = lost;
  /* Its thread lets go after the next call into any package of the family. */
  for (host *each = lost->host->caller->hosts; each; each = each->sibling) each->needs_cleanup = true;
}

/* Tells a host that a variable no longer has the memory at `address`, though that memory still exists. */
static void report_moved(host *host, uintptr_t address) {
  watch *moved = allocate(sizeof *moved);
  *moved = (watch){.address = address, .host = host};
  pthread_mutex_lock(&family->watch_lock);
  report_lost(moved);
  pthread_mutex_unlock(&family->watch_lock);
}

/* Whether the block has to be held back. */
static bool hold_if_watched(void *memory) {
  size_t size = block_size(memory);
  uintptr_t first = (uintptr_t)memory, last = first + (size ? size - 1 : 0);
  freed_block *block = NULL;
  pthread_mutex_lock(&family->watch_lock);
  for (watch *found; (found = find_watch(first, last, NULL));) {
    remove_watch(&family->watches, found);
    family->watch_count--;
    atomic_store_explicit(recent_watch(found->host, found->address), 0, memory_order_relaxed);
    if (found->host->closed) {
      next.own_free(found);
      continue;
    }
    if (!block) {
      block = allocate(sizeof *block);
      block->start = memory;
      block->size = size;
    }
    block->holds++;
    found->block = block;
    report_lost(found);
  }
  pthread_mutex_unlock(&family->watch_lock);
  return block;
}

static void release_watch(watch *released) {
  freed_block *block = released->block;
  if (block && --block->holds == 0) {
    next.free(block->start);
    next.free(block);
  }
  next.free(released);
}

static bool call_uses(const call *call, const freed_block *block) {
  const fbind_routine *routine = call->routine;
  for (int i = 0; block && i < routine->arrays + routine->objects; i++) {
    const fbind_slot *slot = &call->frame[routine->places[i]];
    uintptr_t address = i < routine->arrays ? (uintptr_t)slot->pointer : (uintptr_t)slot->number;
    if (address - (uintptr_t)block->start < block->size) return true;
  }
  return false;
}

static bool host_uses(const host *host, const freed_block *block) {
  for (const call *active = host->innermost; active; active = active->outer)
    if (call_uses(active, block)) return true;
  for (const job *pending = host->pending; pending; pending = pending->next_pending)
    if (call_uses(&pending->call, block)) return true;
  return false;
}

/* Whether an earlier call freed one of this one's arguments while it waited for its turn. */
static bool uses_freed_memory(const call *call) {
  bool uses = false;
  pthread_mutex_lock(&family->watch_lock);
  for (const watch *each = call->host->lost; each; each = each->next) uses |= call_uses(call, each->block);
  for (const watch *each = call->host->held; each; each = each->next) uses |= call_uses(call, each->block);
  pthread_mutex_unlock(&family->watch_lock);
  return uses;
}

/* Moves a watch from the lost to the held. Other threads may have put more ahead of it. */
static void hold(watch *lost) {
  host *host = lost->host;
  pthread_mutex_lock(&family->watch_lock);
  watch *first = host->lost, **link = &first;
  while (*link != lost) link = &(*link)->next;
  *link = lost->next;
  host->lost = first;
  lost->next = host->held;
  host->held = lost;
  pthread_mutex_unlock(&family->watch_lock);
}

/* Has JavaScript detach what was lost, and frees the blocks that nothing uses any more. */
static void release_lost_memory(host *host) {
  for (watch *lost; (lost = host->lost);) {
    /* With its stack full, JavaScript cannot let go. The block then waits for a later call. */
    if (!host->closed && !invoke(host, FBIND_ON_LOST, 1, (napi_value[]){number_value(host->env, (double)lost->address)})) {
      host->needs_cleanup = true;
      break;
    }
    hold(lost);
  }
  watch *released = NULL;
  pthread_mutex_lock(&family->watch_lock);
  for (watch **link = &host->held; *link;) {
    watch *held = *link;
    if (host_uses(host, held->block)) {
      link = &held->next;
      host->needs_cleanup = true;
    } else {
      *link = held->next;
      held->next = released;
      released = held;
    }
  }
  pthread_mutex_unlock(&family->watch_lock);
  /* The next `free` in line may be that of another package of the family, which takes the lock. */
  for (watch *after; released; released = after) {
    after = released->next;
    release_watch(released);
  }
}

/* What Fortran holds of the heap, which is counted only in an instance with a limit. */
static struct {
  int64_t limit;
  _Atomic int64_t used;
} heap;

static void *count_towards_limit(void *memory, int sign) {
  if (UNLIKELY(heap.limit) && memory && (heap.used += sign * (int64_t)block_size(memory)) > heap.limit)
    _Exit(FBIND_OUT_OF_MEMORY_STATUS);
  return memory;
}

/* Counts what Fortran allocates, so that the collector can be told what the package's objects weigh. */
static void *weigh(void *memory, int sign) {
  if (fbind_this_package.has_objects && memory && this_thread.call)
    this_thread.call->weight += sign * (int64_t)block_size(memory);
  return count_towards_limit(memory, sign);
}

HOOK(void *, on_malloc, "malloc", (size_t bytes)) { return weigh(next.malloc(bytes), 1); }

HOOK(void *, on_calloc, "calloc", (size_t count, size_t bytes)) { return weigh(next.calloc(count, bytes), 1); }

HOOK(void, on_free, "free", (void *memory)) {
  weigh(memory, -1);
  if (memory && atomic_load_explicit(&family->watch_count, memory_order_relaxed) && hold_if_watched(memory)) return;
  next.free(memory);
}

HOOK(void *, on_realloc, "realloc", (void *memory, size_t bytes)) {
  size_t size = memory && family->watch_count ? block_size(memory) : 0;
  if (!size || !is_watched(NULL, (uintptr_t)memory, (uintptr_t)memory + size - 1))
    return weigh(next.realloc(weigh(memory, -1), bytes), 1);
  void *moved = on_malloc(bytes);
  if (!moved) return NULL;
  memcpy(moved, memory, size < bytes ? size : bytes);
  on_free(memory);
  return moved;
}
