import { readFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { DateEncoder, ScalarEncoder } from '../../src-main/htm/encoders';
import ENCODERS from '../../src-main/htm/encoders/table';
import { SDR } from '../../src-main/htm/sdr';
import { matchCounts } from '../../src-main/htm/sdr-statistics';
import { hourlySeries } from '../support/series';
import { expect, test } from './fixtures';
import {
  cellsPainted,
  expectAccessibleInBothThemes,
  figure,
  panel,
  saved,
  savedCsv,
  savedGrid,
} from './panels';

const field = (page, name) => page.getByRole('textbox', { name, exact: true });
const choose = (page, item) => page.getByText(item, { exact: true }).locator('visible=true').last().click();
const typedBits = async (page, letter) =>
  (await field(page, `Bits of ${letter}`).inputValue()).split(', ').map(Number);

async function openTool(page, tool) {
  await page.getByRole('link', { name: 'Workbench' }).click();
  await page.getByRole('button', { name: tool, exact: true }).click();
  await expect(page.locator('.figures')).toBeVisible();
}

test('SDRs are compared as the engine does, saved, and kept while elsewhere', async ({ page, lab }) => {
  await openTool(page, 'SDRs');
  const [a, b] = [new SDR(2048, await typedBits(page, 'A')), new SDR(2048, await typedBits(page, 'B'))];
  await expect(figure(page, 'Overlap')).toHaveText(`${a.overlap(b)} bits`);
  await expect(figure(page, 'Union')).toHaveText(`${a.union(b).count} bits`);
  const comparison = panel(page, 'comparison').locator('canvas');
  await expect.poll(() => cellsPainted(comparison, 64, 'ink')).toEqual(a.intersection(b).toArray());
  await expectAccessibleInBothThemes(page, lab);

  await page.getByLabel('Bits moved (%)').fill('75');
  await expect(panel(page, 'noise')).toContainText('10 of 40 bits kept');
  await page.getByLabel('Bits sampled (%)').fill('50');
  await expect(panel(page, 'subsample')).toContainText('20 of 40 bits kept');

  await field(page, 'Bits of B').fill('7, 2048');
  await expect(page.locator('[data-sdr=B]').getByRole('alert')).toHaveText(
    '"2048" is beyond the last bit, which is 2047.',
  );
  await expectAccessibleInBothThemes(page, lab);
  const pasted = new SDR(2048, [...a.toArray().slice(0, 5), 0, 2047]);
  await field(page, 'Bits of B').fill(`[${pasted.toDense().join(', ')}]`);
  await field(page, 'Name of B').fill('=<b>mine</b>');
  await expect(figure(page, 'Overlap')).toHaveText('5 bits');
  await expect(panel(page, 'overlaps')).toContainText('B: =<b>mine</b>');
  expect((await savedGrid(page, lab, 'combined')).slice(2048, 4096)).toEqual([...a.union(pasted).toDense()]);
  const { data } = PNG.sync.read(await saved(page, lab, 'comparison', 'Save as PNG'));
  expect(data.includes(Buffer.from('d98e00ff', 'hex'))).toBe(true);

  await page.getByRole('button', { name: 'Add random' }).click();
  await expect(panel(page, 'comparison')).toContainText('A and D');
  const random = new SDR(2048, await typedBits(page, 'D'));
  expect(random.count).toBe(40);
  await page.getByRole('link', { name: 'Runs' }).click();
  await page.getByRole('link', { name: 'Workbench' }).click();
  await expect(figure(page, 'Union')).toHaveText(`${a.union(random).count} bits`);
  await expect(panel(page, 'noise')).toContainText('10 of 40 bits kept');
});

test('SDRs are taken from runs', async ({ page, lab }) => {
  const folder = await lab.runExample('pooler');
  const results = readFileSync(path.join(folder, 'results.csv'), 'utf8').split('\n');
  const columnsOf = (row) => results[row + 1].split(',')[1].split(' ').map(Number);
  await openTool(page, 'SDRs');
  for (const [row, name] of [
    [0, 'arrow-1.png'],
    [13, 'cross-2.png'],
  ]) {
    await page.getByRole('button', { name: 'Add other' }).click();
    await choose(page, 'From a run…');
    await field(page, 'Input').fill('96');
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText('from 0 to 95');
    await field(page, 'Input').fill(String(row));
    await page.getByRole('button', { name: `Take Columns for ${name}` }).click();
  }
  await expect(field(page, 'Size in bits')).toHaveValue('1024');
  expect([await typedBits(page, 'A'), await typedBits(page, 'B')]).toEqual([columnsOf(0), columnsOf(13)]);

  lab.write('load.csv', hourlySeries(320));
  await lab.command('forecast', 'load.csv', '--out', 'runs/load');
  await page.getByRole('link', { name: 'Runs' }).click();
  await page.locator('[data-run=load]').waitFor();
  await lab.visit('/workbench?run=load&row=300');
  const take = page.getByRole('button', { name: 'Take Active columns' });
  await expect(take).toBeEnabled();
  await expectAccessibleInBothThemes(page, lab);
  await take.click();
  await expect(page.locator('[data-sdr] input').last()).toHaveValue('Active columns, row 300');
});

test('capacity and false matches are exact', async ({ page, lab }) => {
  await openTool(page, 'Capacity');
  await expect(figure(page, 'Capacity')).toHaveText('2.37 × 10⁸⁴');
  await expectAccessibleInBothThemes(page, lab);

  await field(page, 'Size').fill('65,536');
  await field(page, 'Active bits').fill('1310');
  await field(page, 'Threshold').fill('2000');
  await expect(page.getByRole('alert')).toContainText('from 1 to 1,310');
  await field(page, 'Threshold').fill('655');
  await expect(figure(page, 'False match: one SDR')).toHaveText('1.26 × 10⁻⁸⁰⁹');
  const counts = matchCounts(65_536, 1310, 1310);
  expect((await savedCsv(page, lab, 'exact-counts')).slice(1, 3).map(([, count]) => BigInt(count))).toEqual([
    counts[0],
    counts[655],
  ]);

  await page.getByLabel('Slide Active bits').fill('9');
  await expect(field(page, 'Threshold')).toHaveValue('10');
  await expect(figure(page, 'Capacity')).toHaveText('4.02 × 10⁴¹');
});

test("the playground shows each encoder's own bits", async ({ page, lab }) => {
  await openTool(page, 'Encoders');
  await expectAccessibleInBothThemes(page, lab);
  await expect(page.getByRole('button', { name: /^Vary/ })).toHaveCount(0);
  const activeBits = page.locator('[data-setting=w]').getByRole('textbox');
  await activeBits.fill('30');
  await expect(page.locator('[data-setting=w]').getByRole('alert')).toContainText('must be odd');
  await activeBits.fill('31');
  await page.getByLabel('Slide A').fill('70');
  await field(page, 'B').fill('77.5');
  const scalar = new ScalarEncoder({ minval: 0, maxval: 100, n: 200, w: 31 });
  const bitsOf = (value) => scalar.encode(value).clone();
  await expect(figure(page, 'Overlap')).toHaveText(`${bitsOf(70).overlap(bitsOf(77.5))} of 31 bits`);
  const first = panel(page, 'bits').locator('canvas').first();
  await expect.poll(() => cellsPainted(first, 20, 'blue')).toEqual(bitsOf(70).toArray());
  const values = [...Array(101).keys()];
  expect(await savedGrid(page, lab, 'similarity')).toEqual(
    values.flatMap((a) => values.map((b) => bitsOf(a).overlap(bitsOf(b)))),
  );
  await panel(page, 'similarity').locator('canvas').press('ArrowDown');
  await expect(field(page, 'A')).toHaveValue('71');

  const encoder = page.getByRole('combobox', { name: 'Encoder', exact: true });
  const seen = new Set();
  for (const type of Object.keys(ENCODERS)) {
    await encoder.selectOption(type);
    await expect(page.locator(`[data-encoder=${type}]`)).toBeVisible();
    await expect(page.getByRole('alert')).toHaveCount(0);
    seen.add(await panel(page, 'encoded-indices').textContent());
  }
  expect(seen.size).toBeGreaterThan(7);

  await encoder.selectOption('date');
  const date = new DateEncoder({ timeOfDay: [21, 4], dayOfWeek: [21, 2], season: 21 });
  await page.getByRole('checkbox', { name: 'Weekend' }).uncheck();
  await page.getByRole('checkbox', { name: 'Time of year' }).check();
  await page.locator('[data-setting=timeOfDay] summary').click();
  await page.locator('[data-setting="timeOfDay.radius"]').getByRole('textbox').clear();
  await field(page, 'A').fill('Saturday');
  await expect(page.getByRole('alert')).toContainText('is not a date');
  await field(page, 'A').fill('2024-01-06 14:30');
  await expect(panel(page, 'encoded-indices')).toContainText(
    date.encode('2024-01-06 14:30').toArray().join(', '),
  );
  await expectAccessibleInBothThemes(page, lab);
});

test("an encoder's settings copy into a new experiment, and into an open one", async ({ page, lab }) => {
  const copyInto = async (destination) => {
    await page.getByRole('button', { name: 'Copy into an experiment…' }).click();
    await page.getByText(destination).locator('visible=true').last().click();
  };
  await openTool(page, 'Encoders');
  await page.locator('[data-setting=maxval]').getByRole('textbox').fill('250');
  await copyInto('New: Forecast');
  await expect(page.locator('.cm-content')).toContainText(/type: scalar.*maxval: 250/);

  const lines = Array.from(
    { length: 300 },
    (_, hour) => `${new Date(hour * 3.6e6).toISOString()},${hour % 24}\n`,
  );
  await lab.open({ name: 'load.csv', buffer: Buffer.from(`time,kW\n${lines.join('')}`) });
  await expect(page.getByText('Ready to run')).toBeVisible();
  await openTool(page, 'Encoders');
  await copyInto('Open: load.csv');
  await page.getByRole('button', { name: /^Run/ }).click();
  const config = readFileSync(path.join(await lab.finished(), 'config.yaml'), 'utf8');
  expect(config).toMatch(/type: scalar\s+field: kW\s+minval: 0\s+maxval: 250\s+w: 41/);
  expect(config).toContain('type: date');
  expect(config).not.toContain('type: hashed');
});

test('a point can be dragged, and two texts typed, to see their overlap', async ({ page, lab }) => {
  await openTool(page, 'Encoders');
  const encoder = page.getByRole('combobox', { name: 'Encoder', exact: true });
  await encoder.selectOption('coordinate');
  const [a, b] = ['A', 'B'].map((name) => page.getByRole('button', { name: `Point ${name}` }));
  await b.dragTo(panel(page, 'overlap-across-plane').locator('canvas'), { targetPosition: { x: 2, y: 2 } });
  await expect(field(page, 'B')).toHaveValue('-20, 20');
  await expect(figure(page, 'Overlap')).toHaveText(/^[01] of \d\d bits/);
  await field(page, 'B').fill('1, 0');
  await a.press('ArrowRight');
  await expect(figure(page, 'Overlap')).toHaveText(/^(\d\d) of \1 bits/);
  await expectAccessibleInBothThemes(page, lab);

  await encoder.selectOption('simHash');
  await field(page, 'A').fill('one two three');
  await field(page, 'B').fill('Three two one');
  await expect(figure(page, 'Overlap')).toHaveText('41 of 41 bits');
});
