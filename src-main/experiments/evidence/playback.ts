import { formatCount, formatNumber } from '../../common/format';
import { positionOf, clamp } from '../../common/statistics';
import { targetOverlaps, type Range } from '../../htm/evidence/targets';
import { overlapMatrix } from '../../htm/sdr-statistics';
import type { SavedRun } from '../../runner/kind';
import { parseBits, type Bits } from './bits';
import { shownTargetsSchema, TABLES, TARGETS_FILE } from './run-files';
import { overlapRange, scheduleOf } from './schedule';
import type { EvidenceConfig } from './schema';

/** How many objects the strip plot follows. */
const STRIP_OBJECTS = 10;

/** One moment of the training. Matrices are over all shown objects, with NaN for those yet to join. */
export interface Frame {
  /** Says which epoch and stage it is. */
  caption: string;
  target: Float32Array;
  achieved: Float32Array;
  /** Achieved minus target. */
  error: Float32Array;
  /** Of the first objects. */
  stripSdrs: Bits[];
  /** Its place on the error curve. */
  point: [epoch: number, errorBits: number];
}

/** The snapshots of a run, as far as they are written. */
export interface Playback {
  frameCount: number;
  frame(index: number): Frame;
  /** Of the shown objects. */
  names: string[];
  stripNames: string[];
  objectCount: number;
  overlaps: Range;
  /** Of the whole run. */
  epochs: number;
  curve: [epoch: number, errorBits: number][];
}

/** Quick enough to call for each frame: the tables are cached, and only that frame's lines are parsed. */
export async function openPlayback(run: SavedRun<EvidenceConfig>): Promise<Playback | undefined> {
  const shown = run.folder.readValidState(TARGETS_FILE, shownTargetsSchema);
  if (!shown) return undefined;
  const { config } = run;
  const { epochs, epochsPerStage } = scheduleOf(config);
  const { objects, names, evidence, stages } = shown;
  const snapshots = await run.table(TABLES.snapshots.file, { numbers: ['epoch'], texts: ['bits'] });
  const errors = await run.table(TABLES.errors.file, { numbers: ['epoch', 'error_bits'] });
  const [lineEpochs, lineBits] = [snapshots.numbers('epoch'), snapshots.texts('bits')];
  const [curveEpochs, curveErrors] = [errors.numbers('epoch'), errors.numbers('error_bits')];

  const stageAt = (epoch: number) => clamp(Math.ceil(epoch / epochsPerStage) || 1, 1, stages.length) - 1;
  const linesAt = (epoch: number) => Math.max(1, positionOf(objects, stages[stageAt(epoch)].objects));
  const starts: number[] = [];
  for (let line = 0; line < snapshots.length; line += linesAt(lineEpochs[line])) {
    // While the run is live, the last frame may be written only in part, or before its error is.
    const isWhole = line + linesAt(lineEpochs[line]) <= snapshots.length;
    if (isWhole && lineEpochs[line] <= curveEpochs[errors.length - 1]) starts.push(line);
  }
  if (starts.length === 0) return undefined;

  function frame(index: number): Frame {
    const epoch = lineEpochs[starts[index]];
    const stage = stageAt(epoch);
    const sdrs = lineBits.slice(starts[index], starts[index] + linesAt(epoch)).map(parseBits);
    const targets = targetOverlaps(evidence, stages[stage].range, overlapRange(config));
    const overlaps = overlapMatrix(sdrs, config.sdr_length);
    const [target, achieved, error] = [0, 1, 2].map(() => new Float32Array(targets.length).fill(NaN));
    for (let row = 0; row < sdrs.length; row++) {
      for (let column = 0, cell = row * names.length; column < sdrs.length; column++, cell++) {
        target[cell] = targets[cell];
        achieved[cell] = overlaps[row * sdrs.length + column];
        error[cell] = row === column ? 0 : achieved[cell] - target[cell];
      }
    }
    const inStage = stages.length > 1 ? `, stage ${stage + 1} of ${stages.length}` : '';
    return {
      caption: `Epoch ${formatNumber(epoch)}${inStage}, ${formatCount(stages[stage].objects, 'object')}`,
      ...{ target, achieved, error },
      stripSdrs: sdrs.slice(0, STRIP_OBJECTS),
      point: [epoch, curveErrors[positionOf(curveEpochs, epoch)]],
    };
  }

  return {
    frameCount: starts.length,
    frame,
    names,
    stripNames: names.slice(0, STRIP_OBJECTS),
    objectCount: stages[stages.length - 1].objects,
    overlaps: overlapRange(config),
    epochs,
    curve: Array.from(curveEpochs, (epoch, at) => [epoch, curveErrors[at]]),
  };
}
