import { clamp } from '../../../common/statistics';
import { formatCount, formatNumber } from '../../../common/format';
import { BIT_SCALE, foldedWidth, labelledScale } from '../../../views/charts/bit-grid';
import { chartOption, xAxis, yAxis } from '../../../views/charts/chart-style';
import { COLOURS, SEQUENTIAL_SCALE } from '../../../views/charts/palette';
import type { ControlValues, Panel, Section } from '../../../views/panels';
import { respond, type Response, type TrainedPooler } from './trained-pooler';

const MAX_BARS = 4096;

const within = (value: unknown, highest: number, usual: number) =>
  typeof value === 'number' ? clamp(Math.round(value), 0, highest) : usual;

export const chosenInput = ({ inputs }: TrainedPooler, controls: ControlValues) =>
  within(controls.input, inputs.names.length - 1, 0);

export function oneInputSections(trained: TrainedPooler, controls: ControlValues): Section[] {
  const { inputs, pooler } = trained;
  const at = chosenInput(trained, controls);
  const response = respond(trained, at);
  const { input, output, overlaps } = response;
  const highest = inputs.bits.reduce((most, bits) => Math.max(most, bits.length), 1);
  const weakestWinner = output
    .toArray()
    .reduce((least, column) => Math.min(least, overlaps[column]), highest);
  const threshold = within(controls.threshold, highest, weakestWinner);
  const columns = pooler.options.columnDimensions[1] ?? foldedWidth(pooler.columnCount);
  const third = { type: 'grids', width: 'third' } as const;
  const panels: Panel[] = [
    {
      ...third,
      id: 'input',
      title: 'Input',
      help: `The ${inputs.width ? 'image' : 'number'} as bits, some on and some off. Similar inputs have many in common.`,
      grids: [
        {
          caption: `${formatNumber(input.count)} of ${formatCount(inputs.size, 'bit')} active`,
          columns: inputs.width ?? foldedWidth(inputs.size),
          values: input.toDense().subarray(0, inputs.size),
        },
      ],
      scale: BIT_SCALE,
    },
    {
      ...third,
      id: 'overlap-heatmap',
      title: 'Overlap',
      help: 'A column detects a pattern. Its overlap is how many active bits it connects to.',
      grids: [
        { caption: formatCount(pooler.columnCount, 'column'), columns, values: Float32Array.from(overlaps) },
      ],
      scale: { colours: SEQUENTIAL_SCALE, min: 0, max: Math.max(1, input.count), unit: 'bits' },
    },
    {
      ...third,
      id: 'sdr',
      title: 'SDR',
      help: 'The sparse distributed representation: the few columns with the most overlap.',
      grids: [
        { caption: `${formatCount(output.count, 'column')} active`, columns, values: output.toDense() },
      ],
      scale: labelledScale({ Winner: COLOURS.red }),
    },
  ];
  const player = {
    id: 'input',
    label: 'Input',
    value: at,
    frames: inputs.names.length,
    caption: inputs.names[at],
  };
  const slider = {
    id: 'threshold',
    label: 'Overlap threshold',
    help: "It starts at the weakest winner's overlap, and changes only the chart.",
    ...{ value: threshold, min: 0, max: highest, step: 1 },
  };
  return [
    {
      id: 'one-input',
      title: 'From input to SDR',
      controls: [{ type: 'player', ...player }],
      panels,
    },
    {
      id: 'overlaps',
      controls: [{ type: 'slider', ...slider }],
      panels: [overlapBars(response, threshold)],
    },
  ];
}

function overlapBars({ input, overlaps }: Response, threshold: number): Panel {
  const bars = Array.from(overlaps.subarray(0, MAX_BARS), (overlap, column) => [column, overlap]);
  const reaching = overlaps.filter((overlap) => overlap >= threshold).length;
  const style = { type: 'bar', barGap: '-100%', large: true, barMinWidth: 1 } as const;
  const markLine = {
    silent: true,
    symbol: 'none',
    label: { show: false },
    lineStyle: { color: COLOURS.ink },
    data: [{ yAxis: threshold }],
  };
  return {
    type: 'chart',
    id: 'column-overlaps',
    title: 'Overlap by column',
    help:
      `${formatNumber(reaching)} of ${formatCount(overlaps.length, 'column')} reach an overlap of ${threshold}.` +
      (overlaps.length > MAX_BARS ? ` The first ${formatNumber(MAX_BARS)} are drawn.` : ''),
    height: 220,
    option: chartOption({
      xAxis: xAxis('Column', {
        min: -1,
        max: bars.length,
        axisLabel: { showMinLabel: false, showMaxLabel: false },
      }),
      yAxis: yAxis('Overlap (bits)', {
        max: Math.max(1, input.count, threshold),
        axisLabel: { showMaxLabel: false },
      }),
      series: [
        {
          ...style,
          name: 'Below the threshold',
          color: COLOURS.faint,
          data: bars.filter((bar) => bar[1] < threshold),
        },
        {
          ...style,
          name: 'At or above it',
          color: COLOURS.red,
          markLine,
          data: bars.filter((bar) => bar[1] >= threshold),
        },
      ],
    }),
  };
}
