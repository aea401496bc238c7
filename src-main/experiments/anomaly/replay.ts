import { formatNumber } from '../../common/format';
import { REASONS } from '../../models/detector/detector';
import type { StreamRow } from '../../models/stream-row';
import type { SavedRun } from '../../runner/kind';
import type { Replay } from '../../runner/replay';
import { StreamReplay } from '../../tools/inspector/stream-replay';
import type { Outcome } from '../../views/frame';
import type { AnomalyStream } from './anomaly-stream';
import { LEADING_COLUMNS, WARM_UP } from './result-columns';
import { anomalyExperiment } from './run';
import type { AnomalyConfig } from './schema';
import { idOf, inputColumns, streamName, streamsOf } from './streams';
import { streamKey } from './view/alert-table';

export async function replayAnomaly(run: SavedRun<AnomalyConfig>): Promise<Replay> {
  const { config } = run;
  const streams = streamsOf(config);
  const idAt = config.splitBy === undefined ? -1 : inputColumns(config).indexOf(config.splitBy);
  const streamsById = new Map<string | undefined, number[]>();
  streams.forEach(({ id }, at) => streamsById.set(id, [...(streamsById.get(id) ?? []), at]));
  const ownersOf = (row: StreamRow) => streamsById.get(idAt < 0 ? undefined : idOf(row.values[idAt])) ?? [];

  return new StreamReplay(run, {
    experiment: anomalyExperiment,
    streams: streams.map((stream) => ({
      key: streamKey(stream.id ?? '', stream.field),
      name: streamName(config, stream),
    })),
    poolerLearns: config.pooler.learn,
    witness: LEADING_COLUMNS.rawScore,
    network: (model, stream) => model.streams[stream].network,
    ownersOf: idAt < 0 ? undefined : ownersOf,
    stepped: (model, row) =>
      model
        .streamsFedBy(row)
        .sort((a, b) => b.score - a.score)
        .map((stream) => model.streams.indexOf(stream)),
    outcomes(model, stream, row, rowAt) {
      const input = rowAt(row);
      const isScored = input && model.streamsFedBy(input).includes(model.streams[stream]);
      return [scoresOf(config, isScored ? model.streams[stream] : undefined)];
    },
  });
}

function scoresOf({ threshold, memory }: AnomalyConfig, stream?: AnomalyStream): Outcome {
  const { rawScore = NaN, score = NaN, reason } = stream ?? {};
  const unexpected = memory.type === 'temporal' ? 'that burst' : 'that not even a weak segment expected';
  return {
    label: 'Scores',
    title: 'Anomaly',
    help: 'How the surprise becomes an alert.',
    figures: [
      {
        label: 'Raw score',
        value: formatNumber(rawScore),
        note: `The share of active columns ${unexpected}.`,
      },
      {
        label: 'Anomaly score',
        value: formatNumber(score),
        note: `How unusual the row is for this stream. An alert needs ${formatNumber(threshold)}.`,
      },
      {
        label: 'Alert',
        value: score >= threshold ? 'yes' : 'no',
        note:
          reason === WARM_UP
            ? 'None is raised during the warm-up.'
            : reason
              ? `${REASONS[reason]}.`
              : undefined,
      },
    ],
  };
}
