import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'yaml';
import { parseCsvLine } from '../../src-main/data/text/csv-cell';
import { buildEncoders } from '../../src-main/models/region/encoders';
import { poolerOptions } from '../../src-main/models/region/settings';
import { deriveSeed } from '../../src-main/htm/random';
import { entryFolder } from '../support/built';
import { hourlySeries } from '../support/series';
import { expect, test } from './fixtures';
import { expectAccessibleInBothThemes, panel } from './panels';

const frameOf = (page, row) => page.locator(`[data-row="${row}"]`);
const figure = (page, label) => page.locator(`[data-figure="${label}"] .value`);
const tally = (page, state) => page.locator(`[data-state=${state}] b`);
const shownRow = async (page) => Number(await page.locator('[data-row]').getAttribute('data-row'));

function readResults(folder) {
  const [header, ...lines] = readFileSync(path.join(folder, 'results.csv'), 'utf8')
    .trimEnd()
    .split('\n')
    .map(parseCsvLine);
  return lines.map((cells) => Object.fromEntries(header.map((column, at) => [column, cells[at]])));
}

async function runCommand(lab, name, ...words) {
  const folder = path.join(lab.workspace, 'runs', name);
  expect((await lab.command(...words, '--out', folder)).code).toBe(0);
  return folder;
}

/** What the library's own classes do on one row of a forecast, wired up by hand from the run's config. */
async function engineAt(folder, row) {
  const { SpatialPooler, TemporalMemory } = await import(
    pathToFileURL(path.join(entryFolder, 'library.js')).href
  );
  const config = parse(readFileSync(path.join(folder, 'config.yaml'), 'utf8'));
  const encoder = buildEncoders(config.encoders, config.seed);
  const pooler = new SpatialPooler(
    poolerOptions(config.pooler, encoder.size, deriveSeed(config.seed, 'pooler')),
  );
  const { type, ...options } = config.memory;
  const memory = new TemporalMemory({
    ...options,
    columnDimensions: [pooler.columnCount],
    seed: deriveSeed(config.seed, 'memory'),
  });
  let step;
  for (const { timestamp, actual } of readResults(folder).slice(0, row + 1)) {
    const bits = encoder.encode({ time: Date.parse(`${timestamp}Z`), load: Number(actual) });
    const before = {
      predicted: memory.predictedColumns.toArray(),
      segments: memory.activeSegments(),
      boosts: pooler.boostFactors(),
      dutyCycles: pooler.activeDutyCycles(),
    };
    const columns = pooler.compute(bits, config.pooler.learn);
    memory.compute(columns);
    step = { ...before, bits: bits.toArray(), active: columns.toArray() };
  }
  return { ...step, pooler, memory };
}

/** The places of the cells that a panel's CSV export gives these values. */
async function exportedCells(page, lab, id, ...values) {
  const csv = await lab.download(
    panel(page, id).getByRole('button', { name: /^Save/ }),
    'Save the numbers as CSV',
  );
  const cells = csv
    .toString()
    .trim()
    .split('\n')
    .flatMap((line) => parseCsvLine(line.trim()).slice(2));
  return cells.flatMap((cell, at) => (values.includes(Number(cell)) ? at : []));
}

async function expectSound(page, lab) {
  await expectAccessibleInBothThemes(page, lab);
  await panel(page, 'columns').evaluate((card) => card.scrollIntoView({ block: 'end' }));
  for (const id of ['input', 'outcome', 'columns', 'why'])
    await expect(panel(page, id)).toBeInViewport({ ratio: 0.97 });
}

test("a forecast's row shows the engine's bits, columns, synapses and pool", async ({ page, lab }) => {
  lab.write('load.csv', hourlySeries(700));
  const folder = await runCommand(lab, 'load', 'forecast', 'load.csv', '--steps', '1,5');
  const saved = readResults(folder);
  const engine = await engineAt(folder, 650);
  const right = engine.active.filter((column) => engine.predicted.includes(column));
  await lab.visit('/runs/load/inspector?row=650');

  await expect(page.locator('[data-field=load] b')).toHaveText(saved[650].actual);
  await expect(tally(page, 'right')).toHaveText(String(right.length));
  await expect(tally(page, 'bursting')).toHaveText(String(engine.active.length - right.length));
  await expect(tally(page, 'wrong')).toHaveText(String(engine.predicted.length - right.length));
  expect(await exportedCells(page, lab, 'input', 1)).toEqual(engine.bits);
  expect(await exportedCells(page, lab, 'columns', 1, 2)).toEqual(engine.active);
  await expect(figure(page, 'Forecast')).toHaveText(saved[651].forecast_1);
  await page.getByLabel('Horizon').selectOption('5 hours ahead');
  await expect(figure(page, 'Forecast')).toHaveText(saved[655].forecast_5);
  await expect(figure(page, 'Actual')).toHaveText(saved[655].actual);

  const [column] = right;
  const canvas = panel(page, 'columns').locator('canvas');
  const [, , width] = (await panel(page, 'columns').locator('.map > svg').getAttribute('viewBox')).split(' ');
  const size = (await canvas.boundingBox()).width / width;
  await canvas.click({
    position: { x: ((column % width) + 0.5) * size, y: (Math.floor(column / width) + 0.5) * size },
  });
  await expect(panel(page, 'why').getByRole('heading')).toHaveText(`Why column ${column} was predicted`);
  const supports = engine.segments
    .filter(({ cell }) => Math.floor(cell / engine.memory.options.cellsPerColumn) === column)
    .map(({ synapses }) => synapses.filter(({ active, connected }) => active && connected).length);
  await expect(page.locator('[data-synapse=heard]')).toHaveCount(Math.max(...supports));
  await expect(page.locator('[data-about=previous]')).toContainText(`load ${saved[649].actual}`);
  await expect(figure(page, 'Overlap')).toHaveText(String(engine.pooler.overlaps()[column]));
  expect(Number(await figure(page, 'Boost').textContent())).toBeCloseTo(engine.boosts[column], 2);
  await expect(figure(page, 'Duty cycle')).toHaveText(`${(100 * engine.dutyCycles[column]).toFixed(1)}%`);
  await expect(
    page.getByText(`with ${engine.memory.synapseCount.toLocaleString('en')} synapses`),
  ).toBeVisible();
  await expectSound(page, lab);
  expect(await exportedCells(page, lab, 'potential-pool', 1, 2, 3)).toEqual(
    engine.pooler.potentialPool(column),
  );

  await page.getByRole('button', { name: 'Next row' }).click();
  await expect(frameOf(page, 651)).toBeVisible();
  await expect(page.getByRole('heading', { name: `Column ${column}`, exact: true })).toBeVisible();
});

test('a row is picked by alert, keys, number, slider, chart, link and play button', async ({ page, lab }) => {
  const saved = readResults(await lab.runExample('anomaly'));
  const alert = saved.findIndex((line) => line.alert === '1');
  await page.locator(`[data-alert="${alert}"]`).click();
  await page.getByRole('button', { name: /^Inspect/ }).click();
  await expect(frameOf(page, alert)).toBeVisible();
  await expect(figure(page, 'Alert')).toHaveText('yes');
  await expect(figure(page, 'Anomaly score')).toHaveText(saved[alert].anomaly_score);
  for (const id of ['segments', 'synapses', 'bursting-percent', 'column-usage-percent'])
    await expect(panel(page, id).locator('canvas')).toBeVisible();
  await expectSound(page, lab);

  const moves = { ArrowLeft: alert - 1, 'Shift+ArrowRight': alert + 9, End: saved.length - 1, Home: 0 };
  for (const [key, row] of Object.entries(moves)) {
    await page.keyboard.press(key);
    await expect(frameOf(page, row)).toBeVisible();
    await expect(figure(page, 'Raw score')).toHaveText(saved[row].raw_score);
  }
  await expect(panel(page, 'columns')).toContainText('A beginning');

  await page.getByLabel('Row number').fill('99999');
  await page.keyboard.press('Enter');
  await expect(frameOf(page, saved.length - 1)).toBeVisible();
  await page.getByLabel('Row slider').fill('400');
  await expect(frameOf(page, 400)).toBeVisible();
  await page.locator('[data-about=previous]').getByRole('button').click();
  await expect(page).toHaveURL(/row=399\b/);
  await page.reload();
  await expect(frameOf(page, 399)).toBeVisible();

  await page.locator('[data-timeline] canvas').click();
  await expect.poll(async () => (await shownRow(page)) / saved.length).toBeCloseTo(0.5, 1);
  const clicked = await shownRow(page);
  await page.keyboard.press('ArrowRight');
  await expect(frameOf(page, clicked + 1)).toBeVisible();
  await page.getByRole('button', { name: 'Play' }).click();
  await expect.poll(() => shownRow(page)).toBeGreaterThan(clicked + 3);
  await page.getByRole('button', { name: 'Pause' }).click();
  await panel(page, 'alerts').locator('tbody tr').first().click();
  await expect(frameOf(page, alert)).toBeAttached();
});

test('a sequence run says what was expected when something else came', async ({ page, lab }) => {
  lab.write('days.json', JSON.stringify([{ name: 'Day', data: ['wake', 'eat', '<b>work</b>', 'sleep'] }]));
  lab.write('odd.json', JSON.stringify([{ name: 'Odd', data: ['wake', 'eat', 'sleep', 'wake'] }]));
  await runCommand(lab, 'days', 'sequences', 'days.json', '--test', 'odd.json');
  await lab.visit('/runs/days/inspector?row=1');
  await expect(figure(page, 'Predicted')).toHaveText('<b>work</b>');
  await expect(figure(page, 'Actual')).toHaveText('sleep');
  await expect(tally(page, 'bursting')).toHaveText('0');
  await page.keyboard.press('ArrowRight');
  await expect(panel(page, 'why').getByRole('heading')).toContainText('burst');
  await expect(page.locator('[data-about=expected]')).toHaveText('<b>work</b>');
  await expectSound(page, lab);
});

test('steps keep to the chosen stream, and a gap and a damaged checkpoint are explained', async ({
  page,
  lab,
}) => {
  const lines = Array.from(
    { length: 1200 },
    (_, row) => `${row % 2 ? 'south' : 'north'},${row === 1103 ? '' : row % 22}\n`,
  );
  lab.write('sites.csv', `site,load\n${lines.join('')}`);
  const folder = await runCommand(lab, 'sites', 'detect', 'sites.csv', '--set', 'splitBy=site');
  mkdirSync(path.join(folder, 'checkpoints', 'series-0'), { recursive: true });
  writeFileSync(path.join(folder, 'checkpoints', 'series-0', '8.state'), 'not a checkpoint');
  await lab.visit('/runs/sites/inspector?row=1100');
  await expect(page.getByText('8.state was refused')).toBeVisible();
  await expect(page.getByLabel('Stream').locator(':checked')).toHaveText('north');

  await page.getByLabel('Stream').selectOption('south');
  await expect(frameOf(page, 1101)).toBeVisible();
  await page.getByRole('button', { name: 'Next row' }).click();
  await expect(frameOf(page, 1103)).toContainText('The value is missing');

  await lab.visit('/runs/nothing/inspector');
  await expect(page.getByRole('alert')).toContainText('There is no run');
});
