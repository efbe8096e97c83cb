// Compiles src/ into a fresh dist/, unless dist/ was made from these very files: npm runs `prepare` often.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const STAMP = "dist/.stamp";

function digestOfInputs() {
  const sources = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"));
  const files = ["package.json", "tsconfig.json", "tsconfig.build.json", ...sources.map((name) => join("src", name))];
  const hash = createHash("sha256");
  for (const file of files.sort()) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const digest = digestOfInputs();
if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== digest) {
  rmSync("dist", { recursive: true, force: true });
  // Checking the types is `npm run typecheck`'s job, and would double the time that an install takes.
  const tsc = [createRequire(import.meta.url).resolve("typescript/bin/tsc"), "-p", "tsconfig.build.json", "--noCheck"];
  const { status } = spawnSync(process.execPath, tsc, { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
  chmodSync("dist/cli/bin.js", 0o755);
  writeFileSync(STAMP, digest);
}
