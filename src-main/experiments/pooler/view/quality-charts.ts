import type { LineSeriesOption } from 'echarts';
import { toPercent } from '../../../common/statistics';
import { chartOption, xAxis, yAxis } from '../../../views/charts/chart-style';
import { COLOURS } from '../../../views/charts/palette';
import type { Panel, Section } from '../../../views/panels';
import { NOISE_LEVELS, type Measures } from '../measure';
import type { PoolerExperiment } from '../schema';
import type { TrainedPooler } from './trained-pooler';

const PERCENT = { min: 0, max: 100 };
const percent = (share: number | null) => (share === null ? null : toPercent(share));

function line(name: string, color: string, data: (number | null)[][]): LineSeriesOption {
  return { type: 'line', name, color, data, showSymbol: data.length < 3, clip: false };
}

function stabilityChart({ epochs }: TrainedPooler, config: PoolerExperiment): Panel {
  const byEpoch = (key: 'stability' | 'usedShare') =>
    epochs.map((epoch, at) => [at + 1, percent(epoch[key])]);
  const boosted = Math.min(config.epochs, config.boostedEpochs ?? 0);
  const markArea: LineSeriesOption['markArea'] = {
    silent: true,
    itemStyle: { color: COLOURS.wash, opacity: 0.5 },
    label: { position: 'insideBottom', color: COLOURS.muted, opacity: 1 },
    data:
      boosted > 0 && config.pooler.boostStrength > 0
        ? [[{ name: 'Boosting', xAxis: 0 }, { xAxis: boosted }]]
        : [],
  };
  return {
    type: 'chart',
    id: 'stability',
    title: 'Stability by epoch',
    help: 'An epoch shows every input once. Boosting helps columns that seldom win, which spreads the work but keeps the SDRs moving.',
    height: 230,
    option: chartOption({
      xAxis: xAxis('Epoch', { min: 0, max: config.epochs, minInterval: 1 }),
      yAxis: yAxis('Share of columns (%)', PERCENT),
      series: [
        { ...line('Kept since the epoch before', COLOURS.blue, byEpoch('stability')), markArea },
        line('Won at least once', COLOURS.orange, byEpoch('usedShare')),
      ],
    }),
  };
}

function similarityChart({ trained, untrained }: TrainedPooler): Panel {
  const dots = (name: string, color: string, { pairs }: Measures) => ({
    type: 'scatter' as const,
    name,
    color,
    symbolSize: 5,
    itemStyle: { opacity: 0.75 },
    data: pairs.map((pair) => pair.map(percent)),
  });
  return {
    type: 'chart',
    id: 'similarity',
    title: 'Similar inputs, similar SDRs',
    help: 'Each dot is a pair of inputs, and similarity is their share of common bits. Training tends to leave only close inputs sharing columns.',
    width: 'half',
    option: chartOption({
      xAxis: xAxis('Similarity of the inputs (%)', PERCENT),
      yAxis: yAxis('Similarity of the SDRs (%)', PERCENT),
      tooltip: { trigger: 'item' },
      series: [dots('Untrained', COLOURS.faint, untrained), dots('Trained', COLOURS.blue, trained)],
    }),
  };
}

function noiseChart({ trained, untrained }: TrainedPooler): Panel {
  const curve = ({ keptUnderNoise }: Measures) =>
    NOISE_LEVELS.map((level, at) => [percent(level), percent(keptUnderNoise[at])]);
  return {
    type: 'chart',
    id: 'noise',
    title: 'Robustness to noise',
    help: "Noise moves some of an input's active bits to random places. A good pooler still gives the same columns.",
    width: 'half',
    option: chartOption({
      xAxis: xAxis('Active input bits moved (%)', PERCENT),
      yAxis: yAxis('Columns kept (%)', PERCENT),
      series: [
        line('Untrained', COLOURS.faint, curve(untrained)),
        line('Trained', COLOURS.blue, curve(trained)),
      ],
    }),
  };
}

export function qualitySection(trained: TrainedPooler, config: PoolerExperiment): Section {
  const panels = [stabilityChart(trained, config), similarityChart(trained), noiseChart(trained)];
  return { id: 'quality', title: 'How good the SDRs are', panels };
}
