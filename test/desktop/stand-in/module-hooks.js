import { readFileSync } from 'node:fs';

/** Each launch imports the bundle under a new query, and so gets an `electron` of its own. */
export function resolve(specifier, context, next) {
  if (specifier !== 'electron') return next(specifier, context);
  const url = new URL(`electron-module.js${new URL(context.parentURL).search}`, import.meta.url);
  return { url: url.href, shortCircuit: true };
}

/** Built files load as they are, whatever the test runner does to others. */
export function load(url, context, next) {
  if (!url.includes('/out/main/')) return next(url, context);
  return { format: 'module', source: readFileSync(new URL(url)), shortCircuit: true };
}
