/* The routines that the package defines itself, in order to call JavaScript's functions in their place. */

static void restore_external(temporary *entry, bool failed) {
  (void)failed;
  memcpy((int *)entry->about, entry->bytes, sizeof(int));
}

/* Sets the function behind an external for as long as this call lasts. */
void fbind_bind_external(size_t index, const fbind_slot *slot) {
  if (slot->number <= 0) return;
  int *external = &this_thread.call->host->externals[index];
  memcpy(call_memory(sizeof *external, restore_external, external), external, sizeof *external);
  *external = (int)slot->number;
}

int fbind_external_callback(int index, const char *name) {
  call *call = this_thread.call;
  int number = call ? call->host->externals[index] - 1 : FBIND_UNSET_EXTERNAL;
  if (call && number == FBIND_UNSET_EXTERNAL)
    record_failure(call, FBIND_CAUSE_BAD_VALUE, NULL, "Fortran called %s, but Callbacks.%s is not set", name, name);
  return number;
}
