import js from '@eslint/js';

// The page's scripts share one scope, so tsc finds the undefined names.
export default [js.configs.recommended, {
  languageOptions: { sourceType: 'script' },
  rules: { 'no-undef': 'off', 'no-unused-vars': ['error', { vars: 'local' }], eqeqeq: 'error', 'prefer-const': 'error' },
}];
