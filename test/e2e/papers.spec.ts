import { expect, test } from './fixtures';
import { cellsPainted, expectAccessibleInBothThemes, panel } from './panels';

test('a paper can be edited and run, and its values stay beside the measured ones', async ({ page, lab }) => {
  const papers = page.getByRole('button', { name: 'Papers' });
  await expect(papers).toBeInViewport();
  await papers.click();
  await lab.expectAccessible();
  await page.getByRole('button', { name: 'Edit Grid cells' }).click();
  await expect(page.getByText('Ready to run')).toBeVisible();
  const objects = page.getByRole('textbox', { name: 'Objects', exact: true });
  await expect(objects).toHaveValue('100');
  await objects.fill('5');
  await page.getByRole('button', { name: /^Run/ }).click();
  await lab.finished();
  await page.reload();
  const row = panel(page, 'published').getByRole('row', { name: /^40 × 40 cells: recognised by touch 2/ });
  await expect(row).toContainText('9%');
  await expect(row).toContainText(/Differs: \d+ points higher/);
  await expectAccessibleInBothThemes(page, lab);
  await row.click();
  await expect(panel(page, 'grid-cells-1').locator('canvas')).toHaveCount(10);

  await page.getByRole('link', { name: 'Start' }).click();
  await papers.click();
  await page.getByRole('button', { name: 'Run False matches' }).click();
  await expect(panel(page, 'published').getByText('Agrees to the last digit')).toHaveCount(5);
});

test('a dropped table of objects is learned, and the user picks the next touch', async ({ page, lab }) => {
  const buffer = Buffer.from('object,x,y,feature\ncup,0,0,rim\ncup,1,0,handle\njug,0,0,rim\njug,1,0,spout\n');
  await lab.open({ name: 'things.csv', buffer });
  await expect(page.getByText('2 of 2 objects')).toBeVisible();
  await page.getByRole('button', { name: /^Run/ }).click();
  await lab.finished();

  const others = () => cellsPainted(panel(page, 'output-layers').locator('canvas'), 64, 'blue');
  await page.getByRole('combobox', { name: 'Object' }).selectOption('jug');
  await page.getByRole('combobox', { name: 'Next touch' }).selectOption('(1, 0): spout');
  await expect(page.getByText('Touch 2: it is jug')).toBeVisible();
  await expect.poll(others).toEqual([]);
  await page.getByRole('combobox', { name: 'Next touch' }).selectOption('(0, 0): rim');
  await expect(page.getByText('Touch 3: it is jug')).toBeVisible();
});
