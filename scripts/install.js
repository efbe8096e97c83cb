// Installs the dependencies, unless those of package-lock.json are there already. It needs nothing but Node.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);

function read(path) {
  const file = new URL(path, root);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

/** An optional package may be for another platform. */
function isInstalled([path, { version, optional, devOptional }]) {
  return path === "" || optional || devOptional || read(`${path}/package.json`)?.version === version;
}

if (parseInt(process.versions.node) < 20) {
  console.error(`Lollipop needs Node 20 or later, and this is ${process.version}.`);
  process.exit(2);
}

// npm writes its own record last, so an install that was cut short has none.
const complete = existsSync(new URL("node_modules/.package-lock.json", root));
if (!complete || !Object.entries(read("package-lock.json").packages).every(isInstalled)) {
  console.error("Installing the dependencies. This happens once.");
  const command = "npm install --no-save --include=dev --no-audit --no-fund --loglevel=error";
  const { status } = spawnSync(command, { cwd: fileURLToPath(root), shell: true, stdio: ["ignore", 2, 2] });
  process.exit(status ?? 1);
}
