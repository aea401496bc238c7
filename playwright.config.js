import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './build/chromium.js';
import { available } from './test/support/prerequisites';

const hasBrowser = available(
  'Chromium (on the PATH, or in HTM_LAB_CHROMIUM)',
  chromiumOptions.executablePath,
);

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.ts',
  workers: 2,
  forbidOnly: Boolean(process.env.HTM_LAB_REQUIRE_ALL),
  reporter: 'list',
  // Guards against hangs, not speed checks.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  use: {
    launchOptions: chromiumOptions,
    viewport: { width: 1280, height: 720 },
    contextOptions: { reducedMotion: 'reduce' },
    screenshot: 'only-on-failure',
  },
  grep: hasBrowser ? undefined : /@electron/,
});
