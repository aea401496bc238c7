import { defineConfig } from 'vitest/config';
import { assemblyScript } from './build/assemblyscript-plugin.js';

export default defineConfig({
  plugins: [assemblyScript()],
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed-properties.ts'],
    // By default one core is left idle, which on two cores doubles the time.
    maxWorkers: '100%',
    // A guard against hangs, not a speed check.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
