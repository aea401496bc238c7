export const MODEL_FILE = 'model.state';

export const NEWBORN_FILE = 'newborn.csv';
export const NEWBORN_COLUMNS = ['pass', 'kept'];

export const CYCLES_FILE = 'cycles.csv';
export const SCORE_KEYS = [
  'predicted',
  'exact',
  'learned',
  'segments',
  'synapses',
  'bursting',
  'usage',
] as const;
export const CYCLE_COLUMNS = ['cycle', ...SCORE_KEYS];

export const RESULT_COLUMNS = [
  ...['test', 'position', 'input', 'actual', 'predicted', 'candidates', 'sequence', 'hit'],
  ...['tied', 'context', 'sources', 'baseline', 'baseline_hit', 'determined'],
];

/** Between the items of a list in one cell. */
export const LIST_MARK = '|';
