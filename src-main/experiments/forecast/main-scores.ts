import { meanOf } from '../../common/statistics';
import type { MainScore, SavedRun } from '../../runner/kind';
import { describeMetric, type Measure, metricKey } from './metric-keys';
import { type ForecastConfig, seriesOf } from './schema';
import { readFuture } from './view/future';
import { spanText } from './view/spans';
import { readPathErrors } from './view/track-record';

/** A path has a few dozen trials at most. Trying it from other rows moves its error by nearly this share. */
const LEAST_PATH_GAP = 0.1;

/** The error at each of `steps`, that of the whole path in its trials, and the share that the interval held. */
export async function mainScores(run: SavedRun<ForecastConfig>): Promise<MainScore[]> {
  if (run.record.status !== 'finished') return [];
  const [config] = seriesOf(run.config);
  const { categorical, rowSeconds, steps } = config;
  const [measure, name]: [Measure, string] = categorical ? ['accuracy', 'Accuracy'] : ['mae', 'Mean error'];
  const score = (key: string, label: string, value = run.record.metrics[key]): MainScore[] =>
    typeof value === 'number' ? [{ ...describeMetric(key), key, label, value }] : [];
  const ahead = (rows: number) => `${spanText(rows, rowSeconds)} ahead`;

  async function ofPath(): Promise<MainScore[]> {
    const { errors } = await readPathErrors({ ...run, config: {} });
    const future = await readFuture({ ...run, config }, 0);
    if (errors.length === 0 || future.ahead.length < 2) return [];
    const error = meanOf([...errors]);
    const key = metricKey('path', measure, future.ahead.length);
    const [own] = score(key, `${name} over ${future.span}`, categorical ? 1 - error : error);
    return [{ ...own, curve: 'error-by-horizon/Path', leastGap: LEAST_PATH_GAP }];
  }

  return [
    ...steps.flatMap((each) => score(metricKey('', measure, each), `${name} ${ahead(each)}`)),
    ...(await ofPath()),
    ...score(metricKey('', 'coverage', steps[0]), `Share inside the interval ${ahead(steps[0])}`),
  ];
}
