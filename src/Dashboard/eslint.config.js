import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';
import { oneClock } from './eslint.one-clock.js';

const RAW_HTML = { selector: '[name=/^(dangerouslySetInnerHTML|innerHTML|outerHTML|insertAdjacentHTML)$/]', message: 'Text stays text.' };

/** Ways to fold several thoughts into one expression, for which ESLint has no rule of its own. */
const FOLDED = [
  { selector: 'ConditionalExpression ConditionalExpression', message: 'Use if, or name the inner choice.' },
  { selector: 'TemplateLiteral :matches(ConditionalExpression, TemplateLiteral)', message: 'Name this part of the text.' },
  { selector: 'CallExpression > ConditionalExpression.callee', message: 'Name the chosen function.' },
  { selector: 'SpreadElement > LogicalExpression[operator="&&"]', message: 'Use if.' },
  { selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]', message: 'Declare each on its own line.' },
  { selector: 'AssignmentExpression[left.type="ArrayPattern"][right.type="ArrayExpression"]', message: 'Assign each on its own line.' },
  {
    selector: ':not(ExpressionStatement, ForStatement) > :matches(AssignmentExpression, UpdateExpression)',
    message: 'Give this change its own statement.',
  },
  {
    selector: 'UnaryExpression[operator="void"] > :not(CallExpression, ChainExpression)',
    message: 'Use void only on a call that is not awaited.',
  },
];

const CLOCK_READS = [
  'MemberExpression[object.name="Date"][property.name="now"]',
  'MemberExpression[object.property.name=/^(Date|performance)$/]',
  'MemberExpression[object.name="performance"]',
  'NewExpression[callee.name="Date"][arguments.length=0]',
  'CallExpression[callee.name="Date"]',
].map((selector) => ({ selector, message: 'Ask src/time/clock.ts.' }));

export default defineConfig(
  { ignores: ['dist'] },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [js.configs.recommended, ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { bsn: { rules: { 'one-clock': oneClock } } },
    rules: {
      'bsn/one-clock': 'error',
      complexity: ['error', 15],
      curly: 'error',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'max-lines': ['error', 200],
      'max-lines-per-function': ['error', { max: 45, skipBlankLines: true, skipComments: true }],
      'no-multi-assign': 'error',
      'no-nested-ternary': 'error',
      'no-restricted-syntax': ['error', RAW_HTML, ...FOLDED, ...CLOCK_READS],
      'no-sequences': ['error', { allowInParentheses: false }],
      'no-unneeded-ternary': 'error',
      'one-var': ['error', 'never'],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-expressions': 'error',
      // Catches `() => condition && effect()` as a handler, which the rule above lets through.
      '@typescript-eslint/strict-void-return': 'error',
    },
  },
  { files: ['src/time/clock.ts'], rules: { 'no-restricted-syntax': ['error', RAW_HTML, ...FOLDED] } },
);
