/* The Node-API addon that one would write by hand, with the usual checks of types and lengths. */
#include <node_api.h>
#include <stddef.h>

double add_(const double *, const double *);
double dot_(const int *, const double *, const double *);
void twice_(const int *, const double *, double *);
double sum_of_(double (*)(const double *), const int *);

#define ARGUMENTS(count) \
  napi_value argv[count]; \
  size_t argc = count; \
  napi_get_cb_info(env, info, &argc, argv, NULL, NULL)

static napi_value refuse(napi_env env) {
  napi_throw_type_error(env, NULL, "wrong argument");
  return NULL;
}

static napi_value number(napi_env env, double value) {
  napi_value result;
  napi_create_double(env, value, &result);
  return result;
}

static double *doubles(napi_env env, napi_value value, int *count) {
  napi_typedarray_type type;
  size_t length;
  void *data;
  if (napi_get_typedarray_info(env, value, &type, &length, &data, NULL, NULL) || type != napi_float64_array) return NULL;
  *count = (int)length;
  return data;
}

static napi_value add(napi_env env, napi_callback_info info) {
  ARGUMENTS(2);
  double a, b;
  if (napi_get_value_double(env, argv[0], &a) || napi_get_value_double(env, argv[1], &b)) return refuse(env);
  return number(env, add_(&a, &b));
}

static napi_value dot(napi_env env, napi_callback_info info) {
  ARGUMENTS(2);
  int n, m;
  double *x = doubles(env, argv[0], &n), *y = doubles(env, argv[1], &m);
  return x && y && n == m ? number(env, dot_(&n, x, y)) : refuse(env);
}

static napi_value twice(napi_env env, napi_callback_info info) {
  ARGUMENTS(1);
  int n;
  double *x = doubles(env, argv[0], &n);
  if (!x) return refuse(env);
  void *y;
  napi_value buffer, result;
  napi_create_arraybuffer(env, n * sizeof(double), &y, &buffer);
  napi_create_typedarray(env, napi_float64_array, n, buffer, 0, &result);
  twice_(&n, x, y);
  return result;
}

static napi_env callback_env;
static napi_value callback;

static double call_back(const double *x) {
  napi_env env = callback_env;
  napi_handle_scope scope;
  napi_open_handle_scope(env, &scope);
  napi_value argument = number(env, *x), result;
  double y = 0;
  if (!napi_call_function(env, callback, callback, 1, &argument, &result)) napi_get_value_double(env, result, &y);
  napi_close_handle_scope(env, scope);
  return y;
}

static napi_value sum_of(napi_env env, napi_callback_info info) {
  ARGUMENTS(2);
  int count;
  if (napi_get_value_int32(env, argv[1], &count)) return refuse(env);
  callback_env = env;
  callback = argv[0];
  return number(env, sum_of_(call_back, &count));
}

NAPI_MODULE_INIT() {
#define FUNCTION(name) {#name, NULL, name, NULL, NULL, NULL, napi_enumerable, NULL}
  const napi_property_descriptor functions[] = {FUNCTION(add), FUNCTION(dot), FUNCTION(twice), FUNCTION(sum_of)};
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  return exports;
}
