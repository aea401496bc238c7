import { existsSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { projectRoot } from './npm.js';

/** Code that arrives without an import of its own: d3 inside ECharts, and AssemblyScript's runtime in the kernels. */
const ALSO = ['echarts/licenses/LICENSE-d3', 'assemblyscript/LICENSE', 'assemblyscript/NOTICE'];
const ROBOTO = `## Roboto

The typeface of PDF reports, which comes with pdfmake. Copyright The Roboto Project Authors. It is under the SIL Open
Font License 1.1, whose text is in ../renderer/LICENSES.md.
`;

const readJson = (...parts) => JSON.parse(readFileSync(path.join(...parts), 'utf8'));
const quote = (title, file) => `## ${title}\n\n${readFileSync(file, 'utf8')}`;

/** The folders of the packages that are installed beside the bundles. */
function installedPackages() {
  return Object.entries(readJson(projectRoot, 'package-lock.json').packages)
    .filter(([place, { dev }]) => place && !dev)
    .map(([place]) => path.join(projectRoot, place))
    .filter(existsSync);
}

function bundledPackages(bundle) {
  const modules = Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? []);
  return modules.flatMap((id) => /^[^\0]*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? []);
}

/** Its NOTICE files; and if it brings no licence text, what it says of its licence and where its source is. */
function noticesOf(folder) {
  const { name, version, license, author, repository } = readJson(folder, 'package.json');
  const files = readdirSync(folder).sort();
  const texts = files
    .filter((file) => /^notice/i.test(file))
    .map((file) => quote(`${name}/${file}`, path.join(folder, file)));
  if (files.some((file) => /^(licen[cs]e|copying)/i.test(file))) return texts;
  const facts = [
    `Licence: ${license} (https://spdx.org/licenses/${license}.html)`,
    author && `Author: ${author.name ?? author}`,
    repository && `Source: ${repository.url ?? repository}`,
  ];
  return [...texts, `## ${name} - ${version}\n\n${facts.filter(Boolean).join('\n')}\n`];
}

/** Writes NOTICES.md: what Vite's list of licences misses. */
export function notices() {
  return {
    name: 'notices',
    generateBundle(_options, bundle) {
      const folders = new Set([...bundledPackages(bundle), ...installedPackages()].sort());
      const others = ALSO.map((file) => quote(file, path.join(projectRoot, 'node_modules', file)));
      const texts = new Set([...[...folders].flatMap(noticesOf), ...others, ROBOTO]);
      this.emitFile({ type: 'asset', fileName: 'NOTICES.md', source: [...texts].join('\n') });
    },
  };
}
