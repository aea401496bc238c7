import { assertState } from '../common/saved-state';
import { isMissing } from '../htm/encoders/encoder';
import type { StreamRow, Value } from './stream';

/** The columns that say where a sequence begins, as NuPIC's flags R and S do. `false` is none. */
export interface ResetSettings {
  resetColumn?: string | false;
  sequenceColumn?: string | false;
}

export function resetColumns({ resetColumn, sequenceColumn }: ResetSettings): string[] {
  return [resetColumn || [], sequenceColumn || []].flat();
}

const isSet = (flag: Value) => (typeof flag === 'string' ? /^(?:true|t|yes|1)$/i.test(flag) : Boolean(flag));

/** Tells which rows begin a sequence, so that the memory does not learn them as following the row before. */
export class SequenceStarts {
  private readonly resetAt: number;
  private readonly sequenceAt: number;

  constructor(
    { resetColumn, sequenceColumn }: ResetSettings,
    fields: readonly string[],
    /** The name of the present sequence. It is all that there is to save. */
    public sequence: string | null = null,
  ) {
    assertState(sequence === null || typeof sequence === 'string', 'model');
    this.resetAt = resetColumn ? fields.indexOf(resetColumn) : -1;
    this.sequenceAt = sequenceColumn ? fields.indexOf(sequenceColumn) : -1;
  }

  /** Call it once for each row. */
  startsAt({ values }: StreamRow): boolean {
    const { resetAt, sequenceAt, sequence: earlier } = this;
    if (sequenceAt >= 0 && !isMissing(values[sequenceAt])) this.sequence = String(values[sequenceAt]);
    return (resetAt >= 0 && isSet(values[resetAt])) || (earlier !== null && earlier !== this.sequence);
  }
}
