// What it costs to run Fortran in an instance.

const on = 'instances';
const started = 'const { exports: m } = await createInstance()';
/** A short batch would show only whether the system had put both processes on one core just then. */
const CALLS = 2000;
const repeated = (setup, call) => ({
  on,
  setup: `${setup}; const many = async () => { for (let i = 1; i < ${CALLS}; i++) ${call}; return ${call}; }`,
  call: 'await many()',
});
const large = 'const x = new Float64Array(2 ** 20).fill(2)';
const emptyNode = { on, call: 'await emptyNode()', value: 'r[0] === 0 && 3.75' };

export const instances = {
  id: 'instances',
  heading: 'In an instance',
  subjects: ['fbind'],
  beside: 'other',
  rows: [
    {
      id: 'instance-call',
      title: 'two scalars, beside an echo',
      per: CALLS,
      runs: {
        fbind: repeated(started, 'await m.add(1.5, 2.25)'),
        other: { ...repeated("const echo = echoer('json')", 'await echo([1.5, 2.25])'), value: 'r[0] + r[1]' },
      },
      expected: 3.75,
    },
    {
      id: 'instance-large',
      title: '8 MB in and 8 MB out, beside an echo',
      runs: {
        fbind: { on, setup: `${started}; ${large}`, call: 'await m.twice(x)', value: 'r.at(-1)' },
        other: { on, setup: `const echo = echoer('advanced'); ${large}`, call: 'await echo(x)', value: '2 * r.at(-1)' },
      },
      expected: 4,
    },
    {
      id: 'instance-fresh',
      title: 'start, one call and end, beside `node -e 0`',
      runs: {
        fbind: { on, call: 'await createInstance().then((one) => one.exports.add(1.5, 2.25).finally(one.close))' },
        other: emptyNode,
      },
      expected: 3.75,
    },
    {
      // A batch of more than one has to wait for a new spare, so the fastest is one that did not.
      id: 'instance-spare',
      title: 'a task with fresh state while the pool has a spare, beside the same',
      runs: {
        fbind: {
          on,
          setup: 'const pool = createPool({ size: 1 })',
          call: 'await pool.run(({ exports }) => exports.add(1.5, 2.25))',
        },
        other: emptyNode,
      },
      expected: 3.75,
    },
  ],
};
