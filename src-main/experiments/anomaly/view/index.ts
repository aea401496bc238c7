import type { SavedRun } from '../../../runner/kind';
import type { Control, RunView, ViewRequest } from '../../../views/panels';
import { modelSection } from '../../../runner/stream/model-trace';
import type { AnomalyConfig } from '../schema';
import { streamName, streamsOf } from '../streams';
import { alertTable, describeAlert, streamKey } from './alert-table';
import { streamCharts, strongest } from './charts';
import { readField, readResults } from './results';
import { summarise } from './summary';

const SENSITIVITY = { min: 0, max: 90, step: 1 };

/** A sensitivity of 70 is the threshold 0.3. */
function thresholdOf(config: AnomalyConfig, { controls: { sensitivity } }: ViewRequest): number {
  if (typeof sensitivity !== 'number' || sensitivity === sensitivityOf(config.threshold))
    return config.threshold;
  return (100 - Math.max(SENSITIVITY.min, Math.min(SENSITIVITY.max, sensitivity))) / 100;
}

const sensitivityOf = (threshold: number) => Math.round(100 * (1 - threshold));

export async function anomalyView(run: SavedRun<AnomalyConfig>, request: ViewRequest): Promise<RunView> {
  const { config } = run;
  const { range } = request;
  const results = await readResults(run);
  if (results.table.length === 0) return { figures: [], sections: [] };
  const threshold = thresholdOf(config, request);
  const alerts = results.alertsAt(threshold);

  const streams = streamsOf(config).map((stream) => ({
    ...stream,
    key: streamKey(stream.id ?? '', stream.field),
    name: streamName(config, stream),
  }));
  // Unless one is chosen, the stream that the verdict names is shown. Neither the slider nor a live run changes it.
  const saved = threshold === config.threshold ? alerts : results.alertsAt(config.threshold);
  const [first] = run.record.status === 'running' ? saved : strongest(saved, 1, ({ score }) => score);
  const wanted = request.controls.stream ?? (first && describeAlert(config, results, first).key);
  const shown = streams.find(({ key }) => key === wanted) ?? streams[0];
  const series = results.seriesById.get(shown?.id ?? '');
  if (!series) return { figures: [], sections: [] };

  const controls: Control[] = [
    {
      type: 'slider',
      id: 'sensitivity',
      label: 'Sensitivity',
      help: 'Higher gives more alerts. It moves the threshold here only; the saved results keep theirs.',
      value: sensitivityOf(threshold),
      ...SENSITIVITY,
    },
  ];
  if (streams.length > 1) {
    const choices = streams.map(({ key, name }) => ({ value: key, label: name }));
    controls.unshift({ type: 'choice', id: 'stream', label: 'Stream', value: shown.key, choices });
  }

  const axis = series.axis();
  const field = await readField(run, results, series, shown.field);
  const [values, scores, ...details] = streamCharts({
    ...field,
    values: field.values.some(Number.isFinite) ? field.values : undefined,
    name: shown.name,
    unit: shown.field,
    axis,
    range,
    rows: series.rows,
    windows: series.windows,
    threshold,
  });
  return {
    ...summarise(config, results, alerts, threshold),
    sections: [
      { id: 'alerts', controls, panels: [values, scores, alertTable(config, results, alerts), ...details] },
      await modelSection(run, axis, range),
    ],
  };
}
