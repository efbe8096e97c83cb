import { InputError } from "../../base/errors.js";
import { checked } from "../../flow/lint.js";
import { simulateChecked, type SimulateOptions, type SimulationResult } from "../../flow/simulate.js";
import { portsOf } from "../../flow/vectors.js";
import { shownPath } from "../../lint/reporters/report.js";
import { csvLine } from "../../sim/vectors/csv.js";
import { nameList } from "../../sim/vectors/rows.js";
import { designOptions, type DesignFlags } from "../design-flags.js";
import { progressOn } from "../progress.js";
import { showMismatches, showViolations } from "../sim-findings.js";
import type { Terminal } from "../terminal.js";

export interface SimFlags extends DesignFlags, SimulateOptions {
  readonly vectors?: string;
  /** `text` is CSV, under the name that every other command uses. */
  readonly format: "csv" | "text" | "json";
}

/** Rows in one write. The whole output can be longer than a string. */
const BLOCK = 4096;

export async function runSim(source: string, flags: SimFlags, terminal: Terminal): Promise<number> {
  const options = await designOptions(flags);
  const design = await checked(source, options);
  const ports = portsOf(design);
  const inputs = ports.filter(({ direction }) => direction === "input");
  if (flags.vectors === undefined && inputs.length > 0)
    throw new InputError(`give --vectors a file with a column for each input: ${nameList(inputs)}`);
  if (flags.vectors === undefined && flags.cycles === undefined)
    throw new InputError("the design has no inputs, so say how long to run it with --cycles");

  const progress = progressOn(terminal, "row");
  const keyPrefix = design.stages && (flags.engine ?? "logic") === "logic" ? "_" : "";
  const settings = { ...options, onProgress: progress.show, keyPrefix };
  const result = await simulateChecked(design, flags.vectors ?? [], settings, source).finally(progress.end);

  const outputs = ports.filter(({ direction }) => direction === "output").map(({ name }) => name);
  const keys = outputs.map((name) => keyPrefix + name);
  (flags.format === "json" ? printJson : printCsv)(result, outputs, keys, terminal);
  showViolations(result.warnings, "warning", terminal);
  showViolations(result.violations, "error", terminal);
  showMismatches(result.mismatches, "error", terminal);
  return result.violations.length + result.mismatches.length > 0 ? 1 : 0;
}

function printCsv(
  { outputs }: SimulationResult,
  names: readonly string[],
  keys: readonly string[],
  terminal: Terminal,
): void {
  terminal.out(csvLine(names));
  printRows(outputs, (row) => `${keys.map((key) => row[key]).join(",")}\n`, terminal);
}

function printJson(
  { outputs, ...findings }: SimulationResult,
  names: readonly string[],
  keys: readonly string[],
  terminal: Terminal,
): void {
  const labels = names.map((name) => JSON.stringify(name));
  const fields = (row: (typeof outputs)[number]) => keys.map((key, i) => `${labels[i]}: "${row[key]}"`).join(", ");
  terminal.out('{\n  "outputs": [');
  printRows(outputs, (row, index) => `${index > 0 ? "," : ""}\n    {${fields(row)}}`, terminal);
  const shown = (key: string, value: unknown) =>
    typeof value === "bigint" ? String(value) : key === "file" && value ? shownPath(String(value)) : value;
  terminal.out(`\n  ],${JSON.stringify(findings, shown, 2).slice(1)}\n`);
}

function printRows<T>(rows: readonly T[], text: (row: T, index: number) => string, terminal: Terminal): void {
  for (let first = 0; first < rows.length; first += BLOCK) {
    terminal.out(
      rows
        .slice(first, first + BLOCK)
        .map((row, i) => text(row, first + i))
        .join(""),
    );
  }
}
