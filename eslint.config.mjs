import js from "@eslint/js";
import globals from "globals";

export default [
  // The page has rules of its own, which need its types.
  { ignores: ["target/", "web/"] },
  js.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: { sourceType: "commonjs", globals: { ...globals.node, ...globals.browser, terminal: "readonly" } },
  },
  // In an annotated host, the line that overwrites a value may be one that the compiler leaves out.
  { files: ["**/rvm.js"], rules: { "no-useless-assignment": "off" } },
];
