import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { assemblyScript } from '../../../build/assemblyscript-plugin.js';

/** Builds a script that uses parts of the source which the product does not export. Returns its path. */
export async function bundleMeasure(outDir, script = 'measure.ts') {
  await build({
    configFile: false,
    logLevel: 'error',
    plugins: [assemblyScript()],
    ssr: { noExternal: true },
    build: {
      ssr: fileURLToPath(new URL(script, import.meta.url)),
      outDir,
      target: 'node20',
      rolldownOptions: { output: { entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' } },
    },
  });
  return path.join(outDir, `${path.parse(script).name}.mjs`);
}
