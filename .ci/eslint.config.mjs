import { readFileSync } from "node:fs";
import js from "@eslint/js";
import { parse } from "espree";
import globals from "globals";

const FOLDER = "src/main/resources/io/fregmice/app/report";

// A page's scripts are concatenated, so each sees the top-level names of the others.
// A script that is not listed here sees none of them.
const PAGES = [
  ["page", "figure", "coefficients", "contrasts", "table-one", "explorer", "fit", "validation", "diagnostics", "checks", "sensitivity", "cohort"],
  ["page", "figure", "power", "study"],
];

function declaredIn(script) {
  const { body } = parse(readFileSync(`${FOLDER}/${script}.js`, "utf8"), { ecmaVersion: "latest" });
  return body
    .flatMap((statement) => statement.declarations ?? [statement])
    .filter((declaration) => declaration.id?.name)
    .map((declaration) => declaration.id.name);
}

// A script may use only the names that every one of its pages has.
function sharedWith(script) {
  return PAGES.filter((page) => page.includes(script))
    .map((page) => page.filter((other) => other !== script).flatMap(declaredIn))
    .reduce((common, names) => common.filter((name) => names.includes(name)));
}

const readOnly = (names) => Object.fromEntries(names.map((name) => [name, "readonly"]));

export default [
  js.configs.recommended,
  {
    languageOptions: { sourceType: "script", globals: { ...globals.browser, d3: "readonly" } },
    rules: { eqeqeq: ["error", "smart"], "no-unused-vars": ["error", { vars: "local" }] },
  },
  ...[...new Set(PAGES.flat())].map((script) => ({
    files: [`${FOLDER}/${script}.js`],
    languageOptions: { globals: readOnly(sharedWith(script)) },
  })),
];
