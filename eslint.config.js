import js from '@eslint/js'
import svelte from 'eslint-plugin-svelte'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import { readFileSync } from 'node:fs'
import { builtinModules } from 'node:module'
import typescript from 'typescript-eslint'

const hostGlobals = Object.keys({ ...globals.browser, ...globals.node }).filter(
  (name) => !(name in globals.es2023),
)

const scriptApi = readFileSync(new URL('resources/knobloop.d.ts', import.meta.url), 'utf8')
const scriptGlobals = [...scriptApi.matchAll(/^declare \w+ (\w+)/gm)].map(([, name]) => [name, 'readonly'])

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.svelte', '**/*.svelte.ts'], extends: [svelte.configs.recommended] },
  { ignores: ['src/core/**'], languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
  },
  {
    files: ['src/**/*.ts', 'src/**/*.svelte'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['resources/examples/*.js'],
    languageOptions: { sourceType: 'script', globals: Object.fromEntries(scriptGlobals) },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { varsIgnorePattern: '^(init|key|enc|redraw)$' }],
    },
  },
  {
    files: ['src/core/**/*.ts'],
    rules: {
      'no-restricted-globals': ['error', ...hostGlobals],
      'no-restricted-imports': [
        'error',
        {
          paths: builtinModules,
          patterns: [
            {
              regex: '^(node:|electron|svelte|@julusian/midi)|/(main|preload|renderer)/',
              message: 'src/core runs anywhere: no Electron, Node or DOM.',
            },
          ],
        },
      ],
    },
  },
)
