import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { parseAst } from 'vite';

/** `require`, `__require`, `createRequire(…)`, their `.resolve`, and `import.meta.resolve`. */
const LOADER = /^(\w*require(\$\d+)?|createRequire(\$\d+)?\(.*\))(\.resolve)?$|^import\.meta\.resolve$/;

function specifiersIn(code) {
  const found = [];
  (function visit(node) {
    const isLoading =
      node.type === 'CallExpression' && LOADER.test(code.slice(node.callee.start, node.callee.end));
    const named = isLoading ? node.arguments[0] : node.source;
    if (typeof named?.value === 'string') found.push(named.value);
    for (const child of Object.values(node)) if (child && typeof child === 'object') visit(child);
  })(parseAst(code));
  return found;
}

export const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];

/** What these bundles and their chunks load from packages, at once or lazily. */
export function loadedBy(entries) {
  const [files, loaded] = [new Set(entries), new Set()];
  for (const file of files) {
    for (const specifier of specifiersIn(readFileSync(file, 'utf8'))) {
      if (specifier.startsWith('.')) files.add(path.resolve(path.dirname(file), specifier));
      else if (!isBuiltin(specifier) && packageOf(specifier) !== 'electron') loaded.add(specifier);
    }
  }
  return [...loaded];
}
