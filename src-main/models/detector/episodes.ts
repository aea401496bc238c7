import { areFinite, assertState, isCount } from '../../common/saved-state';

/** An episode is reported once at each of these scores that it reaches. */
const LEVELS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.75, 0.9];

/** The quiet rows that end an episode, as a share of the warm-up: a short stream has short episodes. */
const QUIET_SHARE = 0.07;
export const FEWEST_QUIET_ROWS = 3;

export const quietRowsOf = (warmUp: number) => Math.max(FEWEST_QUIET_ROWS, Math.round(warmUp * QUIET_SHARE));

/**
 * Lets through only the scores that are news, so that an episode raises one alert and not one per row. It knows no
 * threshold, which can therefore be moved after the run.
 */
export class Episodes {
  private row = 0;
  /** By source and level, the row until which that level is no news. The last source is what was reported. */
  private readonly mutedUntil: Float64Array;

  constructor(
    private readonly sources: number,
    private readonly quietRows: number,
  ) {
    this.mutedUntil = new Float64Array((sources + 1) * LEVELS.length);
  }

  nextRow(): void {
    this.row++;
  }

  /** A source that stays high mutes only itself: a slow one must not hide the sudden events of another. */
  isNews(source: number, score: number, mayBeNews = true): boolean {
    let levels = 0;
    while (levels < LEVELS.length && score >= LEVELS[levels]) levels++;
    if (levels === 0) return false;
    const isNews = mayBeNews && !this.isMuted(source, levels) && !this.isMuted(this.sources, levels);
    this.mute(source, levels);
    if (isNews) this.mute(this.sources, levels);
    return isNews;
  }

  save() {
    return { row: this.row, mutedUntil: this.mutedUntil.slice() };
  }

  load(saved: ReturnType<Episodes['save']>): void {
    assertState(isCount(saved?.row) && areFinite(saved.mutedUntil), 'detector');
    // Release 1.0.0 had fewer sources.
    const reported = saved.mutedUntil.length - LEVELS.length;
    assertState(reported % LEVELS.length === 0 && isCount(reported, this.mutedUntil.length), 'detector');
    this.mutedUntil.set(saved.mutedUntil.subarray(0, reported));
    this.mutedUntil.set(saved.mutedUntil.subarray(reported), this.sources * LEVELS.length);
    this.row = saved.row;
  }

  private isMuted(source: number, levels: number): boolean {
    return this.mutedUntil[source * LEVELS.length + levels - 1] >= this.row;
  }

  private mute(source: number, levels: number): void {
    const start = source * LEVELS.length;
    for (let at = start; at < start + levels; at++) this.mutedUntil[at] = this.row + this.quietRows;
  }
}
