/* The least that Node-API takes for the parts of a call. */
#include <node_api.h>
#include <stddef.h>

static int last_found;

static napi_value empty(napi_env env, napi_callback_info info) { return NULL; }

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
  const napi_property_descriptor functions[] = {FUNCTION(empty), FUNCTION(addresses), FUNCTION(found), FUNCTION(text), FUNCTION(callBack)};
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  return exports;
}
