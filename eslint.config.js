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
  ['runs'],
  ['data'],
  ['htm'],
];
const ELECTRON = { regex: '^electron($|[-/])', message: 'Only desktop/ and src-preload/ know Electron.' };
const NODE = { regex: '^node:', message: 'This code also runs without Node.' };
const WINDOW = { regex: '/src-(renderer|preload)/', message: 'The main process does not import the window.' };

const restrict = (files, patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

const layerRules = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => {
    const forbidden = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    return restrict(
      [`src-main/${folder}/**`],
      [
        { regex: `^(\\.\\./)+(${forbidden.join('|')})(/|$)`, message: 'Imports point down the layers.' },
        WINDOW,
        ...(folder === 'desktop' ? [] : [ELECTRON]),
        ...(folder === 'htm' ? [NODE] : []),
      ],
    );
  }),
);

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
        regex: '/src-main/',
        allowTypeImports: true,
        message: 'The window imports only types from src-main.',
      },
    ],
  ),
];
