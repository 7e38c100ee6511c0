import js from "@eslint/js";

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
  js.configs.recommended,
  {
    rules: {
      // The scripts share one scope, which only tsc sees whole.
      "no-undef": "off",
      eqeqeq: "error",
      "no-eval": "error",
      "prefer-const": "error",
      "no-restricted-properties": ["error", ...markup.map((property) => ({ property, message: "Names must stay text." }))],
    },
  },
  {
    files: ["*.js"],
    languageOptions: { sourceType: "script" },
    rules: { strict: ["error", "global"], "no-unused-vars": ["error", { vars: "local" }] },
  },
];
