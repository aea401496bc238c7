import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { assemblyScript } from './build/assemblyscript-plugin.js';

export default defineConfig({
  main: {
    plugins: [assemblyScript()],
    build: {
      target: 'node20',
      rolldownOptions: {
        input: {
          cli: 'src-main/cli/main.ts',
          worker: 'src-main/jobs/worker.ts',
        },
        preserveEntrySignatures: 'strict',
      },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [vue()],
    build: {
      minify: true,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: 'src-renderer/index.html' },
    },
  },
});
