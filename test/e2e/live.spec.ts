import { appendFileSync, cpSync } from 'node:fs';
import path from 'node:path';
import { linesOf } from '../support/live';
import { hourlySeries } from '../support/series';
import { expect, test } from './fixtures';
import { clickChart, explanation } from './panels';

const PATIENT = { timeout: 120_000 };

test('the live example alerts at an injected fault, and a click opens that alert', async ({ page, lab }) => {
  await page.getByRole('button', { name: 'Run the live example' }).click();
  const source = page.getByRole('region', { name: 'Live source' });
  await expect(source).toContainText(/Live.*last row just now · 2,\d{3} rows/, PATIENT);
  await lab.expectAccessible();
  await page.getByRole('button', { name: 'Inject a fault' }).click();
  await page
    .getByRole('complementary', { name: 'Notices' })
    .locator('.n-message', { hasText: /requests is (?:[7-9]\d\d|1,\d{3})/ })
    .getByRole('button', { name: 'Open alert' })
    .click(PATIENT);
  await expect(source).toContainText('Paused while zoomed');
  await expect(page.getByRole('button', { name: /Inspect row 2,\d{3}/ })).toBeVisible();
  await page.getByRole('button', { name: 'Follow again' }).click();
  await expect(source).toContainText('Newest rows');
  await page.getByRole('button', { name: 'Stop' }).click();
  await expect(source).toContainText('Stopped', PATIENT);
  await expect(page.locator('header .status')).toHaveText('Stopped');
});

test('a followed file warms up, is forecast, and a copy of its run asks before it resumes', async ({
  page,
  lab,
}) => {
  const lines = linesOf(hourlySeries(120));
  lab.write('load.csv', lines.slice(0, 21).join(''));
  await page.getByRole('button', { name: 'Watch live data…' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByText('Forecast').click();
  await dialog.getByLabel('A growing file').fill('../elsewhere.csv');
  await dialog.getByRole('button', { name: 'Start' }).click();
  await expect(dialog).toContainText('outside the workspace');
  await dialog.getByLabel('A growing file').fill('load.csv');
  await dialog.getByLabel('Warm-up').fill('50');
  await dialog.getByRole('button', { name: 'Start' }).click();
  const source = page.getByRole('region', { name: 'Live source' });
  await expect(source).toContainText('21 of about 50 rows', PATIENT);
  appendFileSync(path.join(lab.workspace, 'load.csv'), `${lines.slice(21).join('')}oops,1\n`);
  await expect(source).toContainText(/120 rows.*1 skipped. The latest: Line 122/, PATIENT);
  await expect(page.locator('[data-panel=latest]')).toContainText('The next', PATIENT);
  await clickChart(page, 'latest', 0.999);
  await page.getByRole('button', { name: 'Why this point?' }).click();
  await expect(explanation(page)).toContainText('It comes from a blend of simple models');
  await page.getByRole('button', { name: 'Back to the results' }).click();
  await page.getByRole('button', { name: 'Stop' }).click();
  await expect(source).toContainText('Stopped', PATIENT);

  const runs = path.join(lab.workspace, 'runs');
  cpSync(path.join(runs, decodeURIComponent(page.url().split('/runs/')[1])), path.join(runs, 'copy'), {
    recursive: true,
  });
  await lab.visit('/runs/copy');
  await page.getByRole('button', { name: 'Resume' }).click();
  await expect(dialog).toContainText('This run was not started here');
  await dialog.getByRole('button', { name: 'Resume' }).click();
  await expect(source).toContainText('Live', PATIENT);
});
