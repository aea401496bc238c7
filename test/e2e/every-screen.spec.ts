import { expect, test } from './fixtures';
import { expectAccessibleInBothThemes } from './panels';

const KINDS = [
  'forecast',
  'anomaly',
  'classify',
  'sequences',
  'continual',
  'evidence',
  'pooler',
  'objects',
  'benchmark',
  'sweep',
];

/** They share the example's run, and end on its dashboard. */
const FURTHER_CHECKS = {
  async anomaly(page) {
    await page.getByLabel('Sensitivity').fill('75');
    await page.locator('[data-alert]').first().click();
    await page.getByRole('button', { name: /^Inspect row/ }).click();
    await page.getByRole('button', { name: 'Back to the results' }).click();
    await expect(page.getByLabel('Sensitivity')).toHaveValue('75');
    await expect(page.getByRole('button', { name: 'Reset zoom' }).first()).toBeVisible();
  },
  async continual(page, lab) {
    await page.getByText('Inspect', { exact: true }).click();
    await expect(page.getByText('before it saw this element')).toBeVisible();
    await expectAccessibleInBothThemes(page, lab);
    await page.getByRole('button', { name: 'Back to the results' }).click();
    await page.locator('.verdict').waitFor();
  },
};

test.use({ viewport: { width: 1280, height: 720 } });

/** In both themes: nothing serious for axe, and nothing that scrolls sideways. */
async function expectSound(page, lab) {
  await expect(page.getByLabel('Loading', { exact: true })).toHaveCount(0);
  await expectAccessibleInBothThemes(page, lab);
  expect(await page.locator('main > .content').evaluate((area) => area.scrollWidth - area.clientWidth)).toBe(
    0,
  );
}

for (const kind of KINDS) {
  test(`the ${kind} example runs with one click, and its screens are sound`, async ({ page, lab }) => {
    await lab.runExample(kind);
    await expect(page.getByRole('heading', { level: 1 })).toContainText(/synthetic/i);
    await expect(page.locator('.verdict')).toBeVisible();
    await expectSound(page, lab);

    await FURTHER_CHECKS[kind]?.(page, lab);

    await page.getByRole('link', { name: 'About this screen' }).click();
    await expect(page.getByRole('navigation', { name: 'Manual' }).locator('.here')).toBeVisible();
    await page.goBack();

    await page.getByRole('button', { name: 'Edit a copy' }).click();
    await expect(page.getByText('Ready to run')).toBeVisible();
    await page.locator('summary').first().click();
    await expectSound(page, lab);
  });
}

test('the start screen, the run list and the settings are sound, and the theme is kept', async ({
  page,
  lab,
}) => {
  await expect(page.locator('[data-example]')).toHaveCount(KINDS.length);
  await expectSound(page, lab);
  await lab.runExample('sequences');
  await lab.visit('/runs');
  await expect(page.locator('[data-run]')).toHaveCount(1);
  await expectSound(page, lab);
  await lab.visit('/settings');
  await expectSound(page, lab);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await page.getByRole('button', { name: 'Light' }).click();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'light');
  await page.reload();
  await expect(page.getByRole('button', { name: 'Light' })).toHaveAttribute('aria-pressed', 'true');
});
