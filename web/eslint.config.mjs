import js from "@eslint/js";
import globals from "globals";

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];
const useTheBackend = "Reach data through `backend` of backend/index.js.";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-undef": "error",
      "prefer-const": "error",
      "no-restricted-properties": ["error", ...markup.map((property) => ({ property, message: "Names must stay text." }))],
    },
  },
  {
    files: ["src/**"],
    ignores: ["src/backend/**", "src/engine/**", "src/package/**"],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex: "/backend/(?!index\\.js$)", message: useTheBackend }] }],
      "no-restricted-syntax": [
        "error",
        { selector: "Identifier[name=/^(fetch|XMLHttpRequest|Worker|GALLERY)$/]", message: useTheBackend },
        { selector: "Literal[value=/^\\W*api\\b/], TemplateElement[value.raw=/^\\W*api\\b/]", message: useTheBackend },
      ],
    },
  },
  { files: ["offline.js"], languageOptions: { globals: globals.serviceworker } },
  // The tests run in Node.js, and send some of their functions to the browser.
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
