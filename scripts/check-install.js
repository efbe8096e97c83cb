// Installs the last commit as users do, from a tarball and from a git URL, into ES-module and CommonJS projects whose
// paths hold spaces, and uses it there. It needs the npm registry.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const { devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const scratch = mkdtempSync(join(tmpdir(), "lollipop-install-"));

/** Every entry point, with a mistake that the compiler sees only if the types have resolved. */
const USE = `import { circuit } from "lollipop-hdl";
import * as lib from "lollipop-hdl/lib";
import * as pisa from "lollipop-hdl/pisa";

// @ts-expect-error A width is a number.
const design = circuit("typed", (c) => void c.input("a", "wide"));
console.log(design.name, Object.keys(lib).length > 0, Object.keys(pisa).length > 0);
`;

function run(cwd, command, args, expected = 0) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8", timeout: 900_000 });
  assert.equal(status, expected, `${command} ${args.join(" ")}\nin ${cwd}\n${stdout}${stderr}`);
  return stdout;
}

function sources() {
  const clone = join(scratch, "clone");
  run(root, "git", ["clone", "--quiet", root, clone]);
  symlinkSync(join(root, "node_modules"), join(clone, "node_modules"), "junction");
  run(clone, "npm", ["pack", "--pack-destination", scratch]);
  const tarball = readdirSync(scratch).find((name) => name.endsWith(".tgz"));
  return { tarball: join(scratch, tarball), git: `git+${pathToFileURL(clone)}` };
}

function check(folder, source, type) {
  const npx = (args, expected) => run(folder, "npx", ["--no", "--", ...args.split(" ")], expected);
  const json = (args, expected) => JSON.parse(npx(`lollipop ${args} --format json`, expected));
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type }));
  const tools = ["vitest", "typescript"].map((name) => `${name}@${devDependencies[name]}`);
  run(folder, "npm", ["install", "--prefer-offline", "--no-audit", source, ...tools]);

  assert.deepEqual(json("init").kept, ["package.json"]);
  assert.deepEqual(json("lint").diagnostics, []);
  assert.equal(json("build designs/nand.ts -o build").transistors, 22);
  for (const engine of ["logic", "switch", "spice"]) {
    const { outputs } = json(`sim designs/nand.ts --vectors designs/nand.csv --engine ${engine}`);
    assert.equal(outputs.map(({ y }) => y).join(""), "1110");
  }
  assert.ok(json("energy designs/nand.ts --tick 10ns").points[0].joulesPerCycle > 0);
  json("doctor");
  npx("vitest run");

  writeFileSync(join(folder, "use.ts"), USE);
  npx("tsc");
  // With no skipLibCheck, so that the package's own declarations are checked too.
  npx("tsc --ignoreConfig --module nodenext --outDir build use.ts");
  assert.equal(run(folder, process.execPath, ["build/use.js"]), "typed true true\n");

  writeFileSync(join(folder, "wrong.ts"), USE.replace(/.*@ts-expect-error.*\n/, ""));
  assert.equal(json("lint wrong.ts", 2).diagnostics[0].rule, "type-error");
}

/** What only a real process shows: a closed pipe, and designs that log, linger, throw late or exit. */
function checkProcess(folder) {
  const lollipop = join(folder, "node_modules/.bin/lollipop");
  const lintAfter = (code, expected) => {
    writeFileSync(join(folder, "unruly.ts"), `export { default } from "./designs/nand.js";\n${code}`);
    return run(folder, lollipop, ["lint", "unruly.ts", "--format", "json"], expected);
  };
  assert.deepEqual(JSON.parse(lintAfter(`console.log("noise"); setInterval(() => {}, 1000);`)), { diagnostics: [] });
  lintAfter("process.exit(0);", 2);
  lintAfter("await new Promise(() => {});", 2);
  lintAfter("await new Promise(() => setTimeout(() => JSON.parse('{')));", 2);
  const piped = 'set -o pipefail; "$0" sim designs/nand.ts --vectors designs/nand.csv --cycles 100000 | head -n 1';
  assert.equal(run(folder, "bash", ["-c", piped, lollipop]), "y,a_n,b_n\n");
}

try {
  for (const [kind, source] of Object.entries(sources())) {
    for (const type of ["module", "commonjs"]) {
      check(join(scratch, `my ${kind} ${type} chip`), source, type);
      console.log(`ok: from ${kind}, in a ${type} project`);
    }
  }
  checkProcess(join(scratch, "my tarball module chip"));
  console.log("ok: as a process");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
