import { formatNumber } from '../../common/format';
import { isMissing } from '../../htm/encoders/encoder';
import type { FieldDetector } from '../../models/detector/field-detector';
import type { SavedRun } from '../../runner/kind';
import type { Replay } from '../../runner/replay';
import { replayStream } from '../../tools/inspector/split-replay';
import type { Outcome } from '../../views/frame';
import { explainAlert } from './explain';
import { anomalyExperiment } from './run';
import type { AnomalyConfig } from './schema';
import { LEADING_COLUMNS, streamName, streamsOf } from './streams';
import { streamKey } from './view/alert-table';

export async function replayAnomaly(run: SavedRun<AnomalyConfig>): Promise<Replay> {
  const { config } = run;
  const hasValue = (stream: FieldDetector) => !isMissing(stream.value);
  return replayStream(run, {
    experiment: anomalyExperiment,
    streams: (own) =>
      streamsOf(own).map((stream) => ({
        key: streamKey(stream.id ?? '', stream.field),
        name: streamName(config, stream),
      })),
    poolerLearns: config.pooler.learn,
    witness: LEADING_COLUMNS.rawScore,
    region: (model, stream) => model.streams[stream].region,
    stepped: ({ streams }) =>
      streams
        .filter(hasValue)
        .sort((a, b) => b.score - a.score)
        .map((stream) => streams.indexOf(stream)),
    outcomes: ({ streams }, stream) => [scoresOf(config, [streams[stream]].find(hasValue))],
    explain: explainAlert,
  });
}

function scoresOf({ memory }: AnomalyConfig, stream?: FieldDetector): Outcome {
  const { rawScore = NaN, score = NaN } = stream ?? {};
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
        note: 'How unusual the row is for this stream alone.',
      },
    ],
  };
}
