import { expect, test } from 'vitest';
import { executeInline, readResults, runInline, writeScratchFile } from '../../support/inline-run';
import { hourlySeries } from '../../support/series';

const file = (text) => writeScratchFile('load.csv', text);
const forecast = (rows, more) => runInline({ kind: 'forecast', data: file(hourlySeries(rows)), ...more });
const goOn = (run, text) => executeInline(run.folder, { furtherData: file(text) });
const warningsOf = ({ record }) => record.warnings.join('\n');

test('a grown table that is grouped by id gives each row once', async () => {
  const linesOf = (site, rows) =>
    hourlySeries(rows)
      .split('\n')
      .slice(1, -1)
      .map((line) => `${line},${site}`);
  const grouped = (rows) => ['time,load,site', ...linesOf('A', rows), ...linesOf('B', rows)].join('\n');
  const run = await goOn(
    await runInline({ kind: 'anomaly', data: file(grouped(80)), splitBy: 'site' }),
    grouped(120),
  );
  const places = readResults(run).map(({ timestamp, id }) => `${timestamp} ${id}`);
  expect([places.length, new Set(places).size]).toEqual([240, 240]);
  expect(warningsOf(run)).toContain('has 160 rows that the run has covered');
});

test('a gap between the two files is reported, and only a gap', async () => {
  const joined = await goOn(await forecast(80), hourlySeries(20, { from: 80 }));
  expect(warningsOf(joined)).not.toContain('gap');
  expect(warningsOf(await goOn(joined, hourlySeries(20, { from: 101 })))).toContain(
    "There is a gap between the run's last row, 2024-01-05 03:00:00, and load.csv.",
  );
});

test('the rest of a period that was learned in part is reported', async () => {
  const aggregate = { every: 6, method: 'sum' };
  const warningsAfter = async (rows) =>
    warningsOf(await goOn(await forecast(rows, { aggregate }), hourlySeries(180)));
  expect(await warningsAfter(124)).toContain('the period of 2024-01-06 00:00:00 as it was then');
  expect(await warningsAfter(126)).not.toContain('the period of');
});

test('a run does not go on with another column than it has learned', async () => {
  const run = await forecast(80);
  run.folder.writeText(
    'config.yaml',
    run.folder.readText('config.yaml').replaceAll('field: load', 'field: temp'),
  );
  await expect(goOn(run, hourlySeries(20, { from: 80, header: 'time,temp' }))).rejects.toThrow(
    'The run has learned "load", but its config.yaml now reads "temp".',
  );
  expect(readResults(run)).toHaveLength(80);
});

test.each([
  ['1,234', '1.234'],
  ['1.5', '1.5'],
])('after decimal commas between tabs, a further %s is %s', async (cell, value) => {
  const data = file(hourlySeries(80).replaceAll(',', '\t').replaceAll('.', ','));
  const run = await goOn(
    await runInline({ kind: 'anomaly', data }),
    `time\tload\n2024-01-04 08:00\t${cell}\n`,
  );
  expect(readResults(run).at(-1)).toMatchObject({ row: '80', value });
});

test('what was skipped or missing in further rows is reported', async () => {
  const further = `${hourlySeries(20, { from: 80 })}${hourlySeries(20, { from: 110 })}`;
  const warnings = warningsOf(await goOn(await forecast(80), further));
  expect(warnings).toMatch(/load.csv: The time has 1 gap: 11 hours/);
  expect(warnings).toMatch(/load.csv: .*header.*line 22/);
});

test("further rows with a zone or a unit that the run's rows lacked are reported", async () => {
  const further = hourlySeries(20, { from: 80 }).replace(/(:00),(.*)/g, '$1+00:00,$2 W');
  const warnings = warningsOf(await goOn(await forecast(80), further));
  expect(warnings).toContain('only some have a zone');
  expect(warnings).toContain('load.csv: Cells with a unit are read as numbers: "load" in W.');
});
