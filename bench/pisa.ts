import { readFileSync } from "node:fs";
import { assemble, emulate, type Program, type RunOptions } from "lollipop-hdl/pisa";

/** The subroutines of an example, called `times` times by a loop around `body`. */
function repeated(example: string, setup: string, body: string, times: number): Program {
  const text = readFileSync(new URL(`../examples/programs/${example}.pal`, import.meta.url), "utf8");
  const main = `START\n${setup}\nADDI $31 ${times}\nfirst: BNE $30 $0 last\n${body}\nADDI $30 1\nlast: BNE $30 $31 first\nFINISH`;
  return assemble(
    text.replace(/START[^]*FINISH/, () => main),
    { isa: "pisa" },
  );
}

const PROGRAMS = {
  "Divide, then multiply": repeated("multiply-divide", "ADDI $3 175\nADDI $2 10", "BRA divide\nBRA multiply", 400_000),
  "Sort, then unsort": repeated("sort", "ADDI $2 7\nADDI $3 swaps", "BRA sort\nRBRA sort", 60_000),
  "Exchange along a million words": assemble(
    `ADDI $3 20000000\nADDI $1 0x7000000\ntop: BNE $2 $0 end\nANDIX $4 $2 0xFFFFF\nADD $1 $4\nEXCH $5 $1\nSUB $1 $4
     ANDIX $4 $2 0xFFFFF\nADDI $2 1\nend: BNE $2 $3 top\nFINISH`,
    { isa: "pisa" },
  ),
};

function measure(program: Program, options: RunOptions): { steps: number; rate: string } {
  const before = process.cpuUsage();
  const { steps, violations } = emulate(program, options);
  const { user, system } = process.cpuUsage(before);
  if (violations.length > 0) throw new Error(violations[0].message);
  return { steps, rate: (steps / (user + system)).toFixed(0) };
}

console.log("| PISA program | Instructions | Million a CPU second | With `--round-trip` |\n|---|--:|--:|--:|");
for (const [name, program] of Object.entries(PROGRAMS)) {
  const { steps, rate } = measure(program, {});
  console.log(
    `| ${name} | ${steps.toLocaleString("en-US")} | ${rate} | ${measure(program, { roundTrip: true }).rate} |`,
  );
}
