/** The types into which an argument of a generic can be split, each with the values that it stands for. */
import { componentsOf } from '../../tree/parts.js';
import type { Class } from '../data/package.js';
import type { ApiType, DType, IntrinsicType, Pattern } from '../data/types.js';
import { acceptedValue, dtypeOf, listsOf, simple, union } from '../values/api-types.js';
import { costOf, type Leaf, NO, type Sample, STORED_AS } from './costs.js';

export interface Part {
  type: ApiType;
  samples: Sample[];
}

/** `usual` are the parts in which callers mostly give it. */
export interface Split {
  parts: Part[];
  usual: Part[];
}

const NARROW_INTEGERS = ['int8', 'int16', 'int32', 'uint8', 'uint16', 'uint32'];
const INTEGERS = [...NARROW_INTEGERS, 'int64', 'uint64'];
const TYPED = [...INTEGERS, 'float32', 'float64'];
const GROUPS = [
  ['any-typed-array', TYPED],
  ['any-number-array', [...NARROW_INTEGERS, 'float32', 'float64']],
  ['any-integer-array', INTEGERS],
] as const;

const VALUES = ['number', 'bigint', 'complex', 'boolean', 'string', 'pointer', 'function', 'null'] as const;
type Value = (typeof VALUES)[number];

function leavesOf(is: Value): Leaf[] {
  if (is === 'number') return [1, 2, 4, 8, NO].map((bytes) => ({ is, bytes }));
  return is === 'bigint' ? [1, 2, 4, 8, 16].map((bytes) => ({ is, bytes })) : [{ is }];
}

/** The widths of integer that the numbers in a typed array may need. */
function widthsIn(dtype: DType): number[] {
  if (dtype.startsWith('float')) return [1, 2, 4, 8, NO];
  const most = INTEGERS.includes(dtype) ? Number(dtype.replace(/\D+/, '')) / (dtype.startsWith('u') ? 4 : 8) : 1;
  return [1, 2, 4, 8, 16].filter((bytes) => bytes <= most);
}

const flatSamples = (dtype: DType): Sample[] =>
  widthsIn(dtype).flatMap((bytes) =>
    [true, false].map((isSingle) => ({ dtype, bytes, isSingle, rank: 1, isFlat: true })),
  );

const viewSamples = (dtypes: DType[], ranks: number[]): Sample[] =>
  dtypes.flatMap((dtype) =>
    ranks.flatMap((rank) => widthsIn(dtype).map((bytes) => ({ dtype, bytes, rank, isFlat: false }))),
  );

/** A view that is no `NDArray` may not say what its data stands for. */
const withBareViews = (samples: Sample[]): Sample[] => [
  ...samples,
  ...samples.flatMap((each) =>
    'dtype' in each && Object.values(STORED_AS).includes(each.dtype) ? { ...each, lacksDtype: true } : [],
  ),
];

/** The ranks that tell some patterns apart. */
const ranksOf = (patterns: Pattern[]): number[] => [
  ...new Set([0, 1, 2, ...patterns.map(({ rank }) => Math.max(rank, 0))]),
];

const membersOf = (type: ApiType): ApiType[] => (type.form === 'union' ? type.of : [type]);

/** TypeScript takes an object for the plain components of another type, if the two have one in common. */
const passesFor = (given: Class, wanted: Class | undefined): boolean =>
  wanted?.plain === true &&
  componentsOf(given.definition).some(({ name }) => componentsOf(wanted.definition).some((each) => each.name === name));

function withoutComponents(type: ApiType): ApiType {
  if (type.form === 'union')
    return union(...type.of.filter(({ form }) => form !== 'components').map(withoutComponents));
  if (type.form === 'list' || type.form === 'nested') return { ...type, of: withoutComponents(type.of) };
  return 'values' in type ? { ...type, values: withoutComponents(type.values) } : type;
}

/** All that an argument's declared type lets through. `rivals` are what other forms take in its place. */
export function whole(type: ApiType, pattern: Pattern, rivals: Pattern[]): Part {
  const ranks = ranksOf([pattern, ...rivals]);
  const classes = new Set([pattern, ...rivals].flatMap((each) => each.class ?? []));
  const leaves = [...VALUES.flatMap(leavesOf), ...Array.from(classes, (of): Leaf => ({ is: 'object', of }))];
  const isTaken = (sample: Sample): boolean => costOf(sample, pattern) < NO;
  // A type says neither how large a number is, nor what rank a view has, nor what its data stands for.
  const isLike = (sample: Sample, rank: number): boolean => {
    if (isTaken({ ...sample, rank })) return true;
    if (!('leaf' in sample))
      return isTaken({ ...sample, rank, bytes: 1, dtype: STORED_AS[sample.dtype] ?? sample.dtype });
    const { leaf } = sample;
    if (leaf.is === 'object') return passesFor(leaf.of, pattern.class) && (pattern.rank < 0 || pattern.rank === rank);
    return 'bytes' in leaf && isTaken({ leaf: { ...leaf, bytes: 1 }, rank });
  };
  const hasViews = pattern.rank !== 0 && !pattern.class;
  const samples = [
    ...leaves.flatMap((leaf) => ranks.map((rank) => ({ leaf, rank }))),
    ...TYPED.flatMap(flatSamples),
    ...withBareViews(viewSamples([...TYPED, ...Object.keys(STORED_AS)], ranks)),
  ].filter((sample) => {
    const hasAnyRank = hasViews && ('leaf' in sample ? sample.rank > 1 && pattern.rank > 1 : !sample.isFlat);
    return isLike(sample, sample.rank) || (hasAnyRank && isLike(sample, Math.max(pattern.rank, 1)));
  });
  return { type, samples };
}

function splitIntrinsic(type: ApiType, pattern: Pattern, element: IntrinsicType, ranks: number[]): Split {
  const dtype = dtypeOf(element);
  // An elemental procedure has a signature for vectors alone.
  const isVectors = pattern.rank < 0 && !membersOf(type).some(({ form }) => form === 'any-rank');
  const depths = pattern.rank >= 0 ? [pattern.rank] : isVectors ? [1, 0] : [2, 3, 1, 0];
  const values = membersOf(acceptedValue(element));
  const lists = depths.flatMap((rank) =>
    (element.base === 'integer' && element.kind >= 8 ? values.toReversed() : values).map((value) => ({
      type: listsOf(value, rank, true),
      samples: leavesOf(value.form as Value).map((leaf) => ({ leaf, rank })),
    })),
  );
  const typed = TYPED.map(
    (each): Part => ({ type: { form: 'typed-array', dtype: each }, samples: flatSamples(each) }),
  ).filter(({ samples }) => samples.some((sample) => costOf(sample, pattern) < NO));
  const views: Part[] = [];
  if (dtype && pattern.rank !== 0 && !isVectors) {
    const stored = STORED_AS[dtype] ?? dtype;
    const alike = [stored, ...Object.keys(STORED_AS).filter((each) => STORED_AS[each] === stored)];
    const rank = pattern.rank < 0 ? 2 : pattern.rank;
    views.push(
      { type: { form: 'ndarray', dtype, rank }, samples: viewSamples([dtype], [rank]) },
      { type: { form: 'ndarray', dtype }, samples: viewSamples([dtype], ranks.slice(1)) },
      {
        type: { form: 'view', data: { form: 'typed-array', dtype: stored } },
        samples: withBareViews(viewSamples(alike, ranks.slice(1))),
      },
    );
  }
  const nothing: Part[] = pattern.nullable
    ? [{ type: simple('null'), samples: [{ leaf: { is: 'null' }, rank: 0 }] }]
    : [];
  const own = depths[0] === 1 ? typed.find((each) => 'dtype' in each.type && each.type.dtype === dtype) : undefined;
  const usual = [own ?? views[0] ?? lists[0], views[1] ?? own ?? lists[pattern.rank === 0 ? 1 : 0], lists[0]];
  return { parts: [...lists, ...typed, ...views, ...nothing], usual: usual.map((each) => each ?? (lists[0] as Part)) };
}

export function split(type: ApiType, pattern: Pattern, rivals: Pattern[]): Split {
  const { element } = pattern;
  if (element && element.base !== 'address')
    return splitIntrinsic(type, pattern, element, ranksOf([pattern, ...rivals]));
  const all = whole(type, pattern, rivals);
  const samples = all.samples.filter((sample) => !pattern.class || costOf(sample, pattern) < NO);
  const part = samples.length < all.samples.length ? { type: withoutComponents(type), samples } : all;
  return { parts: [part], usual: [part] };
}

/** The union of some parts, as shortly as it can be said. */
export function joined(parts: Part[]): ApiType {
  let types = parts.map(({ type }) => type);
  for (const [form, dtypes] of GROUPS) {
    const members = types.filter((type) => type.form === 'typed-array' && dtypes.includes(type.dtype));
    if (members.length === dtypes.length) types = [simple(form), ...types.filter((type) => !members.includes(type))];
  }
  const hasView = types.some(({ form }) => form === 'view');
  const hasAnyRank = types.some((type) => type.form === 'ndarray' && type.rank === undefined);
  return union(
    ...types.filter((type) => type.form !== 'ndarray' || !(hasView || (hasAnyRank && type.rank !== undefined))),
  );
}
