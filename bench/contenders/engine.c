/* The least that Node-API takes for the parts of a call. */
#include <node_api.h>
#include <stddef.h>
#include <string.h>

static int last_found;

static napi_value empty(napi_env env, napi_callback_info info) { return NULL; }

/*
 * What lending two arrays takes, one of which may change. They are aligned as malloc aligns them, and the size is
 * volatile so that the C library does the work.
 */
static napi_value lend(size_t count) {
  static _Alignas(64) double arrays[5][202];
  volatile size_t bytes = count * sizeof(double);
  for (int i = 0; i < 3; i++) memcpy(arrays[2 + i], arrays[i > 0], bytes);
  last_found = memcmp(arrays[3], arrays[4], bytes) == 0;
  return NULL;
}

static napi_value lend20(napi_env env, napi_callback_info info) { return lend(20); }

static napi_value lend200(napi_env env, napi_callback_info info) { return lend(200); }

static napi_value callBack(napi_env env, napi_callback_info info) {
  napi_value function, result;
  napi_get_cb_info(env, info, &(size_t){1}, &function, NULL, NULL);
  napi_call_function(env, function, function, 0, NULL, &result);
  return result;
}

static napi_value addresses(napi_env env, napi_callback_info info) {
  napi_value argv[2];
  size_t argc = 2;
  napi_get_cb_info(env, info, &argc, argv, NULL, NULL);
  last_found = 0;
  for (size_t i = 0; i < argc && i < 2; i++) {
    void *data = NULL;
    napi_get_typedarray_info(env, argv[i], NULL, NULL, &data, NULL, NULL);
    last_found += data != NULL;
  }
  return NULL;
}

static napi_value found(napi_env env, napi_callback_info info) {
  napi_value result;
  napi_create_int32(env, last_found, &result);
  return result;
}

static napi_value text(napi_env env, napi_callback_info info) {
  napi_value result;
  napi_create_string_latin1(env, "hello world", 11, &result);
  return result;
}

NAPI_MODULE_INIT() {
#define FUNCTION(name) {#name, NULL, name, NULL, NULL, NULL, napi_enumerable, NULL}
  const napi_property_descriptor functions[] = {FUNCTION(empty), FUNCTION(addresses), FUNCTION(lend20), FUNCTION(lend200),
                                                FUNCTION(found), FUNCTION(text),      FUNCTION(callBack)};
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  return exports;
}
