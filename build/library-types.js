// Writes the library's type declarations to out/types.
import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { projectRoot } from './npm.js';

const rootDir = path.join(projectRoot, 'src-main', 'htm');
const outDir = path.join(projectRoot, 'out', 'types');
const program = ts.createProgram(
  ['index.ts', 'kernel-import.d.ts'].map((name) => path.join(rootDir, name)),
  {
    ...{ target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.Preserve, strict: true, types: [] },
    ...{ declaration: true, emitDeclarationOnly: true, stripInternal: true, rootDir, outDir },
  },
);

/** The sources leave endings out of imports, which Node's own resolution does not allow. */
function withEndings(text, sourceFolder) {
  return text.replace(/(?<=(?:from |import\(?) ?['"])\.[^'"]*/g, (target) => {
    const isFolder = statSync(path.join(sourceFolder, target), { throwIfNoEntry: false })?.isDirectory();
    return isFolder ? `${target}/index.js` : `${target}.js`;
  });
}

rmSync(outDir, { recursive: true, force: true });
const { diagnostics } = program.emit(undefined, (file, text, _mark, _onError, [source]) => {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, withEndings(text, path.dirname(source.fileName)));
});
if (diagnostics.length > 0) {
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  process.exitCode = 1;
}
