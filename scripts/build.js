// Compiles src/ into a fresh dist/. Further arguments go to tsc.
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const command = [tsc, "--project", "tsconfig.build.json", ...process.argv.slice(2)];
const { status } = spawnSync(process.execPath, command, { stdio: ["ignore", 2, 2] });
if (status !== 0) process.exit(status ?? 1);
chmodSync("dist/cli/bin.js", 0o755);
