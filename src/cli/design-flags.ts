import { InvalidArgumentError, Option, type Command } from "commander";
import { FAMILY_NAMES } from "../dsl/families/family.js";
import type { CheckedOptions } from "../flow/options.js";

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text) || !Number.isSafeInteger(Number(text)))
    throw new InvalidArgumentError("Expected a whole number.");
  return Number(text);
}

/** `--format`, whose first choice is the default. */
export function formatFlag(...choices: string[]): Option {
  return new Option("--format <format>", "how to print the result").choices(choices).default(choices[0]);
}

/** The flags of every command that takes a DESIGN. */
export function withDesignFlags(command: Command): Command {
  return command
    .addOption(new Option("--family <name>", "the logic family (default: scrl)").choices(FAMILY_NAMES))
    .option("--top <name>", "the export, or Verilog module, to use")
    .option("--max-stack <n>", "most transistors in series; 0 for no limit (default: 4)", wholeNumber)
    .option("--technology <file>", "a .ts file that describes the process (default: an illustrative card)")
    .option("--full-swing", "add transistors that remove threshold losses inside stacks");
}

/** The same, for a command that lints before it does its own work. */
export function withCheckedFlags(command: Command): Command {
  return withDesignFlags(command).option("--no-lint", "go ahead without linting");
}

export type DesignFlags = CheckedOptions;

/** The options that a command's flags amount to. */
export async function designOptions(flags: DesignFlags): Promise<CheckedOptions> {
  return flags;
}
