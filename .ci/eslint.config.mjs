import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  { files: ["adapters/**", "xtask/**"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
];
