import { readFileSync } from 'node:fs';
import path from 'node:path';
import { hasSharedData, sharedData } from '../support/prerequisites';
import { hourlySeries } from '../support/series';
import { expect, test } from './fixtures';
import { clickChart, expectAccessibleInBothThemes, explanation, panel, savedCsv } from './panels';

test.use({ showsYaml: false, viewport: { width: 1000, height: 650 } });

const button = (page, name) => page.getByRole('button', { name, exact: true });
const input = (page, key) => page.locator(`[data-setting="${key}"] input`);
const column = (page, name) => page.getByRole('group', { name: 'Columns' }).getByRole('button', { name });

/** Hot gym's first weeks, with its readings in the second column of measurements. */
function gymWithMore() {
  const rows = readFileSync(sharedData('hotgym', 'gymdata.csv'), 'utf8').trim().split(/\r?\n/).slice(3, 1003);
  const lines = rows.map((row, at) => row.replace(',', `,${1000 + ((at * 37) % 101)},`));
  return { name: 'gym.csv', buffer: `time,visitors,energy\n${lines.join('\n')}\n` };
}

async function tabTo(page, target, key = 'Tab') {
  await target.waitFor();
  for (let presses = 0; presses < 40; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  await expect(target).toBeFocused();
}

async function expectTwoDaysOfEnergy(page, lab) {
  const folder = await lab.finished();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('gym · energy');
  await expect(page.locator('.verdict')).toContainText(
    /^\s*Over the next 2 days, energy should move between .*such forecasts were off by [\d.]+ on average/,
  );
  await expect(page.locator('.figures')).toContainText('in energy; repeating the last value errs by');
  await expect(panel(page, 'latest').getByRole('img', { name: /^The next 2 days/ })).toBeInViewport({
    ratio: 0.9,
  });
  await expect(page.locator('[data-strip] canvas')).toBeVisible();
  const future = readFileSync(path.join(folder, 'future.csv'), 'utf8').trim().split('\n');
  expect(future).toHaveLength(49);
  return future.map((line) => line.split(','));
}

function whyOf(future, ahead) {
  const [, time, , forecast] = future[ahead];
  return `${ahead} hours ahead, for ${time.slice(0, 16)}, is ${Number(forecast)},`;
}

test('“What happens next?”, by mouse', async ({ page, lab }) => {
  test.skip(!hasSharedData());
  await lab.drop(gymWithMore());
  await expect(page.getByLabel('Data preview')).toContainText('1,000 rows · UTF-8 · comma-separated');
  await expect(column(page, 'visitors')).toContainText('1,000 to 1,100');
  await expect(page.getByLabel('Config as YAML')).toHaveCount(0);
  await column(page, 'energy').click();
  await expect(column(page, 'energy')).toHaveAttribute('aria-pressed', 'true');
  await expect(input(page, 'horizon')).toBeInViewport();
  await input(page, 'horizon').fill('2 days');
  await expectAccessibleInBothThemes(page, lab);
  await button(page, 'Run').click();

  const future = await expectTwoDaysOfEnergy(page, lab);
  const [header, first] = future;
  await expect(panel(page, 'latest')).toContainText('Click a point');
  // It shows 144 rows, and 48 after them.
  await clickChart(page, 'latest', (143 + 30) / 191);
  await button(page, 'Why this point?').click();
  await expect(explanation(page)).toContainText(whyOf(future, 30));
  await expect(explanation(page)).toContainText('HTM has no say this far');
  await expect(panel(page, 'around')).toBeInViewport({ ratio: 0.97 });
  await button(page, 'Back to the results').click();
  const [, shown] = await savedCsv(page, lab, 'future');
  expect(Number(shown[1])).toBe(Number(first[header.indexOf('forecast')]));
  await expect(panel(page, 'future').locator('tbody tr').first().locator('td')).toHaveText([
    /^2010-08-\d\d \d\d:00$/,
    ...Array(3).fill(/^\d+\.\d\d$/),
  ]);
  await expect(panel(page, 'ranked-errors')).toBeVisible();
  await expect(panel(page, 'scores')).toHaveCount(0);
  await page.getByRole('button', { name: /^Every method/ }).click();
  await expect(panel(page, 'scores')).toContainText('Same time last week');

  const reader = await page.context().newPage();
  await reader.setContent(String(await lab.download(button(page, 'Export'), 'Report (HTML)')));
  const methods = reader.locator('.scroll', { hasText: 'Same time last week' });
  expect(await methods.evaluate((area) => area.scrollHeight - area.clientHeight)).toBe(0);
  const overlaps = await reader.evaluate(() =>
    [...document.querySelectorAll('svg')].flatMap((chart) => {
      const top = chart.getBoundingClientRect().top;
      const legend = [...chart.querySelectorAll('text')]
        .map((text) => ({ text: text.textContent, box: text.getBoundingClientRect() }))
        .filter(({ box }) => box.top < top + 20)
        .sort((a, b) => a.box.left - b.box.left);
      // Each entry's mark lies before its text.
      const room = 20;
      return legend
        .filter(
          ({ box }, at) =>
            at > 0 && box.left - room < legend[at - 1].box.right && /^\D/.test(legend[at].text),
        )
        .map(({ text }) => text);
    }),
  );
  expect(overlaps).toEqual([]);
});

test('“What happens next?”, by keyboard', async ({ page, lab }) => {
  test.skip(!hasSharedData());
  lab.write('gym.csv', gymWithMore().buffer);
  for (const target of [
    button(page, 'Open file…'),
    page.getByRole('button', { name: /^gym.csv/ }),
    column(page, 'energy'),
  ]) {
    await tabTo(page, target);
    await page.keyboard.press('Enter');
  }
  await tabTo(page, input(page, 'horizon'));
  await page.keyboard.type('2 days');
  await page.keyboard.press('ControlOrMeta+Enter');
  const future = await expectTwoDaysOfEnergy(page, lab);
  await tabTo(page, panel(page, 'latest').getByRole('img', { name: /^The next/ }));
  await page.keyboard.type(',,');
  await tabTo(page, button(page, 'Why this point?'), 'Shift+Tab');
  await page.keyboard.press('Enter');
  await expect(explanation(page)).toContainText(whyOf(future, 47));
});

test('“Was my change better?”', async ({ page, lab }) => {
  test.skip(!hasSharedData());
  async function runCopy(change) {
    await button(page, 'Edit a copy').click();
    await change();
    await button(page, 'Run').click();
    const folder = await lab.finished();
    await button(page, 'Compare with the original').click();
    return readFileSync(path.join(folder, 'config.yaml'), 'utf8');
  }
  const backToOriginal = () => page.getByLabel('Compared runs').getByRole('link').first().click();
  await lab.drop(gymWithMore());
  await column(page, 'energy').click();
  await button(page, 'Run').click();
  await lab.finished();

  await runCopy(async () => {
    await page.locator('[data-setting=memory] summary').click();
    await input(page, 'memory.cellsPerColumn').fill('7');
  });
  await expect(page.locator('.verdict')).toContainText(/^\s*No real difference\..*(went from|stayed at)/);
  await expect(page.locator('[data-panel]').first()).toHaveAttribute('data-panel', 'curves');
  await expectAccessibleInBothThemes(page, lab);

  await backToOriginal();
  expect(
    await runCopy(() => page.getByLabel('Preset', { exact: true }).selectOption({ index: 1 })),
  ).toContain('type: sdr');
  await expect(page.locator('.verdict')).toContainText('The change made it worse (preset nupic).');

  await backToOriginal();
  expect(await runCopy(() => column(page, 'visitors').click())).toMatch(/encoders:[^]*field: visitors/);
  await expect(page.locator('.verdict')).toContainText(
    'differ in field, and are scored on different values, so none is ranked',
  );
  await button(page, 'Remove #2').click();
  await page.getByLabel('Add a run').selectOption({ index: 2 });
  await expect(page.locator('.verdict')).toContainText('preset nupic');

  await page.getByRole('link', { name: 'Runs', exact: true }).click();
  const rows = page.locator('[data-run]');
  await expect(rows.locator('.name')).toHaveText([
    /gym · visitors\s*Changed: field visitors/,
    /gym · energy\s*Changed: preset nupic/,
    /gym · energy\s*Changed: memory.*cellsPerColumn 7/,
    /gym · energy\s*field energy/,
  ]);
  await rows
    .first()
    .getByRole('button', { name: /^Rename/ })
    .click();
  await page.getByLabel('Notes', { exact: true }).fill('Only noise');
  await button(page, 'Save').click();
  await expect(rows.first()).toContainText('Only noise');
  expect(await page.locator('.table-scroll').evaluate((area) => area.scrollWidth - area.clientWidth)).toBe(0);
  await expectAccessibleInBothThemes(page, lab);

  await page.getByLabel('Filter').fill('noise');
  await rows.getByRole('checkbox').check();
  await button(page, 'Compare 3').click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Compare 3 runs');
  await page.goBack();
  await page.getByLabel('Filter').fill('');
  await expect(rows.getByRole('checkbox', { checked: true })).toHaveCount(3);
});

test('data that is dropped on a config joins it, alone or together with it', async ({ page, lab }) => {
  test.skip(!hasSharedData());
  const [model, data] = ['model.yaml', 'gymdata.csv'].map((name) => sharedData('hotgym', name));
  await lab.drop(model);
  await expect(page.locator('[data-warnings]')).toHaveText(/^\s*Some keys of the file are ignored\.\s*$/);
  await lab.drop(data);
  await expect(input(page, 'data')).toHaveValue(/gymdata.csv$/);
  await expect(page.getByLabel('Seed', { exact: true })).toHaveValue('1956');
  await button(page, 'Undo').click();
  await expect(input(page, 'data')).toHaveValue('');

  await page.getByRole('link', { name: 'Start' }).click();
  await lab.drop(data, model);
  await expect(page.getByLabel('Data preview')).toContainText('4,391 rows');
  await expect(page.getByLabel('Seed', { exact: true })).toHaveValue('1956');
});

test('keeps the column across kinds, and is not ready with a setting that cannot work', async ({
  page,
  lab,
}) => {
  const lines = hourlySeries(200)
    .trim()
    .split('\n')
    .map((line, at) => `${line},${at ? (at % 7) + 0.5 : 'heat'}`);
  await lab.drop({ name: 'two.csv', buffer: lines.join('\n') });
  await column(page, 'heat').click();
  await button(page, 'YAML').click();
  const [first, last] = await Promise.all(
    ['Forecast', 'Sweep'].map((kind) => button(page, kind).boundingBox()),
  );
  expect(last.y).toBe(first.y);
  await button(page, 'YAML').click();
  await input(page, 'steps').fill('2');
  await button(page, 'Anomalies').click();
  await expect(input(page, 'threshold')).toBeVisible();
  await expect(
    page.getByRole('group', { name: 'Columns' }).getByRole('button', { pressed: true }),
  ).toHaveText([/^heat/]);
  await button(page, 'Forecast').click();

  const status = page.locator('footer');
  await input(page, 'steps').fill('500');
  await expect(status).toContainText('the result may mislead');
  await input(page, 'steps').fill('1');
  await expect(status).toContainText('Ready to run');
  await input(page, 'horizon').fill('5000');
  await expect(button(page, 'Run')).toBeDisabled();
  await input(page, 'horizon').fill('500');
  await button(page, 'Forecast 66 rows').click();
  await expect(status).toContainText('Ready to run');
  await page.locator('[data-setting=memory] summary').click();
  await input(page, 'memory.activationThreshold').fill('500');
  await expect(status).toContainText('the result may mislead');
  await button(page, 'Reset the threshold').click();
  await expect(status).toContainText('Ready to run');
});

test('a sweep of one key has a chart, and crowns no winner by a hair', async ({ page, lab }) => {
  lab.write('load.csv', hourlySeries(400));
  const base = '{ kind: forecast, data: load.csv, steps: 1 }';
  lab.write('hair.yaml', `kind: sweep\nbase: ${base}\nvary: { classifier.cellRate: [0.01, 0.011] }\n`);
  await button(page, 'Open file…').click();
  await page.getByRole('button', { name: /^hair.yaml/ }).click();
  await button(page, 'Run sweep').click();
  await lab.finished();
  await expect(page.locator('.verdict')).toContainText('No real difference among 2 settings');
  await expect(panel(page, 'one-key').locator('canvas')).toBeVisible();
  await expect(page.locator('tr.good')).toHaveCount(0);
});

test("heatmaps name their axes and fill their cards, and the workbench's samples follow its size", async ({
  page,
  lab,
}) => {
  await lab.drop({
    name: 'few.yaml',
    buffer: 'kind: evidence\nnum_objects: [3, 20]\nsdr_length: 64\nsdr_on_bits: 12\nnum_epochs: 10\n',
  });
  await button(page, 'Run').click();
  await lab.finished();
  const reader = await page.context().newPage();
  await reader.setContent(String(await lab.download(button(page, 'Export'), 'Report (HTML)')));
  const names = await reader.locator('figure svg').first().locator('text').allTextContents();
  expect(new Set(names).size).toBe(23);
  expect(names.slice(23)).toEqual(names.slice(0, 23));
  await page.getByRole('slider').fill('0');
  const heatmap = panel(page, 'target');
  await expect(heatmap.locator('.names > *')).toHaveCount(6);
  const [card, picture] = [await heatmap.boundingBox(), await heatmap.locator('canvas').boundingBox()];
  expect(picture.width).toBeGreaterThan(0.7 * card.width);

  await lab.visit('/workbench');
  await page.getByLabel('Bits of C').fill('1, 2');
  await page.getByLabel('Size in bits').fill('100');
  await expect(page.locator('[data-sdr=A]')).toContainText('8 on');
  await expect(page.getByLabel('Bits of C')).toHaveValue('1, 2');
  await expect(page.getByRole('alert')).toHaveCount(0);
});
