import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './build/chromium.js';
import { available } from './test/support/prerequisites';

const DESKTOP_SPEC = 'electron.spec.ts';
const browser = {
  name: 'browser',
  testIgnore: DESKTOP_SPEC,
  use: { launchOptions: chromiumOptions, viewport: { width: 1280, height: 720 } },
};
const hasBrowser = available(
  'Chromium (on the PATH, or in HTM_LAB_CHROMIUM)',
  chromiumOptions.executablePath,
);

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.ts',
  workers: 1,
  forbidOnly: Boolean(process.env.HTM_LAB_REQUIRE_ALL),
  reporter: 'list',
  // Guards against hangs, not speed checks.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  use: { screenshot: 'only-on-failure' },
  projects: [...(hasBrowser ? [browser] : []), { name: 'desktop', testMatch: DESKTOP_SPEC }],
});
