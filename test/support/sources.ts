import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { scratch } from "./environment.js";

/** Writes files into a new folder with an awkward name, and makes it the working folder until the test ends. */
export function project(files = {}) {
  const folder = join(realpathSync(scratch()), "my chip (v2)");
  mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const before = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  return folder;
}

/** A design file in which `body` starts on line 3, with the input `a` and the lollipop `p` to hand. */
export const designFile = (body, imports = "") => `import { circuit, nand, not } from "lollipop-hdl"; ${imports}
export default circuit("top", (c) => { const a = c.input("a"), p = c.phase(1);
${body}
});
`;

export const CLEAN = designFile(`c.output("y", p.inverter(a));`);

/** `phase-order` on line 4. */
export const MISPLACED = designFile(`c.output("y", p.inverter(a));\nc.output("z", p.next().compute(not(a)));`);
