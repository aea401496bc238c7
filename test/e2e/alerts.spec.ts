import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { parseCsvLine } from '../../src-main/data/text/csv-cell';
import { available, findProgram, hasSharedData, sharedData } from '../support/prerequisites';
import { hourlySeries } from '../support/series';
import { expect, test } from './fixtures';
import { clickChart, expectAccessibleInBothThemes, explanation, figure, panel, savedCsv } from './panels';

const button = (page, name) => page.getByRole('button', { name, exact: true });
const alertAt = (page, row) => page.locator(`[data-alert="${row}"]`);
const exported = async (page, lab, item) => String(await lab.download(button(page, 'Export'), item));
const alertsIn = (lines) => lines.filter(({ alert }) => alert === '1');

function linesOf(csv) {
  const [header, ...lines] = csv.trimEnd().split('\n').map(parseCsvLine);
  return lines.map((cells) => Object.fromEntries(header.map((column, at) => [column, cells[at]])));
}

/** Runs the command into `runs/NAME`, and gives the lines of its results. */
async function run(lab, name, ...words) {
  const folder = path.join(lab.workspace, 'runs', name);
  expect(await lab.command(...words, '--out', folder)).toMatchObject({ code: 0 });
  return linesOf(readFileSync(path.join(folder, 'results.csv'), 'utf8'));
}

/** The lines of an hourly load, without a header. `faults` replaces the values of some rows. */
function loadLines(rows, faults = {}) {
  const lines = hourlySeries(rows).trimEnd().split('\n').slice(1);
  return lines.map((line, row) => (row in faults ? line.replace(/,.*/, `,${faults[row]}`) : line));
}

const NIGHT = `time,load\n${loadLines(600, { 300: 45, 450: 140, 560: -190 }).join('\n')}`;

test('what went wrong last night, by mouse: marks, a sensitivity to keep, and labels', async ({
  page,
  lab,
}) => {
  lab.write('load.csv', NIGHT);
  const saved = await run(lab, 'load', 'detect', 'load.csv');
  await lab.visit('/runs/load');
  await expect(page.locator('[data-alert]')).toHaveCount(alertsIn(saved).length);
  await expect(page.locator('[data-alert]').first()).toHaveAttribute(
    'data-alert',
    alertsIn(saved).at(-1).row,
  );

  await expect(page.locator('.verdict b')).toContainText(
    `The latest alert is at ${alertsIn(saved).at(-1).timestamp.slice(0, 16)}`,
  );

  await clickChart(page, 'values', 562 / 599);
  await expect(alertAt(page, 560)).toHaveAttribute('aria-current', 'true');
  const [, expected] = /Expected about (\S+), got -190/.exec(await alertAt(page, 560).innerText());
  expect(Number(expected)).toBeCloseTo(Number(saved[560].expected), 0);
  await expect(alertAt(page, 560)).toContainText(/New low|Rare value|Out of season/);
  for (const [row, mark] of [
    [560, 'Real'],
    [450, 'Real'],
    [300, 'False alarm'],
  ]) {
    await alertAt(page, row).click();
    await button(page, mark).click();
    await expect(button(page, mark)).toHaveAttribute('aria-pressed', 'true');
  }
  for (const id of ['values', 'alerts']) await expect(panel(page, id)).toBeInViewport({ ratio: 0.9 });
  await expect(page.getByText('keeps 2 of 2 real alerts and drops 1 of 1 false alarm')).toBeVisible();
  await expectAccessibleInBothThemes(page, lab);

  const [, left] = /from \d+ to (\d+)/.exec(await page.getByText('Alerts go from').innerText());
  await page.getByRole('button', { name: /^Try \d+/ }).click();
  await expect(alertAt(page, 300)).toHaveCount(0);
  await expect(page.locator('[data-alert]')).toHaveCount(Number(left));
  const sensitivity = await page.getByLabel('Sensitivity').inputValue();
  await button(page, `Keep ${sensitivity}`).click();
  await expect(page.getByText('Kept with the run.')).toBeVisible();
  await page.getByRole('link', { name: 'Runs', exact: true }).click();
  await expect(page.locator('[data-run=load] .result')).toContainText(
    `${left} Alerts at the kept sensitivity ${sensitivity}`,
  );
  await page.goBack();
  await page.reload();
  await expect(page.getByLabel('Sensitivity')).toHaveValue(sensitivity);
  await expect(alertAt(page, 450).locator('.mark')).toHaveText('real');

  lab.write('marks.json', await exported(page, lab, 'Marks as labels (JSON)'));
  const labelled = await run(lab, 'scored', 'detect', 'load.csv', '--set', 'labels=marks.json');
  expect([300, 450, 560].map((row) => labelled[row].window)).toEqual(['0', '1', '2']);

  await button(page, 'Edit a copy').click();
  await expect(page.locator('[data-setting=threshold] input')).toHaveValue(String((100 - sensitivity) / 100));
});

test('what went wrong last night, by keyboard, and on to why and to the help', async ({ page, lab }) => {
  lab.write('load.csv', NIGHT);
  const saved = await run(lab, 'load', 'detect', 'load.csv');
  const [last, before] = alertsIn(saved).reverse();
  await lab.visit('/runs/load');
  await alertAt(page, last.row).waitFor();
  const moves = [
    ['ArrowLeft', last],
    ['ArrowDown', before],
    ['ArrowRight', last],
    ['End', saved[300]],
  ];
  for (const [key, { row }] of moves) {
    await page.keyboard.press(key);
    await expect(alertAt(page, row)).toBeFocused();
  }
  await page.keyboard.press('f');
  await expect(alertAt(page, 300).locator('.mark')).toHaveText('false');
  await page.keyboard.press('Home');
  await page.keyboard.press('r');
  await expect(alertAt(page, last.row).locator('.mark')).toHaveText('real');
  const tabTo = (target) =>
    expect(async () => {
      await page.keyboard.press('Shift+Tab');
      await expect(target).toBeFocused({ timeout: 1 });
    }).toPass({ intervals: [0] });
  await tabTo(page.getByRole('button', { name: /^Try \d+/ }));
  await page.keyboard.press('Enter');
  await expect(alertAt(page, 300)).toHaveCount(0);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Kept with the run.')).toBeVisible();

  await page.keyboard.press('?');
  await expect(page.getByRole('dialog', { name: 'Keys' })).toContainText('Mark it real, false');
  await lab.expectAccessible();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowLeft');
  await expect(alertAt(page, before.row)).toBeFocused();
  await page.keyboard.press('w');
  await expect(explanation(page)).toContainText(`An alert.`);
  await expect(explanation(page)).toContainText('This comes from a statistical check, not from HTM');
  await expect(explanation(page)).toContainText(`the score ${before.anomaly_score},`);
  await expect(panel(page, 'scores-around')).toBeInViewport({ ratio: 0.97 });
  await expectAccessibleInBothThemes(page, lab);
  await page.getByRole('link', { name: 'About this screen' }).press('Enter');
  await expect(page.getByRole('heading', { name: 'Picking a row' })).toBeVisible();
});

test('which of my sensors: both kinds rank them, and a click shows one', async ({ page, lab }) => {
  const faults = { s17: { 80: 140, 120: -190 }, s5: { 145: 140 } };
  const lines = Array.from({ length: 24 }, (_, at) => `s${at}`).flatMap((id) =>
    loadLines(150, faults[id]).map((line) => `${id},${line}`),
  );
  lab.write('sensors.csv', `sensor,time,load\n${lines.join('\n')}`);
  const saved = await run(lab, 'alerts', 'detect', 'sensors.csv', '--set', 'splitBy=sensor');
  const countOf = (id) => alertsIn(saved).filter((line) => line.id === id).length;
  const tiles = page.locator('.tile');
  await lab.visit('/runs/alerts');
  await expect(tiles.first().locator('b')).toHaveText('s5');
  await expect(tiles.first().locator('.values')).toHaveAttribute('d', /^M(\S+ ){70}/);
  await expect(page.locator('.verdict b')).toContainText('Look first at s5.');
  await expect(panel(page, 'values').getByRole('heading')).toHaveText('s5');
  await page.getByLabel('Order of the streams').selectOption('Most alerts');
  await expect(tiles.first()).toHaveText(new RegExp(`^s17\\s*${countOf('s17')} alerts`));
  await tiles.first().click();
  await expect(panel(page, 'values').getByRole('heading')).toHaveText('s17');
  await expect(page.locator('[data-alert]')).toHaveCount(countOf('s17'));
  await expectAccessibleInBothThemes(page, lab);
  await button(page, 'Show more').click();
  await expect(tiles).toHaveCount(24);
  await page.getByLabel('Find a stream').fill('23');
  await expect(tiles).toHaveText([/^s23/]);

  await run(lab, 'ahead', 'forecast', 'sensors.csv', '--set', 'splitBy=sensor', '--steps', '2');
  const scores = linesOf(readFileSync(path.join(lab.workspace, 'runs/ahead/series.csv'), 'utf8'));
  const [worst] = scores.sort((a, b) => b.mae_2 - a.mae_2);
  await lab.visit('/runs/ahead');
  await page.getByLabel('Order of the streams').selectOption('Largest error');
  await expect(tiles.first().locator('b')).toHaveText(worst.id);
  await tiles.first().click();
  await expect(panel(page, 'forecast').getByRole('heading')).toContainText(`${worst.id}:`);
  await clickChart(page, 'forecast', 0.8);
  const inspect = page.getByRole('button', { name: /^Inspect row/ });
  const row = (await inspect.innerText()).replace('Inspect row ', '').trim();
  await inspect.click();
  await expect(explanation(page)).toContainText(`(row ${row})`);
  await expect(page.getByLabel('Stream')).toHaveValue(worst.id);
  await button(page, 'Back to the results').click();
  await clickChart(page, 'latest', 0.999);
  await button(page, 'Why this point?').click();
  const future = linesOf(readFileSync(path.join(lab.workspace, 'runs/ahead/future.csv'), 'utf8'));
  const { forecast } = future.findLast(({ id }) => id === worst.id);
  await expect(explanation(page)).toContainText(
    new RegExp(`^The forecast 2 hours ahead, .* is ${Number(forecast)},`),
  );
});

test('why: Inspect opens on the point, horizon and field that were clicked', async ({ page, lab }) => {
  lab.write('load.csv', hourlySeries(400));
  const saved = await run(lab, 'load', 'forecast', 'load.csv', '--steps', '1,5');
  await lab.visit('/runs/load');
  await page.getByRole('combobox', { name: 'Horizon' }).selectOption('5');
  await expect(panel(page, 'forecast')).toContainText('5 hours earlier');
  await clickChart(page, 'forecast', 300 / 399);
  await button(page, 'Inspect row 300').click();
  const { forecast_5: forecast, htm_5: htm, baseline_5: baseline, actual } = saved[300];
  await expect(explanation(page)).toContainText(
    `5 hours ahead, for Sat 2024-01-13 12:00 (row 300), was ${forecast}. Then came ${actual},`,
  );
  await expect(explanation(page)).toContainText(`HTM said ${htm} and the simple baselines ${baseline}.`);
  const share = /counted for (\d+)%/.exec(await explanation(page).innerText())[1] / 100;
  expect(share * htm + (1 - share) * baseline).toBeCloseTo(Number(forecast), 1);
  await expect(panel(page, 'blend')).toBeInViewport({ ratio: 0.97 });
  await expect(page).toHaveURL(/row=295/);
  await page.reload();
  await expect(page.getByRole('combobox', { name: 'Horizon' })).toHaveValue('5');

  const both = loadLines(300, { 200: 140 }).map((line, row) => `${line},${row % 7}`);
  lab.write('plant.csv', `time,load,flow\n${both.join('\n')}`);
  await run(lab, 'plant', 'detect', 'plant.csv', '--field', 'load', '--field', 'flow');
  await lab.visit('/runs/plant');
  await expect(panel(page, 'values')).toContainText('Other columns can prolong them.');
  await page.getByRole('combobox', { name: /^Stream/ }).selectOption('flow');
  await expect(panel(page, 'values').getByRole('heading')).toHaveText('flow');
  await expect(panel(page, 'values')).not.toContainText('episodes');
  await clickChart(page, 'values', 200 / 299);
  await button(page, 'Inspect row 200').click();
  await expect(page.locator('[data-field=flow] b')).toHaveText('4');
  await expect(explanation(page)).toContainText('Got 4.');
});

test('a chart shows every row, and each alert in its place, when time steps back', async ({ page, lab }) => {
  lab.write('cities.csv', `time,load\n${[...loadLines(300), ...loadLines(300, { 100: 140 })].join('\n')}`);
  await run(lab, 'cities', 'detect', 'cities.csv', '--set', 'read.sort=false', '--set', 'read.split=false');
  await lab.visit('/runs/cities');
  await expect(panel(page, 'values')).toContainText('Time steps back');
  const points = (await savedCsv(page, lab, 'values')).filter(([series]) => series === 'load');
  expect(new Set(points.map(([, x]) => x)).size).toBe(600);
  await clickChart(page, 'values', 400 / 599);
  await expect(alertAt(page, 400)).toHaveAttribute('aria-current', 'true');
  await expect(alertAt(page, 400)).toContainText('2024-01-05 04:00');
});

test('the screen and every export agree after a zoom and a new sensitivity', async ({ page, lab }) => {
  const pdftotext = findProgram('pdftotext');
  test.skip(!hasSharedData() || !available('pdftotext (poppler)', pdftotext));
  const taxi = readFileSync(sharedData('nab', 'data', 'realKnownCause', 'nyc_taxi.csv'), 'utf8');
  lab.write('taxi.csv', taxi.split('\n').slice(0, 3501).join('\n'));
  const saved = await run(lab, 'taxi', 'detect', 'taxi.csv');
  const count = saved.filter((line) => line.anomaly_score >= 0.25).length;
  expect(count).toBeGreaterThan(alertsIn(saved).length);
  await lab.visit('/runs/taxi');
  await page.getByLabel('Sensitivity').fill('75');
  await expect(figure(page, 'Alerts')).toHaveText(String(count));
  await page.locator('[data-alert]').last().click();

  const csv = linesOf(await exported(page, lab, 'Results (CSV)'));
  expect(alertsIn(csv)).toHaveLength(count);
  const json = JSON.parse(await exported(page, lab, 'Results (JSON)'));
  expect([json.config.threshold, json.run.metrics.alerts]).toEqual([0.25, count]);
  const pdf = await lab.download(button(page, 'Export'), 'Report (PDF)');
  const reader = await page.context().newPage();
  await reader.setContent(await exported(page, lab, 'Report (HTML)'));
  const texts = [
    execFileSync(pdftotext, ['-', '-'], { input: pdf }),
    await reader.locator('main').innerText(),
  ];
  for (const text of texts.map(String))
    for (const part of [
      `${count} alerts in`,
      'threshold: 0.25',
      'Zoomed as on screen',
      'made with threshold 0.5',
    ])
      expect(text.replace(/\s+/g, ' ')).toContain(part);

  const config = await reader.locator('pre').last().innerText();
  expect(parse(config).threshold).toBe(0.25);
  lab.write('again.yaml', config);
  expect(alertsIn(await run(lab, 'again', 'run', 'again.yaml')).map(({ row }) => row)).toEqual(
    alertsIn(csv).map(({ row }) => row),
  );
});
