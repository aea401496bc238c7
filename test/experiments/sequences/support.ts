import { runInline, writeScratchFile } from '../../support/inline-run';

/** Sequences from strings of letters or from lists, named S1, S2 and so on. */
const setOf = (lists) => lists.map((data, at) => ({ name: `S${at + 1}`, data: [...data] }));

export const setFile = (lists) => writeScratchFile('set.json', JSON.stringify(setOf(lists)));

export const configOf = (training, tests, more = {}) => ({
  kind: 'sequences',
  data: setFile(training),
  ...(tests && { test: setFile(tests) }),
  ...more,
});

export const learn = (training, tests, more = {}) => runInline(configOf(training, tests, more));
