// The paths are relative to the root of the repository, where `run` starts the linter.

import js from "@eslint/js";
import globals from "globals";

const MARKUP = "Labels must stay text: build elements with `h`.";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "srcdoc", "write"].map((property) => ({
          property,
          message: MARKUP,
        })),
      ],
      "no-var": "error",
      "prefer-const": ["error", { destructuring: "all" }],
    },
  },
  { files: ["tests/browser/**"], languageOptions: { globals: globals.node } },
];
