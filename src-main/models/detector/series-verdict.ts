import { log } from '../../common/portable-math';
import { loadState } from '../../common/saved-state';
import { toDigits } from '../../common/statistics';
import type { Value } from '../stream';
import { CombinationTrigger } from './combination-trigger';
import { Episodes, FEWEST_QUIET_ROWS, quietRowsOf } from './episodes';
import type { FieldDetector, FieldResult } from './field-detector';
import { scoreOf, WARM_UP } from './scorer';
import type { DetectorMethod } from './settings';

const [FIELDS, COMBINATION, SOURCES] = [0, 1, 2];
/** The part of the columns' disagreement in the novelty, beside the surprise of each. */
const COMBINATION_WEIGHT = 0.1;
/** Usual rows reach the lower scores, and would make an episode endless. */
const LASTING_LEVEL = 0.5;

/** A score comes before a missing value, and that before the warm-up. */
const rank = ({ score, reason }: FieldResult) => (reason === WARM_UP ? -2 : score >= 0 ? score : -1);

/** Makes one result of a row's fields: it watches them together, says which speaks for the row, and numbers episodes. */
export class SeriesVerdict {
  /** Of the field that scored highest, or that is most to blame. The first wins a tie. */
  leader?: FieldResult;
  /** NaN if no field has a value. */
  novelty = 0;
  episode: number | null = null;
  private readonly combination?: CombinationTrigger;
  private readonly news = new Episodes(SOURCES, FEWEST_QUIET_ROWS);
  private readonly state = { episodes: 0, rowsLeft: 0 };

  /** `warmUp` is the shortest of the fields'. `saved` is what `save` gave. */
  constructor(
    { detector }: DetectorMethod,
    private readonly threshold: number,
    private readonly warmUp: number,
    saved?: ReturnType<SeriesVerdict['save']>,
  ) {
    if (detector.type === 'triggers' && detector.combination)
      this.combination = new CombinationTrigger(warmUp, detector.history);
    if (saved === undefined) return;
    loadState(this.state, saved, 'detector');
    this.news.load(saved.news);
    this.combination?.load(saved.combination as ReturnType<CombinationTrigger['save']>);
  }

  /** `fields` have taken the row. `names` and `values` are of all watched columns, also those without a model yet. */
  step(fields: readonly FieldDetector[], names: readonly string[], values: readonly Value[]): void {
    const { combination, state, news } = this;
    let leader: FieldResult | undefined = fields[0];
    let level = 0;
    let squares = 0;
    let scored = 0;
    for (let at = 0; at < fields.length; at++) {
      const field = fields[at];
      if (at > 0 && rank(field) > rank(leader)) leader = field;
      if (field.reason === WARM_UP || Number.isNaN(field.score)) continue;
      level = Math.max(level, field.level);
      const { surprise } = field;
      squares += surprise * surprise;
      scored++;
    }
    let surprise = Math.sqrt(squares / scored);
    combination?.step(values);
    news.nextRow();
    const isJoint = combination !== undefined && combination.distance > 0;
    if (isJoint && scored > 0) {
      const { distance, strength } = combination;
      const score = scoreOf(strength);
      surprise += COMBINATION_WEIGHT * log(1 + distance * distance);
      level = score;
      news.isNews(FIELDS, leader.score);
      if (news.isNews(COMBINATION, score) && score > leader.score)
        leader = blamed(combination, score, fields, names, values);
    }
    this.leader = leader;
    this.novelty = !leader || leader.reason === WARM_UP ? 0 : scoreOf(surprise);

    // Columns that are watched together say steadily whether something is still wrong. A lone one does so in bursts.
    const isAlert = leader?.score >= this.threshold;
    if (isAlert && state.rowsLeft === 0) state.episodes++;
    if (isAlert || (state.rowsLeft > 0 && level >= Math.max(this.threshold, LASTING_LEVEL)))
      state.rowsLeft = 1 + (isJoint ? FEWEST_QUIET_ROWS : quietRowsOf(this.warmUp));
    this.episode = state.rowsLeft > 0 ? state.episodes : null;
    state.rowsLeft = Math.max(0, state.rowsLeft - 1);
  }

  save() {
    return { ...this.state, news: this.news.save(), combination: this.combination?.save() };
  }
}

function blamed(
  combination: CombinationTrigger,
  score: number,
  fields: readonly FieldDetector[],
  names: readonly string[],
  values: readonly Value[],
): FieldResult {
  const { places, excess } = combination.blame();
  const [field, value] = [names[places[0]], values[places[0]] ?? NaN];
  const own = fields.find((each) => each.field === field && each.reason !== WARM_UP);
  return {
    ...{ field, value, score, reason: 'combination', rawScore: own?.rawScore ?? NaN },
    expected: toDigits(Number(value) - toDigits(excess, 3), 12),
    finding: {
      reason: 'combination',
      detail: `the columns disagree, most of all ${places.map((place) => names[place]).join(', ')}`,
    },
  };
}
