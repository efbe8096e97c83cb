import { Command, CommanderError } from "commander";
import { LollipopError } from "../base/errors.js";
import type { Terminal } from "./terminal.js";

/** Each adds one command. It imports what does the work only when run, so that `--help` stays quick. */
const COMMANDS: readonly ((program: Command, terminal: Terminal) => void)[] = [];

export async function main(
  argv: readonly string[],
  streams: Pick<Terminal, "out" | "err"> = {
    out: (text) => process.stdout.write(text),
    err: (text) => process.stderr.write(text),
  },
): Promise<number> {
  const terminal: Terminal = { ...streams, exitCode: 0 };
  const program = new Command("lollipop")
    .exitOverride()
    .configureOutput({ writeOut: terminal.out, writeErr: terminal.err });
  for (const add of COMMANDS) add(program, terminal);
  try {
    await program.parseAsync(argv, { from: "user" });
    return terminal.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof LollipopError)) throw error;
    terminal.err(`error: ${error.message}\n`);
    return error.exitCode;
  }
}
