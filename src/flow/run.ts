import { emulate, type RunOptions, type RunResult } from "../pisa/driver.js";
import type { Program } from "../pisa/program.js";

type Engine = (program: Program, options: RunOptions) => RunResult | Promise<RunResult>;

const ENGINES = { isa: emulate } satisfies Record<string, Engine>;

export interface RunProgramOptions extends RunOptions {
  readonly engine?: keyof typeof ENGINES;
}

export async function runProgram(
  program: Program,
  { engine = "isa", ...options }: RunProgramOptions = {},
): Promise<RunResult> {
  return ENGINES[engine](program, options);
}
