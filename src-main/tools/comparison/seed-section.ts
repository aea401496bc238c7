import { formatNumber, shortened } from '../../common/format';
import { meanOf } from '../../common/statistics';
import type { MetricInfo } from '../../runner/kind';
import { boxOf, boxPlot } from '../../views/charts/box-plot';
import { SERIES_COLOURS } from '../../views/charts/palette';
import type { ChartPanel, Control, ControlValues, Section, TablePanel } from '../../views/panels';
import {
  choiceControl,
  groupBy,
  meanScore,
  numericColumn,
  valueText,
  type Sample,
} from '../../views/samples';

const MAX_BOXES = 16;
const MAX_LABEL_LENGTH = 28;
/** Choices that are not keys. No key starts with a space. */
const WHOLE_SETTING = ' setting';
const NO_KEY = ' none';

interface SeedStudy {
  keys: readonly string[];
  samples: readonly Sample[];
  metric: MetricInfo;
}

/** Numbers ascend. Other values stay in the order in which they came. */
function groupByValue(samples: readonly Sample[], key: number): Sample[][] {
  const groups = groupBy(samples, ({ values }) => values[key]);
  const isNumeric = groups.every(([{ values }]) => typeof values[key] === 'number');
  return isNumeric ? groups.sort(([a], [b]) => Number(a.values[key]) - Number(b.values[key])) : groups;
}

const without = (values: readonly unknown[], key: number) => values.filter((_, at) => at !== key);

/** Box plots over seeds by setting, and the values of one key side by side. Nothing, if no box would hold two runs. */
export function seedSection(study: SeedStudy, given: ControlValues, moreControls: Control[] = []): Section[] {
  const { keys, samples } = study;
  const levels = keys.map((_, at) => groupByValue(samples, at));
  const repeats = (groups: Sample[][]) => groups.length * 2 <= samples.length;
  const boxKeys = keys.filter(
    (_, at) => levels[at].length > 1 && levels[at].length <= MAX_BOXES && repeats(levels[at]),
  );
  const hasSeeds = groupBy(samples, ({ values }) => values).length < samples.length;
  if (boxKeys.length === 0 && !hasSeeds) return [];

  const asChoices = (names: string[]) => names.map((name) => ({ value: name, label: name }));
  const pairKeys = boxKeys.filter((key) => levels[keys.indexOf(key)].length <= SERIES_COLOURS.length);
  const twoValued = pairKeys.filter((key) => levels[keys.indexOf(key)].length === 2);
  const isMethod = (key: string) => typeof samples[0].values[keys.indexOf(key)] !== 'number';
  const pair = choiceControl(
    {
      id: 'pair',
      label: 'Side by side',
      choices: [{ value: NO_KEY, label: 'Nothing' }, ...asChoices(pairKeys)],
    },
    given,
    twoValued.find(isMethod) ?? twoValued.at(-1) ?? NO_KEY,
  );
  const axisKeys = boxKeys.filter((key) => key !== pair.value);
  const axis = choiceControl(
    {
      id: 'axis',
      label: 'Boxes by',
      choices: [...asChoices(axisKeys), { value: WHOLE_SETTING, label: 'Whole setting' }],
    },
    given,
    axisKeys.length > 0 && (keys.length === boxKeys.length || !hasSeeds) ? axisKeys[0] : WHOLE_SETTING,
  );
  const [axisAt, pairAt] = [keys.indexOf(axis.value), keys.indexOf(pair.value)];
  return [
    {
      id: 'seeds',
      title: 'By setting',
      controls: [...moreControls, ...[axis, pair].filter(({ choices }) => choices.length > 1)],
      panels: [boxPanel(study, axisAt, pairAt), ...(pairAt < 0 ? [] : pairedTable(study, pairAt))],
    },
  ];
}

/** `axis` and `pair` are positions among the keys, or -1. */
function boxPanel({ keys, samples, metric }: SeedStudy, axis: number, pair: number): ChartPanel {
  const sign = metric.better === 'higher' ? -1 : 1;
  const otherKeys = without(keys, pair);
  const all =
    axis >= 0
      ? groupByValue(samples, axis)
      : groupBy(samples, ({ values }) => without(values, pair)).sort(
          (a, b) => sign * (meanScore(a) - meanScore(b)),
        );
  const columns = all.slice(0, MAX_BOXES);
  const nameOf = ({ values }: Sample) =>
    (axis >= 0 ? [values[axis]] : without(values, pair)).map(valueText).join(', ') || 'All';
  const groups = (pair < 0 ? [samples] : groupByValue(samples, pair)).map((group) => {
    const members = new Set(group);
    return {
      name: pair < 0 ? metric.label : shortened(`${keys[pair]} ${valueText(group[0].values[pair])}`, 60),
      boxes: columns.map((column) =>
        boxOf(column.filter((sample) => members.has(sample)).map(({ score }) => score)),
      ),
    };
  });
  const pooled = axis >= 0 && otherKeys.length > 1 ? ' and over the other keys' : '';
  const cut =
    all.length > columns.length ? ` These are the best ${columns.length} of ${all.length} settings.` : '';
  return boxPlot({
    id: 'boxes',
    title: `${metric.label} by ${axis >= 0 ? keys[axis] : 'setting'}`,
    help: `Each box is the spread over seeds${pooled}: the median, the quartiles and the extremes. A diamond is the mean.${cut}`,
    xName: axis >= 0 ? keys[axis] : shortened(otherKeys.join(', '), 100) || 'Setting',
    yName: metric.label,
    categories: columns.map(([first]) => shortened(nameOf(first), MAX_LABEL_LENGTH)),
    groups,
    markMeans: true,
  });
}

/** Each value of a key against the first, on runs that agree in the seed and in every other key. */
function pairedTable({ keys, samples, metric }: SeedStudy, key: number): TablePanel[] {
  const [reference, ...rivals] = groupByValue(samples, key);
  const twinId = ({ values, seed }: Sample) => JSON.stringify([seed, without(values, key)]);
  const twins = new Map(reference.map((sample) => [twinId(sample), sample.score]));
  const nameOf = ([{ values }]: Sample[]) => valueText(values[key]);
  const rows = rivals.flatMap((group) => {
    const pairs = group.filter((sample) => twins.has(twinId(sample)));
    if (pairs.length === 0) return [];
    const differences = pairs.map((sample) => sample.score - Number(twins.get(twinId(sample))));
    const mean = meanOf(differences);
    const error = Math.sqrt(
      meanOf(differences.map((each) => (each - mean) * (each - mean))) / (pairs.length - 1),
    );
    const wins = differences.filter((each) => (metric.better === 'higher' ? each > 0 : each < 0)).length;
    const own = meanScore(pairs);
    return {
      cells: [
        nameOf(group),
        own,
        nameOf(reference),
        own - mean,
        mean,
        error,
        `${formatNumber(wins)} of ${formatNumber(pairs.length)}`,
      ],
    };
  });
  if (rows.length === 0) return [];
  return [
    {
      type: 'table',
      id: 'pairs',
      title: `Paired by ${keys[key]}`,
      help: 'A pair is two runs with the same seed that differ only in this key. A difference within two standard errors may be chance.',
      columns: [
        { title: keys[key] },
        numericColumn('Mean'),
        { title: 'Against' },
        ...[
          'Its mean',
          'Difference',
          'Standard error',
          `Pairs in which it is ${metric.better ? 'better' : 'lower'}`,
        ].map(numericColumn),
      ],
      rows: rows.map(({ cells }) => ({ cells: cells.map((cell) => (Number.isNaN(cell) ? null : cell)) })),
    },
  ];
}
