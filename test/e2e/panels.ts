import { parseCsvLine } from '../../src-main/data/text/csv-cell';
import { expect } from './fixtures';

export const panel = (page, id) => page.locator(`[data-panel="${id}"]`);
export const figure = (page, label) =>
  page.locator('.figures > div', { has: page.getByText(label, { exact: true }) }).locator('.value');

/** The cells of a canvas whose colour is one of the palette's, such as `blue`. */
export function cellsPainted(canvas, columns, colourName) {
  return canvas.evaluate(
    (element, [columns, colourName]) => {
      const wanted = getComputedStyle(element).getPropertyValue(`--${colourName}`);
      const side = element.width / columns;
      const { data } = element.getContext('2d').getImageData(0, 0, element.width, element.height);
      const colourOf = (cell) => {
        const at = 4 * side * (Math.floor(cell / columns) * element.width + (cell % columns));
        return `#${[...data.subarray(at, at + 3)].map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
      };
      return [...Array(columns * (element.height / side)).keys()].filter((cell) => colourOf(cell) === wanted);
    },
    [columns, colourName],
  );
}

export const saved = (page, lab, id, item) =>
  lab.download(panel(page, id).getByRole('button', { name: /^Save / }), item);

export async function savedCsv(page, lab, id) {
  const text = (await saved(page, lab, id, 'Save the numbers as CSV')).toString();
  return text
    .replace(/^\ufeff/, '')
    .trim()
    .split(/\r?\n/)
    .map(parseCsvLine);
}

/** A grid's numbers, without the two cells that name each line. */
export const savedGrid = async (page, lab, id) =>
  (await savedCsv(page, lab, id)).flatMap((cells) => cells.slice(2).map(Number));

export async function expectAccessibleInBothThemes(page, lab) {
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveCSS('color-scheme', colorScheme);
    await page.evaluate(() => document.getAnimations().forEach((animation) => animation.cancel()));
    await lab.expectAccessible();
  }
}

/** Clicks where a chart has this share of its x axis. */
export async function clickChart(page, id, share) {
  const chart = panel(page, id).getByRole('img').first();
  const { width } = await chart.boundingBox();
  await chart.click({ position: { x: 78 + share * (width - 98), y: 100 } });
}

export const explanation = (page) => page.getByRole('region', { name: 'The result of this row' });
