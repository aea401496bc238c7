import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { anomalyExperiment } from '../../../src-main/experiments/anomaly/run';
import { forecastExperiment } from '../../../src-main/experiments/forecast/run';
import { kindNamed } from '../../../src-main/runner/registry';
import { openRun } from '../../../src-main/runner/saved-run';
import { InputStore } from '../../../src-main/runner/stream/input-store';
import { Checkpoints } from '../../../src-main/runs/checkpoints';
import { executeInline, readResults, runInline, writeScratchFile } from '../../support/inline-run';
import { hourlySeries } from '../../support/series';

const EXPERIMENTS = { forecast: forecastExperiment, anomaly: anomalyExperiment };
const SMALL = { columnDimensions: [1024] };

const runOn = (text, config, stop) =>
  runInline({ data: writeScratchFile('load.csv', text), ...config }, stop);
const replayOf = (run) => kindNamed(run.record.kind).replay(run);
const figure = (outcome, label) => outcome.figures.find((each) => each.label === label).value;
const activeColumns = ({ columns }) => [...columns.right, ...columns.bursting].sort((a, b) => a - b);
const columnOf = (frame, cell) => Math.floor(cell / frame.column.cells.length);

/** Takes a fresh model through the run, with no part of the inspector, and calls back after each row. */
function walk(run, afterRow) {
  const model = EXPERIMENTS[run.record.kind].create(run.config);
  const input = InputStore.open(run.folder);
  const rowAt = input.reader();
  for (let row = 0; row < input.rows; row++) {
    model.step(rowAt(row));
    afterRow(model, row);
  }
}

/** A run saves checkpoints by the clock, so a short one has none. */
function addCheckpoints(run, positions) {
  walk(run, (model, row) => {
    const checkpoint = { rows: row + 1, resultBytes: 1, traceBytes: 1, modelMillis: 0 };
    if (positions.includes(row + 1))
      new Checkpoints(run.folder).save(row + 1, { ...checkpoint, model: model.save() });
  });
}

describe.each([
  ['a forecast', { kind: 'forecast', steps: [1, 3] }],
  ['a classic forecast with boosting', { kind: 'forecast', preset: 'nupic', pooler: SMALL }],
  ['a forecast without a pooler', { kind: 'forecast', pooler: { enabled: false } }],
  ['a detector', { kind: 'anomaly' }],
  ['a detector with the backtracking memory', { kind: 'anomaly', preset: 'numenta', pooler: SMALL }],
])('%s', (_, config) => {
  test('replays to the saved results and to the state of an unbroken model, in any order', async () => {
    const run = await runOn(hourlySeries(1100), config);
    addCheckpoints(run, [200]);
    const rows = [1040, 1039, 1041, 0, 1, 1024, 1023, 256, 1090];
    const truth = new Map();
    walk(run, (model, row) => {
      const { encoding, activeColumns, memory } = (model.forecaster ?? model.streams[0]).region;
      if (!rows.includes(row) && !rows.includes(row + 1)) return;
      truth.set(row, {
        bits: encoding.toArray(),
        active: activeColumns.toArray(),
        cells: memory.activeCells.toArray(),
        predicts: memory.predictedColumns.toArray(),
        synapses: memory.synapseCount,
      });
    });
    const saved = readResults(run);
    const replay = await replayOf(run);

    for (const row of rows) {
      const frame = await replay.frame({ row }, Infinity);
      const { right, wrong } = frame.columns;
      const { cells, pool, index } = frame.column;
      expect(frame.warnings).toEqual([]);
      expect([...frame.bits]).toEqual(truth.get(row).bits);
      expect(activeColumns(frame)).toEqual(truth.get(row).active);
      expect([...right, ...wrong].sort((a, b) => a - b)).toEqual(truth.get(row - 1)?.predicts ?? []);
      expect(frame.memory.synapses).toBe(truth.get(row).synapses);
      expect(cells.flatMap((cell, at) => (cell.active ? index * cells.length + at : []))).toEqual(
        truth.get(row).cells.filter((cell) => columnOf(frame, cell) === index),
      );
      for (const { segment, predicted } of cells) {
        for (const synapse of segment?.synapses ?? [])
          expect(synapse.active).toBe(truth.get(row - 1).cells.includes(synapse.presynapticCell));
        if (run.config.memory.type === 'temporal')
          expect((segment?.support ?? 0) >= frame.memory.activationThreshold).toBe(predicted);
      }
      expect(Boolean(pool)).toBe(run.config.pooler.enabled);
      const overlapping = pool?.inputs.filter(
        (input, at) => pool.permanences[at] >= pool.connectedPermanence && frame.bits.includes(input),
      );
      expect(overlapping?.length).toBe(pool?.overlap);

      if (config.kind === 'anomaly') {
        expect(figure(frame.outcomes[0], 'Raw score')).toBe(saved[row].raw_score);
        expect(figure(frame.outcomes[0], 'Anomaly score')).toBe(saved[row].anomaly_score);
        continue;
      }
      run.config.steps.forEach((steps, at) => {
        const outcome = frame.outcomes[at];
        expect(Number(figure(outcome, 'Forecast'))).toBeCloseTo(
          Number(saved[row + steps][`forecast_${steps}`]),
          3,
        );
        expect(outcome.chart.option.series.markLine.data).toEqual([
          { xAxis: Number(saved[row + steps].actual) },
        ]);
        expect(outcome.chart.option.series.data.reduce((sum, [, chance]) => sum + chance, 0)).toBeCloseTo(
          100,
          0,
        );
      });
    }
  });
});

test('a frame is the same however it was reached, also in stretches and by working ahead', async () => {
  const run = await runOn(hourlySeries(1100), { kind: 'forecast' });
  const direct = await (await replayOf(run)).frame({ row: 1030 }, Infinity);
  addCheckpoints(run, [400, 1029]);

  const hurried = await replayOf(run);
  let frame = await hurried.frame({ row: 1030 }, 0);
  expect(frame).toHaveProperty('reached');
  while ('reached' in frame) frame = await hurried.frame({ row: 1030 }, 0);
  expect(frame).toEqual(direct);

  const prepared = await replayOf(run);
  await prepared.frame({ row: 1045 }, Infinity);
  while (!prepared.prepareAround({ row: 1045 }, performance.now() + 2));
  expect(await prepared.frame({ row: 1030 }, 0)).toEqual(direct);
});

test("a burst names what was expected instead, in the data's terms", async () => {
  const words = Array.from({ length: 240 }, (_, row) =>
    row === 222 ? 'snow' : ['sun', 'cloud', 'rain', 'wind'][row % 4],
  );
  const run = await runOn(`sky\n${words.join('\n')}\n`, { kind: 'forecast', field: 'sky' });
  const replay = await replayOf(run);

  const usual = await replay.frame({ row: 218 }, Infinity);
  expect(usual.columns.bursting).toEqual([]);
  expect(usual.column.cells.some((cell) => cell.predicted)).toBe(true);
  expect(usual.previous).toMatchObject({ row: 217, text: 'sky cloud' });
  expect(usual.column.cells.find((cell) => cell.predicted).segment.listensFor.text).toBe('sky cloud');

  const surprise = await replay.frame({ row: 222 }, Infinity);
  expect(surprise.fields[0]).toMatchObject({ name: 'sky', value: 'snow' });
  expect(surprise.columns.bursting).toContain(surprise.column.index);
  expect(surprise.expected[0].text).toBe('sky rain');
  expect((await replay.frame({ row: 221 }, Infinity)).outcomes[0].chart.option.yAxis.data[0]).toBe('rain');
});

test('fields are labelled with their values, and a missing one has no bits', async () => {
  const text = hourlySeries(300).replace(/(01-05 09:00,).*/, '$1');
  const encoders = [
    { type: 'hashed', field: 'load', resolution: 1 },
    { type: 'change', field: 'load', scale: 1 },
    { type: 'date', field: 'time', dayOfWeek: { w: 21, radius: 1 }, timeOfDay: { w: 21, radius: 2 } },
  ];
  const run = await runOn(text, { kind: 'forecast', encoders });
  const saved = readResults(run);
  const replay = await replayOf(run);

  const gap = await replay.frame({ row: 105 }, Infinity);
  expect(gap.caption).toBe('Fri 2024-01-05 09:00');
  expect(gap.fields.map(({ value }) => value)).toEqual(['missing', 'missing', 'Friday', '09:00']);
  expect(gap.bits[0]).toBeGreaterThanOrEqual(gap.fields[2].offset);
  const [value, change] = (await replay.frame({ row: 106 }, Infinity)).fields;
  expect(value.value).toBe(saved[106].actual);
  expect(Number(change.value)).toBeCloseTo(saved[106].actual - saved[104].actual, 6);
});

test('each stream has its own model, rows and previous step', async () => {
  const lines = Array.from({ length: 400 }, (_, row) => {
    const id = row === 301 ? '' : 'ab'[row % 2];
    return `${id},${row % 14},${row === 300 ? '' : (row * row) % 11}\n`;
  });
  const run = await runOn(`site,x,y\n${lines.join('')}`, {
    kind: 'anomaly',
    splitBy: 'site',
    field: ['x', 'y'],
    pooler: SMALL,
  });
  const saved = readResults(run);
  const replay = await replayOf(run);
  const { streams } = await replay.outline();
  expect(streams.map(({ name }) => name)).toEqual(['a: x', 'a: y', 'b: x', 'b: y']);
  const [ax, ay, , by] = streams.map(({ key }) => key);
  expect([...(await replay.outline(by)).ownRows.subarray(149, 152)]).toEqual([299, 303, 305]);

  const frame = await replay.frame({ row: 303, stream: by }, Infinity);
  expect(figure(frame.outcomes[0], 'Raw score')).toBe(saved[303].raw_score_y);
  expect(frame.previous.row).toBe(299);
  expect((await replay.frame({ row: 302, stream: by }, Infinity)).stream).toBeOneOf([ax, ay]);
  expect(await replay.frame({ row: 300, stream: ay }, Infinity)).toMatchObject({
    skipped: expect.stringContaining('value is missing'),
    columns: { right: [], wrong: [], bursting: [] },
    warnings: [],
  });
  expect((await replay.frame({ row: 301 }, Infinity)).skipped).toContain('no stream');
});

test('a cancelled run shows the rows that it has, and an open replay follows its resumption', async () => {
  let asked = 0;
  const run = await runOn(hourlySeries(600), { kind: 'anomaly' }, () =>
    ++asked > 12 ? 'cancelled' : undefined,
  );
  const replay = await replayOf(run);
  const { rows } = await replay.outline();
  expect(rows).toBe(readResults(run).length);
  expect((await replay.frame({ row: rows - 1 }, Infinity)).warnings).toEqual([]);
  await expect(replay.frame({ row: 599 }, Infinity)).rejects.toThrow(`no row 599: the run has ${rows} rows`);
  await executeInline(run.folder);
  expect(await replay.frame({ row: 599 }, Infinity)).toMatchObject({ row: 599, warnings: [] });
});

test('damaged checkpoints are refused by name, and changed files are noticed', async () => {
  const run = await runOn(hourlySeries(1100), { kind: 'forecast' });
  addCheckpoints(run, [300, 400, 500]);
  const sound = await (await replayOf(run)).frame({ row: 1050 }, Infinity);

  const cut = run.folder.file('checkpoints/500.state');
  writeFileSync(cut, readFileSync(cut).subarray(0, 5000));
  const forged = run.folder.readState('checkpoints/400.state');
  forged.model.network.memory.segments.presynapticCells.fill(2 ** 31);
  run.folder.writeState('checkpoints/400.state', forged);
  const { warnings, ...frame } = await (await replayOf(run)).frame({ row: 1050 }, Infinity);
  expect(warnings).toEqual([
    expect.stringContaining('500.state was refused'),
    expect.stringContaining('400.state was refused'),
  ]);
  expect(sound).toMatchObject(frame);

  rmSync(run.folder.file('checkpoints'), { recursive: true });
  run.folder.writeText('config.yaml', run.folder.readText('config.yaml').replace(/^seed: \d+/m, 'seed: 77'));
  const changed = await (await replayOf(openRun(run.folder))).frame({ row: 100 }, Infinity);
  expect(changed.warnings).toEqual([expect.stringContaining('differs from the saved results')]);

  rmSync(run.folder.file('input.state'));
  await expect((await replayOf(run)).outline()).rejects.toThrow('copy of its data is missing');
});

test('a sequence run replays every line of its results', async () => {
  const { example } = kindNamed('sequences');
  const [data, tests] = example.files().map(({ name, content }) => writeScratchFile(name, content));
  const run = await runInline({ kind: 'sequences', data, test: tests });
  const saved = readResults(run);
  const replay = await replayOf(run);
  expect((await replay.outline()).rows).toBe(saved.length);
  for (const [row, line] of [...saved.entries()].reverse()) {
    const frame = await replay.frame({ row }, Infinity);
    expect(frame.warnings).toEqual([]);
    expect(frame.fields[0].value).toBe(line.input);
    expect(figure(frame.outcomes[0], 'Predicted')).toBe(line.predicted || 'nothing');
    const expected = line.position > 0 ? saved[row - 1].candidates.split('|').filter(Boolean) : [];
    expect(frame.expected.map(({ text }) => text).sort()).toEqual(expected.sort());
  }
});
