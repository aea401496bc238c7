import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  bestThresholds,
  nabScore,
  PROFILE_NAMES,
  rowsReaching,
  sumTallies,
  tallyAlerts,
} from '../../../src-main/experiments/anomaly/labels/nab-score';
import {
  readWindowsFile,
  windowNumbers,
  windowsForFile,
  windowsOfRows,
} from '../../../src-main/experiments/anomaly/labels/windows';
import { writeScratchFile } from '../../support/inline-run';
import { hasSharedData, sharedData } from '../../support/prerequisites';

const labels = { windows: [{ first: 100, last: 119 }], probation: 15 };
const standard = (alerts) => nabScore(tallyAlerts(alerts, labels), 'standard');

describe('the NAB score', () => {
  it('is 0 for silence and 100 for an alert on the first row of each window', () => {
    expect(standard([])).toBe(0);
    expect(standard([100])).toBeCloseTo(100, 10);
  });

  it('counts the first alert of a window only, and less the later it is', () => {
    expect(standard([110, 111, 119])).toBe(standard([110]));
    expect(standard([110])).toBeCloseTo(50 + (50 * Math.tanh(1.25)) / Math.tanh(2.5), 10);
  });

  it('charges a false alarm in full, less just after a window, and not in the probation', () => {
    expect(standard([50])).toBeCloseTo(-5.5, 10);
    expect(standard([120])).toBeCloseTo(-5.5 * Math.tanh(2.5 / 19), 10);
    expect(standard([14])).toBe(0);
  });

  it('leaves out a window within the probation, and copes with one of a single row', () => {
    const windows = windowsOfRows([1, 0, 0, 1, 0, 0]);
    const tally = tallyAlerts([3, 4], { windows, probation: 2 });
    expect(tally).toMatchObject({ windows: 1, hits: 1, falseAlarms: 1 });
    expect(nabScore(tally, 'standard')).toBeCloseTo(100 - 5.5 * Math.tanh(2.5), 10);
  });

  it('finds the threshold that trying every one finds', () => {
    const row = fc.tuple(fc.constantFrom(0, 0, 1, 1, 1), fc.constantFrom(0, 0.2, 0.4, 0.6, 1));
    fc.assert(
      fc.property(fc.array(fc.array(row, { maxLength: 30 }), { maxLength: 3 }), (files) => {
        const corpus = files.map((rows) => ({
          windows: windowsOfRows(rows.map(([label]) => label)),
          scores: rows.map(([, score]) => score),
          probation: 2,
        }));
        const best = bestThresholds(corpus);
        for (const profile of PROFILE_NAMES) {
          const at = (threshold) =>
            nabScore(
              sumTallies(corpus.map((s) => tallyAlerts(rowsReaching(s.scores, threshold), s))),
              profile,
            ) ?? 0;
          const highest = Math.max(...[0.2, 0.4, 0.6, 1, 1.1].map(at));
          expect(best[profile].score ?? 0).toBeCloseTo(highest, 9);
          expect(at(best[profile].threshold)).toBeCloseTo(highest, 9);
        }
      }),
    );
  });

  it.runIf(hasSharedData())("gives numentaTM's published scores", async () => {
    const scores = JSON.parse(
      gunzipSync(readFileSync(sharedData('nab', 'numentaTM-scores.json.gz'))).toString(),
    );
    const byFile = await readWindowsFile(sharedData('nab', 'labels', 'combined_windows.json'));
    const corpus = [...byFile].map(([name, windows]) => {
      const lines = readFileSync(sharedData('nab', 'data', name), 'utf8')
        .trim()
        .split('\n')
        .slice(1);
      const times = Float64Array.from(lines, (line) => Date.parse(`${line.slice(0, 19)}Z`));
      return {
        scores: scores[name],
        windows: windowsOfRows(windowNumbers(times, windows)),
        probation: Math.min(750, Math.floor(0.15 * lines.length)),
      };
    });
    const best = bestThresholds(corpus);
    expect(PROFILE_NAMES.map((name) => best[name].score?.toFixed(2))).toEqual(['64.55', '56.67', '69.38']);
  });
});

describe('a file of windows', () => {
  const read = (value) => readWindowsFile(writeScratchFile('labels.json', JSON.stringify(value, null, 1)));
  const day = (date) => `2024-01-0${date} 00:00:00.000000`;

  it('is sorted, and windows that overlap are joined', async () => {
    const byFile = await read({
      'a.csv': [
        [day(5), day(6)],
        [day(1), day(3)],
        [day(2), day(4)],
      ],
    });
    const times = Float64Array.from([1, 4, 5, 7], (date) => Date.UTC(2024, 0, date));
    expect([...windowNumbers(times, byFile.get('a.csv') ?? [])]).toEqual([1, 1, 2, 0]);
  });

  it('is matched by folder and name, then by name', async () => {
    const byFile = await read({ 'x/a.csv': [], 'y/a.csv': [[day(1), day(2)]], 'y/b.csv': [] });
    expect(windowsForFile(byFile, '/data/y/a.csv')).toHaveLength(1);
    expect(windowsForFile(byFile, 'C:\\moved\\b.csv')).toEqual([]);
    expect(windowsForFile(byFile, '/moved/a.csv')).toBeUndefined();
  });

  it('names the line of a fault', async () => {
    await expect(read({ 'a.csv': [[day(1), 'soon']] })).rejects.toThrow(/line 3: "soon" is not a time/);
    await expect(read({ 'a.csv': [[day(2), day(1)]] })).rejects.toThrow(/ends before it begins/);
    await expect(read({ 'a.csv': [day(1)] })).rejects.toThrow(/must be written as/);
  });
});
