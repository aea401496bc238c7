import { readFileSync } from 'node:fs';
import path from 'node:path';
import { hasSharedData, sharedData } from '../support/prerequisites';
import { hourlySeries } from '../support/series';
import { expect, test } from './fixtures';

const readRecord = (folder) => JSON.parse(readFileSync(path.join(folder, 'run.json'), 'utf8'));
const button = (page, name) => page.getByRole('button', { name, exact: true });
const firstChart = (page) => page.locator('[data-follows-stream]').first();
const savedPoints = async (lab, panel) =>
  String(await lab.download(panel.getByRole('button', { name: /^Save/ }), 'Save the numbers as CSV'));

test('opens a file, runs it, and exports the report after a restart', async ({ page, lab }) => {
  test.skip(!hasSharedData());
  await lab.open(sharedData('hotgym', 'gymdata.csv'));
  await expect(page.getByLabel('Data preview')).toContainText('4,391 rows');
  await page.locator('[data-setting=steps] input').fill('1, 5');
  await expect(page.getByLabel('Config as YAML')).toContainText('steps: [1, 5]');
  await button(page, 'Run').click();
  await expect(firstChart(page).locator('canvas')).toBeVisible();
  const folder = await lab.finished();
  expect(readFileSync(path.join(folder, 'results.csv'), 'utf8')).toContain('forecast_5');
  await expect(page.getByLabel('Progress')).toHaveCount(0);

  await lab.restart('SIGTERM', () => expect(page.getByText('connection to HTM Lab was lost')).toBeVisible());
  await expect(page.getByText('connection to HTM Lab was lost')).toBeHidden();
  await page.getByRole('link', { name: 'Runs' }).click();
  await expect(page.locator('[data-run]')).toHaveCount(1);
  await page.reload();
  await page.getByRole('link', { name: 'gymdata' }).click();
  const verdict = await page.locator('.verdict').innerText();
  const report = await lab.download(button(page, 'Export'), 'Report (HTML)');
  expect(String(await lab.download(button(page, 'Export'), 'Report (PDF)'))).toMatch(/^%PDF/);

  const reader = await page.context().newPage();
  await reader.setContent(String(report));
  await expect(reader.locator('.verdict')).toHaveText(verdict, { useInnerText: true });
  await expect(reader.locator('dl')).toContainText(readRecord(folder).data.hash);
  await expect(reader.locator('svg').first()).toBeVisible();
});

test('shows a run live, cancels it, survives a kill, and resumes', async ({ page, lab }) => {
  // Given as a path, the file reaches the page without being encoded on the way.
  lab.write('long.csv', hourlySeries(400_000));
  await lab.open(path.join(lab.workspace, 'long.csv'));
  await button(page, 'Run').click();
  await expect(page.getByRole('region', { name: 'Progress' })).toContainText(/rows a second · .* left/);
  await expect(firstChart(page).locator('canvas')).toBeVisible();
  const picture = () =>
    firstChart(page)
      .locator('canvas')
      .evaluate((canvas) => canvas.toDataURL());
  const early = await picture();
  await expect.poll(picture).not.toBe(early);

  await button(page, 'Cancel').click();
  await expect(page.getByRole('alert')).toContainText('The run was cancelled at');
  await button(page, 'Resume').click();
  await expect(page.locator('header .status')).toHaveText('Running');
  await lab.restart('SIGKILL');
  await expect(page.locator('header .status')).toHaveText('Interrupted');
  await expect(firstChart(page).locator('canvas')).toBeVisible();
  await expect(button(page, 'Resume')).toBeVisible();
});

test('zooms by dragging, refines the points, and saves a chart', async ({ page, lab }) => {
  await lab.open({ name: 'load.csv', buffer: Buffer.from(hourlySeries(20_000)) });
  await button(page, 'Run').click();
  await lab.finished();
  const panel = firstChart(page);
  const chart = panel.getByRole('img');
  const rowsShown = async () => {
    const [header, ...lines] = (await savedPoints(lab, panel)).trim().split('\n');
    expect(header).toBe('series,x,y,row,low,high');
    return [...new Set(lines.map((line) => Number(line.split(',').at(-3))))];
  };
  await expect.poll(async () => (await rowsShown()).at(-1)).toBe(19_999);
  expect((await rowsShown())[0]).toBe(19_699);
  await page.getByRole('combobox', { name: 'Rows' }).selectOption('All');
  await expect.poll(async () => (await rowsShown())[0]).toBe(0);
  expect((await rowsShown()).length).toBeLessThan(3000);

  await chart.dragTo(chart, { sourcePosition: { x: 400, y: 100 }, targetPosition: { x: 415, y: 100 } });
  await expect(button(panel, 'Reset zoom')).toBeVisible();
  await expect
    .poll(async () => (await rowsShown()).every((row, at, rows) => row === rows[0] + at))
    .toBe(true);
  await chart.dblclick();
  await expect(button(panel, 'Reset zoom')).toBeHidden();

  const save = panel.getByRole('button', { name: /^Save/ });
  expect(String(await lab.download(save, 'Save as SVG'))).toMatch(/^<svg[^]*<path/);
  expect((await lab.download(save, 'Save as PNG')).toString('latin1', 1, 4)).toBe('PNG');
});

test('renames, tags, filters and deletes runs, with undo', async ({ page, lab }) => {
  lab.write('load.csv', hourlySeries(200));
  await lab.command('forecast', 'load.csv', '--seed', '0,1');
  lab.write('runs/broken/run.json', '{');
  await page.getByRole('link', { name: 'Runs', exact: true }).click();
  const rows = page.locator('[data-run]');
  await expect(rows).toHaveCount(3);
  await expect(rows.filter({ hasText: 'seed 1' })).toHaveCount(1);
  await expect(page.locator('[data-run=broken]')).toContainText('not valid JSON');

  await rows
    .first()
    .getByRole('button', { name: /^Rename/ })
    .click();
  await page.getByLabel('Name', { exact: true }).fill('Mine');
  await page.getByLabel('Tags, separated').fill('keep, good');
  await button(page, 'Save').click();
  await page.getByLabel('Filter').fill('keep');
  await expect(rows).toHaveText([/Mine\s*keep\s*good/]);

  await page.getByLabel('Select Mine').check();
  await button(page, 'Delete').click();
  await expect(page.getByText('No run matches')).toBeVisible();
  await button(page, 'Undo').click();
  await expect(rows).toHaveText([/Mine/]);
});

test("keeps users' text inert in the editor, the tooltips and the tables", async ({ page, lab }) => {
  const markup = '<img src=x onerror=alert(1)>';
  await lab.open({ name: 'a.csv', buffer: Buffer.from(hourlySeries(400, { header: `time,${markup}` })) });
  await expect(page.getByLabel('Data preview')).toContainText(markup);
  await page.getByRole('button', { name: 'Anomalies' }).click();
  await page.getByLabel('Name', { exact: true }).fill(markup);
  await button(page, 'Run').click();
  await lab.finished();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(markup);
  let x = 300;
  await expect(async () => {
    await firstChart(page)
      .getByRole('img')
      .hover({ position: { x: (x += 5), y: 100 } });
    await expect(firstChart(page).getByRole('img')).toContainText(markup, { timeout: 1000 });
  }).toPass();
  await expect(page.locator('img[src=x]')).toHaveCount(0);
});
