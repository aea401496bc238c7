import type { SDR } from '../../htm/sdr';
import type { Metrics } from '../../runs/run-record';
import type { Region } from '../region/region';
import type { PlannedConfig } from '../../experiments/forecast/schema';
import { metricKey } from '../../experiments/forecast/metric-keys';
import { CategoryBaselines, NumberBaselines, type Baselines } from './baselines';
import { ClassicReadout } from './classic-readout';
import { History } from './history';
import { BASELINE, FINAL, HTM, Horizon } from './horizon';
import { loadState } from './plain-state';
import type { Readout } from './readout';
import { SoftCategoryReadout, SoftNumberReadout } from './soft-readout';

const BUCKETS_IN_USUAL_RANGE = 100;

function buildReadout(config: PlannedConfig, network: Region): Readout {
  const { classifier, steps, categorical, field, usualRange = { low: 0, high: 1 } } = config;
  if (classifier.type === 'soft')
    return new (categorical ? SoftCategoryReadout : SoftNumberReadout)(network, steps, classifier);
  const options = { steps, alpha: classifier.alpha, cellsPerColumn: config.memory.cellsPerColumn };
  if (categorical) return new ClassicReadout(options);
  const levelTypes = ['rdse', 'hashed', 'scalar', 'log', 'adaptive'];
  const at = config.encoders.findIndex(
    (encoder) => encoder.field === field && levelTypes.includes(encoder.type),
  );
  const encoder = network.encoder.parts[at]?.encoder;
  const width = (usualRange.high - usualRange.low) / BUCKETS_IN_USUAL_RANGE;
  return new ClassicReadout(
    options,
    (value) => encoder?.bucket(value) ?? Math.floor((value - usualRange.low) / width),
  );
}

/** Forecasts a stream of numbers, or of numbered categories, from a network's activity and from baselines. */
export class Forecaster {
  readonly horizons: Horizon[];
  private readonly history: History;
  private readonly baselines: Baselines;
  private readonly readout: Readout;

  constructor(
    private readonly config: PlannedConfig,
    network: Region,
  ) {
    const { steps, seasons, categorical, blend } = config;
    this.history = new History(seasons, config.rowSeconds * 1000, Math.max(...steps));
    this.baselines = categorical
      ? new CategoryBaselines(this.history, seasons, steps)
      : new NumberBaselines(this.history, seasons);
    this.readout = buildReadout(config, network);
    this.horizons = steps.map(
      (each, index) => new Horizon({ steps: each, index, categorical, blend }, this.readout, this.baselines),
    );
  }

  /** Whether a value has been seen, from which on forecasts are made. */
  get started(): boolean {
    return !Number.isNaN(this.history.state.last);
  }

  /** Learns the row's value, which may be NaN, then puts a new forecast in place of each recalled one. */
  advance(row: number, wallClock: number, value: number, cells: SDR, floor: number): void {
    if (!Number.isNaN(value)) this.baselines.observe(value);
    this.history.add(value, wallClock);
    this.readout.step(row, value, cells);
    if (this.started) for (let i = 0; i < this.horizons.length; i++) this.horizons[i].issue(floor);
  }

  metrics(): Metrics {
    const { categorical } = this.config;
    const metrics: Metrics = {};
    for (const { options, state, firstBaseline } of this.horizons) {
      const mean = (total: number) =>
        state.scored > 0 && Number.isFinite(total) ? total / state.scored : null;
      const add = (method: string, member: number) => {
        const errors = state.totalErrors[member];
        const key = metricKey(method, categorical ? 'accuracy' : 'mae', options.steps);
        metrics[key] = mean(categorical ? state.scored - errors : errors);
      };
      add('', FINAL);
      if (!categorical) {
        const meanSquare = mean(state.squaredErrors[FINAL]);
        metrics[metricKey('', 'rmse', options.steps)] = meanSquare && Math.sqrt(meanSquare);
        metrics[metricKey('', 'coverage', options.steps)] = mean(state.covered);
      }
      add('htm', HTM);
      add('baseline', BASELINE);
      this.baselines.keys.forEach(
        (key, i) => state.ownForecasts[firstBaseline + i] > 0 && add(key, firstBaseline + i),
      );
      metrics[metricKey('', 'scored_rows', options.steps)] = state.scored;
    }
    return metrics;
  }

  save() {
    return { numbers: structuredClone(this.numbers), readout: this.readout.save() };
  }

  load(saved: ReturnType<Forecaster['save']>): void {
    loadState(this.numbers, saved?.numbers);
    this.readout.load(saved.readout);
  }

  private get numbers() {
    const horizons = this.horizons.map((horizon) => horizon.state);
    return { history: this.history.state, baselines: this.baselines.state, horizons };
  }
}
