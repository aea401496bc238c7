import { expect, test } from './fixtures';
import { expectAccessibleInBothThemes, panel } from './panels';

test('a cell of the confusion matrix opens its records, and the run labels a new file', async ({
  page,
  lab,
}) => {
  await lab.runExample('classify');
  const cell = page.getByRole('button', { name: /^bearing labelled bearing/ });
  await cell.click();
  await expect(cell).toHaveAttribute('aria-pressed', 'true');
  await expect(panel(page, 'records')).toContainText('Records of "bearing" that were labelled "bearing"');
  await expect(panel(page, 'records').locator('tbody tr')).toHaveCount(
    Math.min(50, Number(await cell.textContent())),
  );

  await page.getByRole('button', { name: 'Label new data…' }).click();
  await page.getByText('From a file…').click();
  const text = 'machine,load,speed,temperature,vibration,noise,note\npump,30,1000,62,1,62,valve sticks\n';
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'new.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
  await expect(page.getByRole('dialog', { name: 'New labels' })).toContainText(
    'Labelled 1 record: 1 thermostat.',
  );
  await expectAccessibleInBothThemes(page, lab);
  const saving = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Save all as CSV' }).click();
  expect((await saving).suggestedFilename()).toBe('new-labels.csv');
});
