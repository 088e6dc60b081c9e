import js from "@eslint/js";

export default [
  { ignores: ["**/testdata/**"] },
  js.configs.recommended,
  {
    languageOptions: { ecmaVersion: 2022, sourceType: "script" },
    rules: {
      // The scripts of a page share their globals, and tsc checks those across files.
      "no-undef": "off",
      eqeqeq: "error",
      "no-eval": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      // Users' text must stay text.
      "no-restricted-properties": [
        "error",
        { property: "innerHTML" },
        { property: "outerHTML" },
        { property: "insertAdjacentHTML" },
        { object: "document", property: "write" },
      ],
    },
  },
  {
    // The host calls a bot's hooks, and always with all their arguments.
    files: ["bots/**", "docs/examples/**"],
    rules: { "no-unused-vars": ["error", { varsIgnorePattern: "^(registerInitialState|chooseAction|final|saveLearned)$" }] },
  },
  { files: ["**/*.mjs"], languageOptions: { sourceType: "module" } },
];
