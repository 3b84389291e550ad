import js from '@eslint/js'
import prettier from 'eslint-config-prettier'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import ts from 'typescript-eslint'

const forbid = (message, ...group) => ({
  'no-restricted-imports': ['error', { patterns: [{ group, message }] }],
})
const nodeOnly = ['node:*', 'electron', 'better-sqlite3']
const windowOnly = ['vue', 'pinia', '**/renderer/**']

export default ts.config(
  { ignores: ['out', 'dist', '.cache'] },
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/recommended'],
  prettier,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{solver,main,preload,renderer,scripts}/**/*.{ts,vue}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['bin/**'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['solver/**'],
    rules: forbid('The solver is numbers only.', ...nodeOnly, ...windowOnly, '**/main/**', '**/preload/**'),
  },
  { files: ['main/**', 'preload/**'], rules: forbid('Node code cannot use the window.', ...windowOnly) },
  {
    files: ['renderer/**'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
    rules: forbid('The window knows the API, never its host.', ...nodeOnly, '**/main/**'),
  },
)
