import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Each folder of src-main may import only from the layers below its own. */
const LAYERS = [
  ['desktop', 'server', 'cli'],
  ['lab'],
  ['jobs', 'reports'],
  ['experiments'],
  ['tools'],
  ['runner'],
  ['views'],
  ['runs'],
  ['data'],
  ['models'],
  ['htm'],
  ['common'],
];
const LIBRARY = ['models', 'htm', 'common'];
const KINDS = readdirSync(new URL('src-main/experiments', import.meta.url)).filter(
  (name) => !name.includes('.'),
);
/** A benchmark is the anomaly kind, run on many files. */
const BUILT_ON = { benchmark: 'anomaly' };
const ELECTRON = { regex: '^electron($|[-/])', message: 'Only desktop/ and src-preload/ know Electron.' };
const NODE = { regex: '^node:', message: 'This code also runs without Node.' };
const ZOD = { regex: '^zod', message: 'The library knows no config schema.' };
const INSIDE_A_KIND = {
  regex: '/experiments/(?!load$)',
  message: 'Reach a kind through its contract, runner/kind.ts.',
};
const WINDOW = { regex: '/src-(renderer|preload)/', message: 'The main process does not import the window.' };

const restrict = (files, patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

function layerPatterns(folder) {
  const depth = LAYERS.findIndex((layer) => layer.includes(folder));
  const above = LAYERS.slice(0, depth + 1)
    .flat()
    .filter((other) => other !== folder);
  return [
    { regex: `^(\\.\\./)+(${above.join('|')})(/|$)`, message: 'Imports point down the layers.' },
    WINDOW,
    INSIDE_A_KIND,
    ...(folder === 'desktop' ? [] : [ELECTRON]),
    ...(LIBRARY.includes(folder) ? [NODE, ZOD] : []),
  ];
}

function kindPatterns(kind) {
  const others = KINDS.filter((other) => other !== kind && other !== BUILT_ON[kind]);
  return [
    ...layerPatterns('experiments'),
    { regex: `^(\\.\\./)+(${others.join('|')})(/|$)`, message: 'A kind imports no other kind.' },
  ];
}

const layerRules = [
  ...LAYERS.flat().map((folder) => restrict([`src-main/${folder}/**`], layerPatterns(folder))),
  ...KINDS.map((kind) => restrict([`src-main/experiments/${kind}/**`], kindPatterns(kind))),
];

export default [
  { ignores: ['out', 'dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ...ts.configs.strict,
  ...vue.configs['flat/essential'],
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: { 'vue/no-v-html': 'error' },
  },
  // AssemblyScript has only `==`, and no `import type`.
  { files: ['**/*.as.ts'], rules: { eqeqeq: 'off', '@typescript-eslint/consistent-type-imports': 'off' } },
  ...layerRules,
  restrict(
    ['src-renderer/**'],
    [
      ELECTRON,
      NODE,
      {
        regex: '/src-main/(?!common/)',
        message: 'The window takes its types from lab/types.ts, and its helpers from common/.',
      },
    ],
  ),
  restrict(
    ['src-renderer/lab/types.ts'],
    [{ regex: '.', allowTypeImports: true, message: 'Only types belong here.' }],
  ),
];
