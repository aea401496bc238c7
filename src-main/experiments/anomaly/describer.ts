import type { RowReport } from '../../runner/stream/stream-model';
import type { Cell } from '../../runs/table-writer';
import type { AnomalyConfig } from './schema';
import { resultColumns, streamName, watchedFields } from './streams';

/** Tells what a row's results say, for `--emit`. */
export function describer(config: AnomalyConfig): (cells: readonly Cell[]) => RowReport {
  const columns = resultColumns(config);
  const names = ['id', 'field', 'value', 'expected', 'reason', 'alert', 'anomaly_score', 'detail'];
  const [id, field, value, expected, reason, alert, score, detail] = names.map((name) =>
    columns.indexOf(name),
  );
  const [firstField] = watchedFields(config);
  return (cells) => ({
    stream: streamName(config, {
      field: field < 0 ? firstField : String(cells[field] ?? firstField),
      id: id < 0 ? undefined : String(cells[id] ?? ''),
    }),
    value: cells[value],
    expected: cells[expected] ?? null,
    reason: cells[reason],
    alert: cells[alert] === 1,
    score: cells[score],
    detail: cells[detail] ?? null,
  });
}
