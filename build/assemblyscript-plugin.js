import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const SUFFIX = '?kernel';
/** Kernels share a memory, which src-main/htm/arena.ts gives them. Their top-level code runs when it calls `start`. */
const SHARING = '--importMemory --noExportMemory --exportStart start';
const FLAGS = `-O3 --noAssert --enable simd --runtime stub --use abort= ${SHARING}`.split(' ');
/** For a profiler, which otherwise shows only the functions' numbers. */
const KEEPS_NAMES = Boolean(process.env.HTM_LAB_KERNEL_NAMES);
const root = fileURLToPath(new URL('..', import.meta.url));
const cacheFolder = path.join(root, 'node_modules', '.cache', 'kernels');

/** A kernel may import any other, so all of them go into the cache key. */
function kernelSources() {
  const folder = path.join(root, 'src-main');
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.as.ts'))
    .sort()
    .map((name) => path.join(folder, name));
}

/** A decorator on a function is not TypeScript, so the sources write it as a comment that ESLint can parse. */
function readSource(name, folder) {
  const file = path.resolve(folder, name);
  return existsSync(file) ? readFileSync(file, 'utf8').replace(/\/\/ (@inline|@external)/g, '$1') : null;
}

async function compile(file) {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main(
    [
      path.relative(root, file),
      '--baseDir',
      root,
      '--outFile',
      'kernel.wasm',
      ...FLAGS,
      ...(KEEPS_NAMES ? ['--debug'] : []),
    ],
    { readFile: readSource, writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`${file} does not compile:\n${stderr.toString()}`);
  return Buffer.from(await exportGlobals(binary, file));
}

/** To move to another memory, a kernel is instantiated again and given the values of all its globals. */
async function exportGlobals(binary, file) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  binaryen.setDebugInfo(KEEPS_NAMES);
  const module = binaryen.readBinary(binary);
  module.setFeatures(
    binaryen.Features.MVP |
      binaryen.Features.SIMD128 |
      binaryen.Features.BulkMemory |
      binaryen.Features.MutableGlobals,
  );
  if (module.emitText().includes('(data ')) {
    throw new Error(`${file} has static data, which kernels would share. Use claim from heap.as.ts.`);
  }
  const exported = Array.from({ length: module.getNumExports() }, (_, i) =>
    binaryen.getExportInfo(module.getExportByIndex(i)),
  );
  for (let i = 0; i < module.getNumGlobals(); i++) {
    const { name } = binaryen.getGlobalInfo(module.getGlobalByIndex(i));
    if (!exported.some(({ value }) => value === name)) module.addGlobalExport(name, `$${i}`);
  }
  return module.emitBinary();
}

async function compileOnce(file, sources) {
  const hash = createHash('sha256')
    .update(`${path.relative(root, file)} ${KEEPS_NAMES}`)
    .update(readFileSync(fileURLToPath(import.meta.url)));
  for (const source of sources) hash.update(readFileSync(source));
  const cached = path.join(cacheFolder, `${hash.digest('hex')}.wasm`);
  if (!existsSync(cached)) {
    mkdirSync(cacheFolder, { recursive: true });
    writeFileSync(`${cached}.${process.pid}`, await compile(file));
    renameSync(`${cached}.${process.pid}`, cached);
  }
  return readFileSync(cached);
}

/** Makes `import code from './x.as.ts?kernel'` give that file's WebAssembly, in base 64. */
export function assemblyScript() {
  return {
    name: 'assemblyscript',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return null;
      const sources = kernelSources();
      for (const source of sources) this.addWatchFile(source);
      const binary = await compileOnce(id.slice(0, -SUFFIX.length), sources);
      return `export default '${binary.toString('base64')}';`;
    },
  };
}
