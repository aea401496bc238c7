import { formatTime } from '../../../src-main/common/time';
import { kindNamed } from '../../../src-main/runner/registry';
import { Random } from '../../../src-main/htm/random';
import { readResults, runInline, writeScratchFile } from '../../support/inline-run';

export const HOUR = 3_600_000;

export const stamp = (row, step = HOUR) => formatTime(Date.UTC(2024, 0, 1) + row * step);

export const series = (length, valueAt) => Array.from({ length }, (_, row) => valueAt(row));

/** A daily cycle of hourly values, with seeded noise. */
export function dailyLoad(length, seed = 1) {
  const random = new Random(seed);
  return series(length, (row) => Math.round(100 + 40 * Math.sin((row * Math.PI) / 12) + 4 * random.next()));
}

/** Columns by name, as the text of a CSV file. */
export function csv(columns) {
  const lists = Object.values<unknown[]>(columns);
  return [Object.keys(columns), ...lists[0].map((_, row) => lists.map((list) => list[row]))].join('\n');
}

export const hourly = (values, more = {}) =>
  csv({ timestamp: series(values.length, stamp), value: values, ...more });

export const anomalyConfig = (text, more = {}) => ({
  kind: 'anomaly',
  data: writeScratchFile('data.csv', text),
  ...more,
});

export async function detect(text, more = {}) {
  const run = await runInline(anomalyConfig(text, more));
  const rows = readResults(run);
  return { run, rows, alerts: rows.filter((row) => row.alert === '1').map((row) => Number(row.row)) };
}

export async function viewOf(run, controls = {}, range?) {
  const view = await kindNamed(run.record.kind).view(run, { controls, range });
  const panels = view.sections.flatMap((section) => section.panels);
  return {
    ...view,
    panel: Object.fromEntries(panels.map((panel) => [panel.id, panel])),
    figure: Object.fromEntries(view.figures.map(({ label, value }) => [label, value])),
  };
}
