import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** The folders of `src/`, each with the folders that it may import. */
const layers = {
  base: [],
  logic: ["base"],
  pisa: ["base"],
  dsl: ["base", "logic"],
  lint: ["base", "logic", "dsl"],
  synth: ["base", "logic", "dsl"],
  generators: ["base", "logic", "dsl"],
  sim: ["base", "logic", "dsl", "generators"],
  lib: ["base", "logic", "dsl", "synth", "pisa"],
  flow: ["base", "logic", "dsl", "lint", "synth", "generators", "sim", "pisa", "lib"],
};

const oneWayImports = Object.entries(layers).map(([folder, allowed]) => {
  const refused = [...Object.keys(layers), "cli"].filter((other) => other !== folder && !allowed.includes(other));
  const pattern = {
    regex: `^(\\.\\./)+(${refused.join("|")})/|^lollipop-hdl`,
    message: `${folder}/ may import only: ${allowed.join(", ") || "itself"}.`,
  };
  return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns: [pattern] }] } };
});

export default defineConfig(
  { ignores: ["dist", "build", "coverage"] },
  js.configs.recommended,
  typescript.configs.strict,
  { rules: { eqeqeq: "error", "@typescript-eslint/no-non-null-assertion": "off" } },
  { files: ["**/*.js"], languageOptions: { globals: { URL: "readonly", process: "readonly", console: "readonly" } } },
  oneWayImports,
  {
    files: ["examples/**"],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex: "/src/", message: "Use the public entry points." }] }],
    },
  },
);
