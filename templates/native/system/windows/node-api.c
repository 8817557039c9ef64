/* Finds Node-API at load time. An import library would name `node.exe`, and fail in a host of any other name. */

/* One that the runtime uses and this list lacks fails the link. */
#define NODE_API(F)                                                                                                   \
  F(add_env_cleanup_hook) F(adjust_external_memory) F(call_function) F(call_threadsafe_function) F(close_handle_scope) \
  F(create_arraybuffer) F(create_double) F(create_external_arraybuffer) F(create_function) F(create_reference)        \
  F(create_string_utf8) F(create_threadsafe_function) F(delete_reference) F(detach_arraybuffer) F(fatal_error)        \
  F(get_and_clear_last_exception) F(get_arraybuffer_info) F(get_cb_info) F(get_instance_data) F(get_reference_value)  \
  F(get_typedarray_info) F(get_value_double) F(get_value_string_utf8) F(open_handle_scope) F(ref_threadsafe_function) \
  F(remove_env_cleanup_hook) F(set_instance_data) F(set_named_property) F(throw) F(throw_range_error) F(typeof)       \
  F(unref_threadsafe_function) F(create_string_latin1)

#define DEFINE_IMPORT(name) void *__imp_napi_##name;
#define FIND_IMPORT(name) __imp_napi_##name = (void *)GetProcAddress(modules[i], "napi_" #name);

NODE_API(DEFINE_IMPORT)

/* The host has it in its program or, as one that embeds Node does, in a library. */
__attribute__((constructor(101))) static void find_node_api(void) {
  HMODULE modules[MAX_MODULES], self;
  for (size_t i = 0, count = list_modules(modules); i < count && !__imp_napi_create_function; i++) {
    if (!GetProcAddress(modules[i], "napi_create_function")) continue;
    NODE_API(FIND_IMPORT)
  }
  /* Fortran's threads and the handler of faults outlive a worker that loaded the addon. */
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, (void *)THIS_ADDON, &self);
}
