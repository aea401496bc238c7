import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { mock } from 'node:test';
import { _electron, expect, test } from '@playwright/test';
import { hasDisplay, installedRuntime } from '../../src-main/cli/desktop-runtime';
import { launchDesktop } from '../desktop/stand-in/launch';
import { showInPage } from '../desktop/stand-in/show-in-page';
import { projectRoot } from '../support/prerequisites';
import { hourlySeries } from '../support/series';

/** The executable of a packed app, to test in place of the checkout. */
const packedApp = process.env.HTM_LAB_APP;
const runtime = packedApp ?? installedRuntime(projectRoot);

async function launchElectron(home, files) {
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const places = [
    `--user-data-dir=${path.join(home, 'app data')}`,
    `--workspace=${path.join(home, 'workspace')}`,
  ];
  const args = [...(packedApp ? [] : [projectRoot]), ...places, ...files];
  const app = await _electron.launch({ executablePath: runtime, args, env });
  return {
    page: await app.firstWindow(),
    // Playwright cannot reach native dialogs.
    choose: (file) =>
      app.evaluate(({ dialog }, filePath) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
        dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      }, file),
    clickFileMenu: (label) =>
      app.evaluate(({ Menu }, wanted) => {
        const items = Menu.getApplicationMenu().items.flatMap((menu) => menu.submenu.items);
        items.find((item) => item.label === wanted).click();
      }, label),
    quit: () => app.close(),
  };
}

async function launchStandIn(context, home, files) {
  const app = await launchDesktop(home, { args: files });
  const page = await context.newPage();
  await showInPage(app, page);
  return {
    page,
    choose: (file) => app.system.answers.push(file),
    clickFileMenu: (label) => app.menuItem(label).click(),
    quit: () => page.close().then(app.quit),
  };
}

async function journey(launch) {
  const home = test.info().outputPath('htm lab é');
  const [data, config, report, pdf] = ['load.csv', 'my.yaml', 'report.html', 'report.pdf'].map((name) =>
    path.join(home, name),
  );
  const written = (file) => expect.poll(() => (existsSync(file) ? readFileSync(file, 'utf8') : ''));
  mkdirSync(home, { recursive: true });
  writeFileSync(data, hourlySeries(2000));
  const errors = [];
  async function sitting(files, steps) {
    const app = await launch(home, files);
    app.page.on('pageerror', (error) => errors.push(error.stack));
    app.page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await steps(app, (name) => app.page.getByRole('button', { name, exact: true })).finally(app.quit);
  }

  await sitting([], async ({ page, choose, clickFileMenu }, button) => {
    await choose(data);
    await button('Open file…').click();
    await page.locator('[data-setting=steps] input').fill('1, 5');
    await button('YAML').click();
    await expect(page.getByLabel('Config as YAML')).toContainText('steps: [1, 5]');
    await choose(config);
    await clickFileMenu('Save Config');
    await written(config).toContain('steps: [1, 5]');
    await clickFileMenu('Run');
    await expect(page.locator('[data-follows-stream] canvas').first()).toBeVisible();
    await expect(page.locator('header .status')).toHaveText('Finished');
  });

  await sitting([config], async ({ page, choose }, button) => {
    await expect(page.locator('[data-setting=steps] input')).toHaveValue('1, 5');
    await page.getByRole('link', { name: 'Runs', exact: true }).click();
    await page.locator('[data-run]').getByRole('link').click();
    await expect(page.locator('[data-follows-stream] canvas').first()).toBeVisible();
    for (const [file, item, content] of [
      [report, 'Report (HTML)', '<svg'],
      [pdf, 'Report (PDF)', '%PDF'],
    ]) {
      await choose(file);
      await button('Export').click();
      await page.getByText(item, { exact: true }).click();
      await written(file).toContain(content);
      await expect(page.getByText(item, { exact: true })).toBeHidden();
    }
  });
  expect(errors).toEqual([]);
}

test('the desktop journey in Electron', { tag: '@electron' }, async () => {
  test.skip(
    !packedApp && !(runtime && hasDisplay()),
    "It needs a display and Electron's runtime, which npm start fetches.",
  );
  await journey(launchElectron);
});

test('the same journey in Chromium, with the shell on a stand-in for Electron', async ({ context }) => {
  await journey((home, files) => launchStandIn(context, home, files));
});

test('the self-check passes with the real window in Chromium, on the stand-in', async ({ page }) => {
  const home = test.info().outputPath();
  const app = await launchDesktop(home, { args: [`--self-check=${path.join(home, 'report.txt')}`] });
  // In a log, its report would read as if Electron had run.
  const printing = mock.method(process.stdout, 'write', (_text, done) => done?.());
  await showInPage(app, page);
  expect(await app.system.exited.finally(() => printing.mock.restore())).toBe(0);
  expect(readFileSync(path.join(home, 'report.txt'), 'utf8')).toContain('ok: Its charts are drawn');
  await expect(page.locator('header .status')).toHaveText('Finished');
});
