import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { assemblyScript } from '../../../build/assemblyscript-plugin.js';

/** Builds `measure.ts` into a folder, since the plain versions are no part of the product. Returns the script. */
export async function bundleMeasure(outDir) {
  await build({
    configFile: false,
    logLevel: 'error',
    plugins: [assemblyScript()],
    ssr: { noExternal: true },
    build: {
      ssr: fileURLToPath(new URL('measure.ts', import.meta.url)),
      outDir,
      target: 'node20',
      rolldownOptions: { output: { entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' } },
    },
  });
  return path.join(outDir, 'measure.mjs');
}
