import { defineConfig } from 'vitest/config';
import { assemblyScript } from './build/assemblyscript-plugin.js';

/** These replace no module, so their files can share the loaded ones, which saves a quarter of their time. */
const SHARING = [
  'test/{common,data,experiments,htm,models,renderer,reports,runner,runs,tools,views}/**/*.test.ts',
];
/** These can share modules too, but need the build, so `test:quick` leaves them out. */
const BUILT = ['test/*.test.ts', 'test/{cli,jobs,lab,library,server}/**/*.test.ts'];

export default defineConfig({
  plugins: [assemblyScript()],
  test: {
    projects: [
      {
        extends: true,
        test: { name: 'isolated', include: ['test/**/*.test.ts'], exclude: [...SHARING, ...BUILT] },
      },
      { extends: true, test: { name: 'built', include: BUILT, isolate: false } },
      { extends: true, test: { name: 'sharing', include: SHARING, isolate: false } },
    ],
    setupFiles: ['test/support/seed-properties.ts', 'test/support/no-ignored-options.ts'],
    // By default one core is left idle, which on two cores doubles the time.
    maxWorkers: '100%',
    // A guard against hangs, not a speed check.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
