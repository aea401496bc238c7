import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { launchDesktop } from '../desktop/stand-in/launch';
import { showInPage } from '../desktop/stand-in/show-in-page';
import { projectRoot } from '../support/prerequisites';
import { expect, test } from './fixtures';

const docs = readdirSync(path.join(projectRoot, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name.replaceAll(path.sep, '/')}`);
const routeOf = (file) => `#/help${file === 'README.md' ? '' : `/${file.replace(/^docs\/|\.md$/g, '')}`}`;

/** Opens a page from the list, and gives its anchors, its links and the pictures that have loaded. */
function readPage(page, route) {
  return page.evaluate(async (wanted) => {
    const entry = () => document.querySelector(`nav[aria-label=Manual] a[href="${wanted}"]`);
    entry().click();
    while (!entry().matches('.here')) await new Promise(requestAnimationFrame);
    const all = (selector) => [...document.querySelectorAll(`article ${selector}`)];
    await Promise.allSettled(all('img').map((picture) => picture.decode()));
    return {
      anchors: all('[id]').map(({ id }) => `${wanted}#${id}`),
      links: all('a[href^="#"]').map((link) => link.getAttribute('href')),
      pictures: all('img').filter(({ naturalWidth }) => naturalWidth > 0).length,
    };
  }, route);
}

test('Help has every page of the manual, with its pictures, and no link leads nowhere', async ({
  page,
  lab,
}) => {
  await lab.visit('/help');
  await page.getByRole('navigation', { name: 'Manual' }).waitFor();
  const listed = await page
    .locator('nav[aria-label=Manual] a')
    .evaluateAll((links) => links.map(({ hash }) => hash));
  const [places, links] = [new Set(listed), []];
  for (const file of ['README.md', 'CONTRIBUTING.md', ...docs]) {
    const text = readFileSync(path.join(projectRoot, file), 'utf8').replace(/```[^]*?```|`[^`\n]*`/g, '');
    const shown = await readPage(page, routeOf(file));
    expect(shown.pictures, `pictures of ${file}`).toBe(
      text.match(/!\[[^\]]*\]\((?!https?:)|<img /g)?.length ?? 0,
    );
    // Help shows a link to a page that it lacks as plain text.
    const written = [...text.matchAll(/\]\((?!https?:)([^)#]+\.md)[^)]*\)/g)].map(([, to]) =>
      routeOf(path.posix.join(path.posix.dirname(file), to)),
    );
    const reached = new Set(shown.links.map((link) => link.replace(/(?!^)#.*/, '')));
    expect
      .soft(
        written.filter((route) => !reached.has(route)),
        `links of ${file}`,
      )
      .toEqual([]);
    for (const anchor of shown.anchors) places.add(anchor);
    links.push(...shown.links.map((link) => ({ file, link: decodeURI(link) })));
  }
  expect(links.length).toBeGreaterThan(docs.length);
  expect(links.filter(({ link }) => !places.has(link))).toEqual([]);
});

test('Help finds a section, and scrolls to it', async ({ page, lab }) => {
  await page.getByRole('link', { name: 'Help' }).click();
  await page.getByLabel('Search the manual').fill('self-check');
  await page.locator('nav[aria-label=Manual] a').first().click();
  await expect(page).toHaveURL(/#\/help\/install#the-self-check$/);
  await expect(page.getByRole('heading', { name: 'The self-check' })).toBeInViewport();
  await expect(page.getByLabel('Search the manual')).toHaveValue('self-check');
  await lab.expectAccessible();
  await lab.visit('/help/nothing');
  await expect(page.getByText('The manual has no such page')).toBeVisible();
});

test("the desktop app's menu opens Help, with its pictures", async ({ page }) => {
  const app = await launchDesktop(test.info().outputPath());
  await showInPage(app, page);
  app.menuItem('Manual').click();
  await expect(page.locator('article img').first()).not.toHaveJSProperty('naturalWidth', 0);
  await page.close().then(app.quit);
});
