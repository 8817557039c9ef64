const words = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** Elemental functions whose result has the type of their first argument. */
export const TYPE_KEEPING = words(`
  acos acosh aint alog alog10 amax1 amin1 amod anint asin asinh atan atan2 atanh ccos cdcos cdexp cdlog cdsin cdsqrt cexp
  clog conjg cos cosh csin csqrt dabs dacos dasin datan datan2 dconjg dcos dcosh ddim derf derfc dexp dgamma dim dint
  dlgama dlog dlog10 dmax1 dmin1 dmod dnint dsign dsin dsinh dsqrt dtan dtanh erf erfc erfc_scaled exp fraction gamma
  hypot iabs iand ibclr ibits ibset idim ieor ior ishft ishftc isign log log10 log_gamma max max0 merge min min0 mod
  modulo nearest not scale shifta shiftl shiftr sign sin sinh spacing sqrt tan tanh zcos zexp zlog zsin zsqrt`);

/** Real for a complex argument. */
export const MAGNITUDES = words('abs aimag cabs cdabs dimag dreal imag zabs');

export const TO_INTEGER = words('ceiling floor iachar ichar idint idnint ifix index int len_trim nint scan verify');

/** Functions that ask about their argument, and do not read its value. */
export const INQUIRIES = words(`
  bit_size c_sizeof digits epsilon huge kind lbound len maxexponent minexponent precision radix range rank shape size
  sizeof storage_size tiny ubound present`);

/** Give one value of their argument's type, when they have no `dim`. */
export const REDUCTIONS = words('epsilon huge maxval minval norm2 product sum tiny');

export const ADDRESS_TAKING = words('c_loc c_funloc loc');

export const COARRAY_INTRINSICS = words(
  'co_broadcast co_max co_min co_reduce co_sum image_index num_images this_image',
);

const OTHER_FUNCTIONS = words(`
  achar adjustl bge bgt ble blt dshiftl dshiftr iall iany iparity maskl maskr merge_bits parity poppar adjustr all allocated amax0 amin0 and any associated bessel_j0 bessel_j1 bessel_jn bessel_y0 bessel_y1
  bessel_yn btest c_associated char cmplx command_argument_count count cshift dble dcmplx dfloat dot_product dprod eoshift
  exponent extends_type_of findloc float is_contiguous is_iostat_end is_iostat_eor isnan leadz lge lgt lle llt logical
  lshift matmul max1 maxloc min1 minloc new_line null or pack popcnt real repeat reshape rrspacing rshift same_type_as
  selected_char_kind selected_int_kind selected_real_kind set_exponent sngl spread trailz transfer transpose trim unpack
  xor`);

const FUNCTIONS = new Set(
  [
    TYPE_KEEPING,
    MAGNITUDES,
    TO_INTEGER,
    INQUIRIES,
    REDUCTIONS,
    ADDRESS_TAKING,
    COARRAY_INTRINSICS,
    OTHER_FUNCTIONS,
  ].flatMap((set) => [...set]),
);

export function isIntrinsicFunction(name: string): boolean {
  return FUNCTIONS.has(name) || name.startsWith('ieee_');
}

/** gfortran's own functions. A source may well define one of these names, and then means its own. */
const EXTENSIONS = words(`
  access acosd algama asind atan2d atand besj0 besj1 besjn besy0 besy1 besyn complex cosd cotan dacosh dasinh datanh dbesj0
  dbesj1 dbesjn dbesy0 dbesy1 dbesyn getgid getpid getuid iargc ierrno imagpart int2 int8 irand isatty lgamma lnblnk long
  mclock mclock8 ran rand realpart secnds short sind tand time time8`);

/** The arguments of each intrinsic subroutine, with `!` after those that it may write. Some are functions too. */
const SUBROUTINES = new Map(
  `abort; exit status; flush unit; sleep seconds; srand seed; cpu_time time!; date_and_time date! time! zone! values!;
  system_clock count! count_rate! count_max!; random_number harvest!; random_seed size! put get!; random_init repeatable image_distinct;
  get_command command! length! status!; get_command_argument number value! length! status!;
  get_environment_variable name value! length! status! trim_name; execute_command_line command wait exitstat! cmdstat! cmdmsg!;
  move_alloc from! to! stat! errmsg!; mvbits from frompos len to! topos; c_f_pointer cptr fptr! shape; c_f_procpointer cptr fptr!;
  backtrace; chdir name status!; dtime tarray! result!; etime values! time!; fdate date!; getarg pos value!; getcwd c! status!;
  getenv name value!; getlog c!; hostnm c! status!; idate values!; itime values!; perror string; rename path1 path2 status!;
  second time!; system command status!; unlink path status!`
    .split(';')
    .map((entry) => [...words(entry)])
    .map(([name = '', ...dummies]) => [name, dummies]),
);

const STANDARD_SUBROUTINE = /_|^(?:abort|exit|flush|sleep|srand|mvbits)$/;

/** Whether a name means an intrinsic in a `call` or in an expression. `isDefined`: the sources have an external of that name. */
export function isIntrinsic(name: string, isStatement: boolean, isDefined: boolean): boolean {
  if (isStatement ? SUBROUTINES.has(name) && STANDARD_SUBROUTINE.test(name) : isIntrinsicFunction(name)) return true;
  return (
    !isDefined &&
    (SUBROUTINES.has(name) ? isStatement || !STANDARD_SUBROUTINE.test(name) : !isStatement && EXTENSIONS.has(name))
  );
}

export function isWrittenBy(intrinsic: string, keyword: string | undefined, position: number): boolean {
  const dummies = SUBROUTINES.get(intrinsic);
  return (keyword ? dummies?.includes(`${keyword}!`) : dummies?.[position]?.endsWith('!')) ?? false;
}

export type CSizes = Record<'long' | 'pointer', number>;

type Value = number | keyof CSizes | undefined;

const each = (names: string, value?: Value): [string, Value][] => [...words(names)].map((name) => [name, value]);

/** The names in the intrinsic modules, with the value of each integer constant that needs no compiler. */
const INTRINSIC_MODULES = new Map<string, Map<string, Value>>([
  [
    'iso_c_binding',
    new Map([
      ...each('c_signed_char c_int8_t c_int_least8_t c_bool c_char', 1),
      ...each('c_short c_int16_t c_int_least16_t', 2),
      ...each('c_int c_int32_t c_int_least32_t c_float c_float_complex', 4),
      ...each('c_long_long c_int64_t c_int_least64_t c_intmax_t c_double c_double_complex', 8),
      ...each('c_long', 'long'),
      ...each('c_size_t c_intptr_t c_ptrdiff_t', 'pointer'),
      ...each(`c_int_fast8_t c_int_fast16_t c_int_fast32_t c_int_fast64_t c_int128_t c_int_least128_t c_int_fast128_t
        c_long_double c_long_double_complex c_float128 c_float128_complex c_ptr c_funptr c_null_ptr c_null_funptr c_null_char
        c_alert c_backspace c_form_feed c_new_line c_carriage_return c_horizontal_tab c_vertical_tab
        c_associated c_f_pointer c_f_procpointer c_funloc c_loc c_sizeof`),
    ]),
  ],
  [
    'iso_fortran_env',
    new Map([
      ...each('error_unit', 0),
      ...each('int8', 1),
      ...each('int16', 2),
      ...each('int32 real32', 4),
      ...each('input_unit', 5),
      ...each('output_unit', 6),
      ...each('int64 real64 character_storage_size file_storage_size', 8),
      ...each('iostat_end', -1),
      ...each('iostat_eor', -2),
      ...each(`real128 real_kinds integer_kinds logical_kinds character_kinds numeric_storage_size atomic_int_kind
        atomic_logical_kind compiler_options compiler_version lock_type event_type team_type`),
    ]),
  ],
]);

export function intrinsicModules(sizes: CSizes): Map<string, Map<string, number | undefined>> {
  const withSizes = (names: Map<string, Value>): Map<string, number | undefined> =>
    new Map([...names].map(([name, value]) => [name, typeof value === 'string' ? sizes[value] : value]));
  return new Map([...INTRINSIC_MODULES].map(([module, names]) => [module, withSizes(names)]));
}

export function isIntrinsicModule(name: string): boolean {
  return INTRINSIC_MODULES.has(name) || /^ieee_(?:arithmetic|exceptions|features)$/.test(name);
}
