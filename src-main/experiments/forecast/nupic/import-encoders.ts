import { quote } from '../../../common/format';
import type { RawConfig } from '../../../common/key-paths';
import { withoutAbsent, type KeyGroup } from './key-group';

/** Of `n`, `radius` and `resolution`, NuPIC writes 0 for those that are not set. */
function spacing(given: KeyGroup): RawConfig {
  return Object.fromEntries(
    Object.entries(given.takeAll('n', 'radius', 'resolution')).filter(([, value]) => value !== 0),
  );
}

function randomDistributed(given: KeyGroup): RawConfig {
  if (!given.has('resolution'))
    throw given.complaint('resolution', 'This encoder needs a resolution, in the units of its column.');
  return { type: 'rdse', ...given.takeAll('resolution', 'w', 'n', 'offset') };
}

function date(given: KeyGroup): RawConfig {
  /** A field is `w`, or `[w, more]`. 0 leaves it out. */
  const field = (key: string, describe: (more: unknown) => RawConfig) => {
    const [w, more] = [given.take(key)].flat();
    return w ? withoutAbsent({ w, ...describe(more) }) : undefined;
  };
  const cycle = (key: string) => field(key, (radius) => ({ radius }));
  const dayName = (day: unknown) => String(day).toLowerCase().slice(0, 3);
  const dateText = (holiday: unknown) =>
    [holiday]
      .flat()
      .map((part) => String(part).padStart(2, '0'))
      .join('-');
  const holidays = () => {
    const list = given.take('holidays');
    return { dates: Array.isArray(list) && list.length > 0 ? list.map(dateText) : undefined };
  };
  return {
    type: 'date',
    season: cycle('season'),
    dayOfWeek: cycle('dayOfWeek'),
    timeOfDay: cycle('timeOfDay'),
    weekend: field('weekend', () => ({})),
    customDays: field('customDays', (days) => ({ days: [days].flat().map(dayName) })),
    holiday: field('holiday', holidays),
  };
}

const widening = (type: string, given: KeyGroup) => ({
  type,
  ...given.takeAll('w', 'n', 'minval', 'maxval'),
});

const TRANSLATIONS = new Map<string, (given: KeyGroup) => RawConfig>(
  Object.entries({
    RandomDistributedScalarEncoder: randomDistributed,
    ScalarEncoder: (given) => ({
      type: 'scalar',
      ...given.takeAll('w', 'minval', 'maxval'),
      ...spacing(given),
      periodic: given.takeSwitch('periodic'),
      clipInput: given.takeSwitch('clipInput'),
    }),
    AdaptiveScalarEncoder: (given) => widening('adaptive', given),
    DeltaEncoder: (given) => widening('delta', given),
    ScalarSpaceEncoder: (given) => widening(given.take('space') === 'delta' ? 'delta' : 'adaptive', given),
    LogEncoder: (given) => ({
      type: 'log',
      w: 5,
      ...given.takeAll('w', 'minval', 'maxval'),
      ...spacing(given),
    }),
    CategoryEncoder: (given) => ({ type: 'category', ...given.takeAll('w', 'categoryList') }),
    SDRCategoryEncoder: (given) => ({ type: 'hashedCategory', ...given.takeAll('w', 'n') }),
    DateEncoder: date,
    CoordinateEncoder: (given) => ({
      type: 'coordinate',
      x: 'x',
      y: 'y',
      radiusField: 'radius',
      ...given.takeAll('w', 'n'),
    }),
    GeospatialCoordinateEncoder: (given) => ({
      type: 'geospatial',
      ...{ latitude: 'latitude', longitude: 'longitude', speed: 'speed' },
      ...given.takeAll('w', 'n', 'scale', 'timestep'),
    }),
    PassThroughEncoder: (given) => ({ type: 'passThrough', ...given.takeAll('w', 'n') }),
    SparsePassThroughEncoder: (given) => ({ type: 'passThrough', sparse: true, ...given.takeAll('w', 'n') }),
  } satisfies Record<string, (given: KeyGroup) => RawConfig>),
);

/** The model's encoders in NuPIC's order, and the column of one that serves only the classifier. */
export function importEncoders(given: KeyGroup): { encoders: RawConfig[]; classifierField?: unknown } {
  const encoders: RawConfig[] = [];
  let classifierField: unknown;
  for (const key of given.keys.sort()) {
    const entry = given.group(key);
    if (entry.keys.length === 0) continue;
    const field = entry.take('fieldname') ?? key;
    if (entry.take('classifierOnly')) {
      classifierField = field;
      continue;
    }
    const type = String(entry.take('type'));
    const translate = TRANSLATIONS.get(type);
    if (!translate)
      throw entry.complaint(
        'type',
        `There is no ${quote(type)}. The encoders are ${[...TRANSLATIONS.keys()].join(', ')}.`,
      );
    encoders.push(withoutAbsent({ ...translate(entry), field }));
  }
  return { encoders, classifierField };
}
