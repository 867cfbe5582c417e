import { readFileSync } from "node:fs";
import globals from "globals";
import typescript from "typescript-eslint";

const { rules } = JSON.parse(readFileSync(new URL("oxlint.json", import.meta.url), "utf8"));

export default [
  { files: ["**/*.ts"], languageOptions: { parser: typescript.parser } },
  { languageOptions: { globals: { ...globals.browser, ...globals.node } }, rules },
];
