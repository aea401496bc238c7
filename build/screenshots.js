// Retakes the pictures in docs/images, from the examples, in browser mode.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { chromiumOptions } from './chromium.js';

const SETTLE_MS = 1200;
const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const workspace = mkdtempSync(path.join(tmpdir(), 'htm-lab-tour-'));

const server = spawn(process.execPath, [
  here('htm-lab.js'),
  'serve',
  '--port',
  '0',
  '--workspace',
  workspace,
]);
const browser = await chromium.launch(chromiumOptions);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const [address] = await once(server.stdout, 'data');
  await page.goto(String(address).trim());

  async function take(name, colorScheme = 'light') {
    await page.emulateMedia({ colorScheme });
    await page.mouse.move(0, 0);
    await page.waitForTimeout(SETTLE_MS);
    await page.screenshot({ path: here(`../docs/images/${name}.png`) });
  }

  async function example(kind, action) {
    await page.getByRole('link', { name: 'Start' }).click();
    await page.locator(`[data-example=${kind}]`).getByRole('button', { name: action }).click();
    await page
      .getByText(action === 'Run' ? /^\s*Finished\s*$/ : 'Ready to run')
      .first()
      .waitFor();
  }

  await example('anomaly', 'Run');
  await take('anomaly', 'dark');

  await example('forecast', 'Edit');
  await page.locator('[data-setting=horizon] input').fill('2 days');
  await take('editor');
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.getByText('The next 2 days', { exact: true }).waitFor();
  await take('forecast');
  await page.locator('[data-panel=forecast]').getByRole('img').click();
  await page.getByRole('button', { name: 'Why this point?' }).click();
  await page.getByRole('heading', { name: 'Inspector' }).waitFor();
  await page.locator('[data-panel] canvas').first().waitFor();
  await take('inspector');

  await page.getByRole('link', { name: 'Start' }).click();
  await take('start');
} finally {
  await browser.close();
  server.kill();
  await once(server, 'close');
  rmSync(workspace, { recursive: true });
}
