import { fileURLToPath } from 'node:url';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { assemblyScript } from './build/assemblyscript-plugin.js';
import { notices } from './build/notices-plugin.js';
import { startUpChunks } from './build/start-up-chunks.js';

/** The licences of the libraries that a bundle holds. */
const license = { fileName: 'LICENSES.md' };
const checks = { bundlerTimings: false };

/** Its build for Node is seventy CommonJS files, which take every command much longer to load than this one. */
const yaml = fileURLToPath(new URL('node_modules/yaml/browser/index.js', import.meta.url));

/** In full, because the build reads it from the project's folder, and the development server from the window's. */
const page = fileURLToPath(new URL('src-renderer/index.html', import.meta.url));

export default defineConfig({
  main: {
    plugins: [assemblyScript(), notices()],
    resolve: { alias: { yaml } },
    build: {
      target: 'node20',
      license,
      rolldownOptions: {
        input: {
          desktop: 'src-main/desktop/main.ts',
          cli: 'src-main/cli/main.ts',
          worker: 'src-main/jobs/worker.ts',
          inspector: 'src-main/jobs/inspector-worker.ts',
          library: 'src-main/library.ts',
        },
        preserveEntrySignatures: 'strict',
        output: {
          codeSplitting: startUpChunks(),
          // One letter beyond ASCII makes V8 hold a whole file in two bytes a letter, which slows each start.
          comments: { legal: true, annotation: true, jsdoc: false },
          minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
        },
        checks,
      },
    },
  },
  preload: {
    build: {
      rolldownOptions: {
        input: 'src-preload/index.ts',
        // A sandboxed preload cannot be an ES module.
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [vue()],
    build: {
      minify: true,
      license,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: page, checks },
    },
  },
});
