import { readFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import benchmark from '../../../src-main/experiments/benchmark';
import { windowsOfRows } from '../../../src-main/experiments/anomaly/labels/windows';
import { aucPr, bufferWidth, isTopOneHit, vusPr } from '../../../src-main/experiments/benchmark/row-measures';
import { planConfig, readResults, runInline, writeScratchFile } from '../../support/inline-run';
import { hasSharedData, sharedData } from '../../support/prerequisites';
import { scratchFolder } from '../../support/scratch';
import { csv, dailyLoad, detect, series, viewOf } from '../anomaly/series';

describe('the measures by row', () => {
  it('give average precision, with ties flagged together', () => {
    const windows = [{ first: 1, last: 2 }];
    expect(aucPr(Float64Array.of(0.9, 0.8, 0.3, 0.3, 0.1), windows)).toBe((1 / 2 + 2 / 4) / 2);
  });

  it('let the first row win a tie for top-1, after the training rows', () => {
    const scores = series(900, (row) => Number([5, 400, 800].includes(row)));
    const isHit = (first, from) => isTopOneHit(scores, [{ first, last: first + 9 }], from);
    expect([isHit(500, 6), isHit(501, 6), isHit(500, 0), isHit(800, 6)]).toEqual([true, false, false, false]);
  });

  it.skipIf(!hasSharedData())("give TSB-AD's VUS-PR", () => {
    const read = (name) => readFileSync(sharedData('tsb-u', name));
    const lines = (bytes, between) =>
      String(bytes)
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => line.split(between));
    for (const [name, , , published] of lines(read('index.tsv'), '\t')) {
      const rows = lines(gunzipSync(read(`${name}.csv.gz`)), ',');
      const [values, labels] = [0, 1].map((at) => Float64Array.from(rows, (row) => Number(row[at])));
      expect(vusPr(values, windowsOfRows(labels), bufferWidth(values)), name).toBeCloseTo(
        Number(published),
        3,
      );
    }
  });
});

describe('a folder of tables with a label column', () => {
  const label = series(600, (row) => Number(row >= 500 && row < 520));
  const faulty = csv({
    a: dailyLoad(600, 1).map((value, row) => (label[row] ? 240 - value : value)),
    b: dailyLoad(600, 2),
    label,
  });
  function corpus() {
    const data = scratchFolder();
    writeScratchFile('faulty.csv', faulty, data);
    writeScratchFile('more/healthy.csv', csv({ value: dailyLoad(300), label: series(300, () => 0) }), data);
    writeScratchFile('index.tsv', 'name\ttrain\nfaulty\t400\n', data);
    return { kind: 'benchmark', data };
  }

  it('is scored by the novelty and the episodes that detect gives, beside baselines', async () => {
    const config = corpus();
    expect(await benchmark.claims(config.data)).toBe(true);
    const run = await runInline(config);
    const [first, second] = readResults(run);
    const { rows } = await detect(faulty, { allFields: true });
    const count = (isCounted) => rows.slice(400).filter(isCounted).length;
    const f1 = (2 * count((row) => row.episode && row.label === '1')) / (20 + count((row) => row.episode));
    expect(f1).toBeGreaterThan(0.4);
    expect(Number(first.f1)).toBeCloseTo(f1, 5);
    const novelty = Float64Array.from(rows, (row) => Number(row.novelty));
    expect(run.record.metrics.aucPr).toBe(aucPr(novelty, windowsOfRows(label)));
    expect(second).toMatchObject({ file: 'more/healthy.csv', vus_pr: '', top_1: '' });
    expect(run.record.metrics).toMatchObject({ top1: 1, falseAlarmRateAlways: 1 });

    const { panel, figure } = await viewOf(run);
    expect(figure['VUS-PR']).toBe(run.record.metrics.vusPr.toFixed(3));
    expect(panel.scoreboard.rows[1].cells[1]).toBe(run.record.metrics.vusPrLevel.toFixed(3));
  });

  it('is refused without labels, or with a faulty index', async () => {
    const data = path.dirname(writeScratchFile('a.csv', csv({ value: dailyLoad(50) }), scratchFolder()));
    await expect(planConfig({ kind: 'benchmark', data })).rejects.toThrow(/a.csv has no column.*labelColumn/);
    const config = corpus();
    writeScratchFile('index.tsv', 'name\ttrain\nfaulty\tmany\n', config.data);
    await expect(planConfig(config)).rejects.toThrow('index.tsv, line 2');
  });
});
