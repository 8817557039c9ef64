// gfortran applies some flags from the main program alone. An addon has none, so native/runtime/program.c applies them.

const STANDARDS: Record<string, [warned: number, allowed: number]> = {
  gnu: [2116, 4095],
  legacy: [0, 4095],
  f95: [2, 3339],
  f2003: [2, 3355],
  f2008: [258, 3483],
  f2008ts: [1282, 1947],
  f2018: [1282, 1947],
};
/** Bits of the standards: what `-pedantic` also warns of, and what `-fdec` does not. */
const [PEDANTIC_WARNINGS, DEC_ALLOWANCES] = [0b110_0110, 0b110_0110];
/** In the order of libgfortran's numbers, and of its bits. */
const BYTE_ORDERS = ['native', 'swap', 'big-endian', 'little-endian'];
const EXCEPTIONS = ['invalid', 'denormal', 'zero', 'overflow', 'underflow', 'inexact'];
const LONGEST_SUBRECORD = 2147483639;

/** These do nothing to the code that is compiled. */
export const RUNTIME_ONLY_FLAG = /^-f(fpe-trap|record-marker|max-subrecord-length)=/;

function valuesOf(flags: string[], name: string): string[] {
  return flags.filter((flag) => flag.startsWith(`${name}=`)).flatMap((flag) => flag.slice(name.length + 1).split(','));
}

/** The fields of `io_options`. */
function ioOptions(flags: string[]): number[] {
  const last = (name: string): string => valuesOf(flags, name).at(-1) ?? '';
  const standard = Object.hasOwn(STANDARDS, last('-std')) ? last('-std') : 'gnu';
  let [warned, allowed] = STANDARDS[standard] as [number, number];
  const pedantic = flags.some((flag) => /^-(W?pedantic|pedantic-errors)$/.test(flag));
  if (flags.includes('-fdec')) [warned, allowed] = [warned & ~DEC_ALLOWANCES, allowed | DEC_ALLOWANCES];
  if (pedantic && (standard === 'gnu' || standard === 'legacy')) warned |= PEDANTIC_WARNINGS;
  const subrecord = Number.parseInt(last('-fmax-subrecord-length'), 10);
  return [
    warned,
    allowed,
    Number(pedantic),
    Number(flags.findLast((flag) => /^-f(no-)?sign-zero$/.test(flag)) !== '-fno-sign-zero'),
    Math.max(BYTE_ORDERS.indexOf(last('-fconvert')), 0),
    last('-frecord-marker') === '8' ? 8 : 4,
    subrecord > 0 ? Math.min(subrecord, LONGEST_SUBRECORD) : LONGEST_SUBRECORD,
  ];
}

function checksBounds(flags: string[]): boolean {
  const checks = valuesOf(
    flags.map((flag) => (flag === '-fbounds-check' ? '-fcheck=bounds' : flag)),
    '-fcheck',
  );
  return checks.findLast((check) => /^(no-)?(all|bounds)$/.test(check))?.startsWith('no-') === false;
}

/** None where the flags change nothing, so that most packages share one object of the runtime. */
export function mainProgramMacros(flags: string[]): string[] {
  const io = ioOptions(flags).join(',');
  const trapped = valuesOf(flags, '-ffpe-trap').map((name) => (name === 'precision' ? 'inexact' : name));
  const traps = EXCEPTIONS.reduce((bits, name, bit) => bits | (Number(trapped.includes(name)) << bit), 0);
  return [
    ...(io === ioOptions([]).join(',') ? [] : [`-DFBIND_IO_OPTIONS=${io}`]),
    ...(checksBounds(flags) ? ['-DFBIND_CHECKS_BOUNDS'] : []),
    ...(traps ? [`-DFBIND_TRAPS=${traps}`] : []),
  ];
}
