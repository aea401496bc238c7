import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { readStateFile } from '../../src-main/runs/state-file';
import { picture, pngOf } from '../support/images';
import { expect, test } from './fixtures';
import { cellsPainted, expectAccessibleInBothThemes, figure, panel, savedGrid } from './panels';

test("the dashboard shows the saved pooler's answers, without the images", async ({ page, lab }) => {
  const folder = await lab.runExample('pooler');
  rmSync(path.join(lab.workspace, 'examples'), { recursive: true });
  await page.reload();
  const { SDR, SpatialPooler } = await import('htm-lab');
  const pooler = SpatialPooler.restore(readStateFile(path.join(folder, 'training.state')).pooler);
  const input = new SDR(28 * 28, readStateFile(path.join(folder, 'inputs.state')).bits[40]);
  const winners = pooler.compute(input, false).toArray();
  const overlaps = [...pooler.overlaps()];

  const { metrics } = JSON.parse(readFileSync(path.join(folder, 'run.json'), 'utf8'));
  await expect(figure(page, 'Mean robustness to noise')).toHaveText(
    `${Math.round(100 * metrics.noiseRobustness)}%`,
  );
  await page.getByRole('slider', { name: 'Input' }).fill('40');
  await expect(page.getByText('moon-5.png')).toBeVisible();
  await expect
    .poll(() => cellsPainted(panel(page, 'input').locator('canvas'), 28, 'blue'))
    .toEqual(input.toArray());
  await expect.poll(() => cellsPainted(panel(page, 'sdr').locator('canvas'), 32, 'red')).toEqual(winners);
  expect(await savedGrid(page, lab, 'overlap-heatmap')).toEqual(overlaps);

  await page.getByLabel('Overlap threshold').fill('90');
  const reaching = overlaps.filter((overlap) => overlap >= 90).length;
  await expect(panel(page, 'column-overlaps')).toContainText(
    `${reaching} of 1,024 columns reach an overlap of 90.`,
  );

  await page.getByRole('combobox', { name: 'Columns' }).selectOption('winners');
  const [best] = winners.toSorted((a, b) => overlaps[b] - overlaps[a]);
  await expect(panel(page, 'receptive-fields')).toContainText(`Columns ${best}, `);
  await expectAccessibleInBothThemes(page, lab);
});

test('a folder of images has a preview, and an unreadable one is named', async ({ page, lab }) => {
  lab.write('letters/l.png', pngOf(picture(['#...', '#...', '#...', '###.'])));
  lab.write('letters/t.png', pngOf(picture(['.###', '..#.', '..#.', '..#.'])));
  lab.write('letters/torn.jpg', 'not an image');
  await lab.open({
    name: 'letters.yaml',
    buffer: Buffer.from(
      `kind: pooler\ndata: ${path.join(lab.workspace, 'letters')}\nimages: {width: 4, height: 4}\n`,
    ),
  });
  await expect(page.getByText('The image "torn.jpg" was skipped')).toBeVisible();
  await expect
    .poll(() => cellsPainted(panel(page, 'input-bits').locator('canvas').first(), 4, 'blue'))
    .toEqual([0, 4, 8, 12, 13, 14]);
  await expectAccessibleInBothThemes(page, lab);

  await page.getByRole('button', { name: /^Run/ }).click();
  await lab.finished();
  await expect(figure(page, 'Distinct SDRs')).toHaveText('2');
  await expect(page.getByText('The image "torn.jpg" was skipped')).toBeVisible();
});
