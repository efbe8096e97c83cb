// The time from starting the built command to its exit. Run `npm run build` first.
import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

const RUNS = 9;
const BIN = "dist/cli/bin.js";
const LINT = [BIN, "lint", "examples/nand.ts"];

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
if (!existsSync(BIN)) throw new Error("Run `npm run build` first.");

function seconds(args: readonly string[]): number {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(`${args.join(" ")} failed: ${stderr}`);
  return (performance.now() - start) / 1000;
}

function row(what: string, args: readonly string[], before?: () => void): void {
  const times = Array.from({ length: RUNS }, () => (before?.(), seconds(args))).sort((a, b) => a - b);
  console.log(`| ${what} | ${[times[RUNS >> 1], times[RUNS - 1]].map((time) => `${time.toFixed(2)} s`).join(" | ")} |`);
}

const forgetBytecode = () => rmSync("node_modules/.cache/lollipop", { recursive: true, force: true });
const TSC = "node_modules/typescript/bin/tsc --ignoreConfig --noEmit --module nodenext --lib es2023 --skipLibCheck";

console.log(`| Command | Median of ${RUNS} | Slowest |\n|---|---:|---:|`);
row("`node -e 0`", ["-e", "0"]);
row("`lollipop --help`", [BIN, "--help"]);
row("`lollipop lint examples/nand.ts`, first run after installing", LINT, forgetBytecode);
row("`lollipop lint examples/nand.ts`", LINT);
row("`tsc --noEmit` of the same file, which is lint's first step alone", [...TSC.split(" "), "examples/nand.ts"]);
