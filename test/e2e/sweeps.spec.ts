import { readFileSync } from 'node:fs';
import path from 'node:path';
import { hourlySeries } from '../support/series';
import { expect, test } from './fixtures';
import { panel } from './panels';

const BASE =
  'kind: evidence\nname: Tiny\nnum_objects: 8 # a few\nsdr_length: 64\nsdr_on_bits: 12\nnum_epochs: 20\n';
const file = (text) => ({ name: 'tiny.yaml', buffer: Buffer.from(text) });
const button = (page, name) => page.getByRole('button', { name, exact: true });
const yaml = (page) => page.getByLabel('Config as YAML');

test('builds a sweep by marking fields, and opens its best trial as an experiment', async ({ page, lab }) => {
  await lab.open(file(BASE));
  await button(page, 'Vary sdr_length in a sweep').click();
  await button(page, 'Vary method in a sweep').click();
  const varied = page.getByRole('region', { name: 'Keys to vary' });
  await expect(varied.getByLabel('Values of sdr_length')).toHaveValue('32, 64, 128');
  await varied.getByLabel('Values of sdr_length').fill('8, 16, 256');
  await page.getByLabel('Seeds', { exact: true }).fill('0, 1');
  await page.getByLabel('Active bits', { exact: true }).fill('10');
  await expect(yaml(page)).toContainText(
    /name: Tiny\s*base:.*num_objects: 8 # a few.*sdr_on_bits: 10.*method: \[anneal, gradient\]/,
  );
  await expect(varied).toContainText('6 settings, each with 2 seeds.');
  await lab.expectAccessible();

  await button(page, 'Run sweep').click();
  const results = readFileSync(path.join(await lab.finished(), 'results.csv'), 'utf8');
  expect([/,finished,/g, /,failed,8,/g].map((status) => results.match(status).length)).toEqual([8, 4]);
  await expect(page.getByText('Paired by method')).toBeVisible();
  await button(page, 'Open the best as a new experiment').click();
  await expect(yaml(page)).toContainText(/kind: evidence.*sdr_length: 256/);
});

test('searches a range, and shows a wrong one at its field', async ({ page, lab }) => {
  await lab.open(file(BASE));
  await button(page, 'Vary sdr_length in a sweep').click();
  const varied = page.getByRole('region', { name: 'Keys to vary' });
  await expect(varied).toContainText('3 settings');
  await button(varied, 'Range').click();
  await varied.getByLabel('Highest sdr_length').fill('3');
  await expect(varied.getByRole('alert')).toHaveText('min must be below max.');
  await varied.getByLabel('Highest sdr_length').fill('300');
  await page.getByLabel('Trial budget').fill('10');
  await expect(yaml(page)).toContainText(/search: tpe\s*trials: 10/);
  await button(page, 'Run sweep').click();
  await lab.finished();
  for (const title of ['Best so far', 'against sdr_length'])
    await expect(page.getByRole('heading', { name: title })).toBeVisible();
});

test('compares the selected runs, and exports the report', async ({ page, lab }) => {
  lab.write('a.yaml', BASE);
  lab.write('b.yaml', `${BASE}method: gradient\n`);
  lab.write(
    'c.yaml',
    'kind: evidence\nname: Other\nnum_objects: 6\nsdr_length: 32\nsdr_on_bits: 8\nnum_epochs: 5\n',
  );
  await lab.command('run', 'a.yaml', 'b.yaml', 'c.yaml', '--seed', '0,1');
  await lab.visit('/compare');
  await expect(page.getByText('Nothing to compare')).toBeVisible();
  await page.reload();
  await button(page, 'Go to the runs').click();
  await expect(page.getByRole('checkbox')).toHaveCount(7);
  for (const box of await page.getByLabel('Select Tiny').all()) await box.check();
  await button(page, 'Compare 4').click();
  await expect(page.getByText(/^The best is method anneal, over 2 runs/)).toBeVisible();
  await lab.expectAccessible();
  const report = String(await lab.download(button(page, 'Export'), 'Report (HTML)'));
  for (const part of ['Config keys that differ', 'Paired by method', '<svg']) expect(report).toContain(part);

  // Where many keys change together, none of them gets the credit.
  await page.getByRole('link', { name: 'Runs', exact: true }).click();
  const rows = page.locator('[data-run]');
  await expect(rows).toHaveCount(6);
  for (const row of await rows.all())
    await row.getByRole('checkbox').setChecked(!(await row.innerText()).includes('gradient'));
  await button(page, 'Compare 4').click();
  await expect(panel(page, 'boxes').getByRole('heading')).toHaveText(/by (\d+ keys|setting)$/);
  await expect(panel(page, 'runs').locator('td:nth-child(3)')).toHaveText(Array(4).fill(/^as in #[13]$/));
  await expect(page.locator('.verdict')).not.toContainText(/sdr_|num_/);
});

test('keeps the place in the form at the first mark, and tries a preset against none', async ({
  page,
  lab,
}) => {
  await lab.open({ name: 'load.csv', buffer: Buffer.from(hourlySeries(200)) });
  const pooler = page.locator('[data-setting=pooler]');
  await pooler.locator('summary').click();
  await button(page, 'Vary pooler.boostStrength in a sweep').click();
  const values = pooler.getByLabel('Values of pooler.boostStrength');
  await expect(values).toBeFocused();
  await expect(values).toBeInViewport();
  await expect(pooler.locator('summary')).toContainText('varied');
  await values.fill('1');
  await button(page, 'Vary preset in a sweep').click();
  await button(page, 'Run sweep').click();
  const folder = await lab.finished();
  const presetOf = (trial) =>
    /^preset: (.*)/m.exec(readFileSync(path.join(folder, `trials/${trial}/config.yaml`), 'utf8'))?.[1];
  expect([1, 2].map(presetOf)).toEqual([undefined, 'nupic']);
});
