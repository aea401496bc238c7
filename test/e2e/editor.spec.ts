import { readFileSync } from 'node:fs';
import path from 'node:path';
import { hasSharedData, projectRoot, sharedData } from '../support/prerequisites';
import { hourlySeries } from '../support/series';
import { expect, test } from './fixtures';

const csv = (text) => ({ name: 'load.csv', buffer: Buffer.from(text) });
const setting = (page, key) => page.locator(`[data-setting="${key}"]`);
const yaml = (page) => page.getByLabel('Config as YAML');
const runButton = (page) => page.getByRole('button', { name: 'Run', exact: true });

test('keeps the form and the YAML in step, and shows a problem in both', async ({ page, lab }) => {
  await lab.open(csv(hourlySeries(300)));
  await expect(setting(page, 'field')).toContainText('Automatic.');
  await yaml(page).press('ControlOrMeta+End');
  await page.keyboard.insertText('seed: 7 # lucky\npooler:\n  boostStrength: -1\n');
  await expect(page.getByLabel('Seed', { exact: true })).toHaveValue('7');
  await expect(setting(page, 'pooler.boostStrength')).toContainText('Must be at least 0, not -1.');
  await expect(page.getByText('Line 6: pooler.boostStrength')).toBeVisible();
  await expect(runButton(page)).toBeDisabled();

  await setting(page, 'pooler.boostStrength').locator('input').fill('0.5');
  await page.getByLabel('Seed', { exact: true }).fill('8');
  await expect(yaml(page)).toContainText(/seed: 8 # lucky\s*pooler:\s*boostStrength: 0.5/);
  await expect(runButton(page)).toBeEnabled();
});

test('overrides one automatic encoder and keeps the others', async ({ page, lab }) => {
  await lab.open(csv(hourlySeries(300)));
  await setting(page, 'encoders').locator('summary').click();
  await setting(page, 'encoders.0').locator('summary').click();
  await setting(page, 'encoders.0.resolution').locator('input').fill('2.5');
  await runButton(page).click();
  const config = readFileSync(path.join(await lab.finished(), 'config.yaml'), 'utf8');
  expect(config).toMatch(/resolution: 2.5\n[^]*type: date/);
});

test('keeps unsaved edits over a restart, then saves and loads them', async ({ page, lab }) => {
  await lab.open(csv(hourlySeries(300)));
  await page.getByLabel('Name', { exact: true }).fill('Half done');
  const stored = () => readFileSync(path.join(lab.workspace, '.htm-lab', 'settings.json'), 'utf8');
  await expect.poll(stored).toContain('Half done');
  await lab.restart('SIGKILL');
  await page.reload();
  await expect(yaml(page)).toContainText('name: Half done');

  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await page.getByLabel('File name').fill('mine');
  await page.getByLabel('File name').press('Enter');
  await expect(page.getByRole('button', { name: 'Saved' })).toBeVisible();
  await page.getByRole('link', { name: 'Start' }).click();
  await page.getByRole('button', { name: 'Discard Half done' }).click();
  await page.getByRole('button', { name: 'Open file…' }).click();
  await page.getByRole('button', { name: 'configs' }).click();
  await page.getByRole('button', { name: 'mine.yaml' }).click();
  await expect(page.getByLabel('Name', { exact: true })).toHaveValue('Half done');
  await expect(page.getByLabel('Data preview')).toContainText('300 rows');
});

test('takes a dropped file, and asks when day and month cannot be told apart', async ({ page, lab }) => {
  await expect(page.getByText('Drop a file anywhere')).toBeVisible();
  const text = `day,sales\n${[1, 2, 3, 4, 5, 6, 7, 8, 9].map((day) => `0${day}/02/2024,${day * day}\n`).join('')}`;
  await lab.drop({ name: 'sales.csv', buffer: text });
  await expect(runButton(page)).toBeDisabled();
  await page.getByRole('button', { name: 'The day' }).click();
  await runButton(page).click();
  expect(readFileSync(path.join(await lab.finished(), 'results.csv'), 'utf8')).toContain('2024-02-09');
});

test('goes to a sweep and back, and asks before it saves over an outside edit', async ({ page, lab }) => {
  lab.write('load.csv', hourlySeries(300));
  lab.write('mine.json', '{ "kind": "forecast", "data": "load.csv", "Steps": [2] }');
  await page.getByRole('button', { name: 'Open file…' }).click();
  await page.getByRole('button', { name: 'mine.json' }).click();
  await page.getByRole('button', { name: 'Sweep', exact: true }).click();
  await expect(yaml(page)).toContainText('base');
  await page.getByRole('button', { name: 'Forecast', exact: true }).click();
  await expect(setting(page, 'steps').locator('input')).toHaveValue('2');
  await setting(page, 'steps').locator('input').fill('3');

  lab.write('mine.json', '{ "kind": "forecast", "data": "load.csv", "seed": 9 }');
  const saved = () => JSON.parse(readFileSync(path.join(lab.workspace, 'mine.json'), 'utf8'));
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByText('was changed elsewhere')).toBeVisible();
  expect(saved().seed).toBe(9);
  await page.getByRole('button', { name: 'Replace it' }).click();
  await expect.poll(saved).toEqual({ kind: 'forecast', data: 'load.csv', Steps: [3] });
});

test('names the cause of bad input', async ({ page, lab }) => {
  await lab.open(csv(''));
  await expect(page.getByRole('alert')).toContainText('load.csv is empty');
  await lab.open(csv('who,what\nann,tea\nbo,milk\n'));
  await page.getByRole('button', { name: 'Forecast', exact: true }).click();
  await expect(page.getByRole('alert')).toContainText(/numer|number/);
  await lab.visit('/runs/nothing');
  await expect(page.getByRole('alert')).toContainText('There is no run at');
});

test("opens NuPIC's model file", async ({ page, lab }) => {
  test.skip(!hasSharedData());
  await lab.open(sharedData('hotgym', 'model.yaml'));
  await expect(yaml(page)).toContainText('kind: forecast');
  await expect(page.getByText(/ignored/i).first()).toBeVisible();
  await page.getByRole('button', { name: 'Choose Data file' }).click();
  const lines = readFileSync(sharedData('hotgym', 'gymdata.csv'), 'utf8').split('\n');
  await page
    .locator('input[type=file]')
    .setInputFiles({ ...csv(lines.slice(0, 300).join('\n')), mimeType: 'text/csv' });
  await runButton(page).click();
  expect(readFileSync(path.join(await lab.finished(), 'config.yaml'), 'utf8')).toContain(
    'type: backtracking',
  );
});

test("a visit to another kind's tab loses no setting", async ({ page, lab }) => {
  const tab = (name) => page.getByRole('button', { name, exact: true });
  await lab.open(csv(hourlySeries(300)));
  await setting(page, 'steps').locator('input').fill('2, 24');
  await tab('Anomalies').click();
  await expect(yaml(page)).toContainText('kind: anomaly');
  await setting(page, 'threshold').locator('input').fill('0.7');
  await tab('Forecast').click();
  await expect(yaml(page)).toContainText('steps: [2, 24]');
  await tab('Anomalies').click();
  await expect(yaml(page)).toContainText('threshold: 0.7');
});

test('keeps an edited draft in the switcher, lets untouched ones go, and lists each file once', async ({
  page,
  lab,
}) => {
  await lab.open(csv(hourlySeries(100)));
  await page.getByLabel('Seed', { exact: true }).fill('8');
  for (const name of 'aba') {
    await lab.open({ ...csv(hourlySeries(100)), name: `${name}.csv` });
    await expect(page.getByRole('heading', { name: `${name}.csv`, level: 1 })).toBeVisible();
  }
  const switcher = page.getByLabel('Draft', { exact: true });
  await expect(switcher.locator('option')).toHaveText([/^a.csv/, /^load.csv/]);
  await switcher.selectOption({ index: 1 });
  await expect(page.getByLabel('Seed', { exact: true })).toHaveValue('8');
  await page.getByRole('link', { name: 'Start' }).click();
  await page.getByRole('button', { name: 'Open file…' }).click();
  await expect(page.getByRole('dialog').getByRole('button', { name: /csv/ })).toHaveText([
    /^a.csv/,
    /^b.csv/,
    /^load.csv/,
  ]);
});

test('says what was decided about the data, and takes a decision back', async ({ page, lab }) => {
  await lab.open(path.join(projectRoot, 'test', 'fixtures', 'reading', 'dates-across.csv'));
  const decisions = page.getByLabel('What was decided');
  await expect(decisions).toContainText(/60 columns[^]*split into 30 series/);
  await lab.expectAccessible();
  await decisions.getByRole('button', { name: 'Model as one' }).click();
  await expect(yaml(page)).toContainText('split: false');
  await expect(decisions).not.toContainText('30 series');
});
