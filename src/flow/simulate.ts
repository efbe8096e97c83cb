import { InputError } from "../base/errors.js";
import { quote } from "../base/text.js";
import { parseTick, type Quantity } from "../base/units.js";
import type { Module } from "../dsl/design.js";
import type { EngineOptions, Row, Simulation, Stimulus, Violation } from "../sim/engine.js";
import { mismatchesOf, rowChecker, type Mismatch, type VectorPort, type Vectors } from "../sim/vectors/rows.js";
import type { DesignSource, Elaborated } from "./elaborate.js";
import { inputFiles, protectInputs } from "./input-files.js";
import { checked } from "./lint.js";
import { ENGINE_NAMES, type CheckedOptions, type EngineName } from "./options.js";
import { technologyOf } from "./technology.js";
import { portsOf, vectorsOf, type VectorRow } from "./vectors.js";

export interface SimulateOptions extends CheckedOptions, EngineOptions {
  /** `logic` unless given, or `switch` for a design written as transistors. */
  readonly engine?: EngineName;
  /** The number of rows to run. Further rows are dropped, and missing ones repeat the last row's inputs, or are zero. */
  readonly cycles?: number;
  /** For the `spice` engine: the length of a tick, 10 ns unless given. */
  readonly tick?: Quantity;
  /** For the `spice` engine: the most seconds that ngspice may take. */
  readonly timeout?: number;
  /** @internal For the logic engine on a vector file: see `LogicOptions`. */
  readonly keyPrefix?: string;
}

export interface SimulationResult<Output extends string = string> {
  /** Row i answers row i of the inputs, whatever the latency. */
  readonly outputs: readonly Readonly<Record<Output, bigint>>[];
  readonly violations: readonly Violation[];
  /** Threshold losses on the inner nodes of stacks: a small waste, and no fault. */
  readonly warnings: readonly Violation[];
  /** The outputs that differ from what the rows expect. */
  readonly mismatches: readonly Mismatch[];
}

/** Plays the design's surroundings. It is given the rows of outputs so far, and ends the run by returning nothing. */
export type RowSource<Input extends string = string, Output extends string = string> = (
  row: number,
  outputs: readonly Readonly<Record<Output, bigint>>[],
) => VectorRow<Input, Output> | undefined;

/**
 * Runs a design on rows of inputs, given as an array, the path of a vector file, or a function. Violations and
 * mismatches are results, and are not thrown.
 */
export async function simulate<Input extends string = string, Output extends string = string>(
  source: Module<Input, Output> | DesignSource,
  rows: readonly VectorRow<NoInfer<Input>, NoInfer<Output>>[] | string | RowSource<NoInfer<Input>, NoInfer<Output>>,
  options: SimulateOptions = {},
): Promise<SimulationResult<Output>> {
  const design = await checked(source, options);
  return simulateChecked(design, rows as readonly VectorRow[] | string | RowSource, options, source);
}

/** @internal */
export async function simulateChecked(
  design: Elaborated,
  rows: readonly VectorRow[] | string | RowSource,
  options: SimulateOptions,
  source: DesignSource,
): Promise<SimulationResult> {
  if (options.vcd !== undefined) protectInputs([options.vcd], inputFiles(design, source, rows, options.technology));
  const ports = portsOf(design);
  const { stimulus, vectors } =
    typeof rows === "function"
      ? played(rows, ports, options.cycles)
      : listed(vectorsOf(rows, ports, options.cycles, options.keyPrefix));
  const { outputs, violations, warnings } = await runEngine(design, stimulus, options);
  return { outputs, violations, warnings, mismatches: mismatchesOf(vectors, outputs, options.keyPrefix) };
}

const listed = (vectors: Vectors) => ({ stimulus: vectors.inputs, vectors });

function played(source: RowSource, ports: readonly VectorPort[], cycles = Infinity) {
  const check = rowChecker(ports);
  const expected: Row[] = [];
  const stimulus: Stimulus = (index, outputs) => {
    const given = index < cycles ? source(index, outputs) : undefined;
    if (given === undefined) return undefined;
    const row = check(given, index);
    if (row.expected) expected[index] = row.expected;
    return row.inputs;
  };
  return { stimulus, vectors: { inputs: [], expected } };
}

async function runEngine(design: Elaborated, stimulus: Stimulus, options: SimulateOptions): Promise<Simulation> {
  const { stages } = design;
  const { engine = stages ? "logic" : "switch", vcd, onProgress, timeout, keyPrefix } = options;
  const tick = parseTick(options.tick);
  if (!ENGINE_NAMES.includes(engine))
    throw new InputError(`there is no engine ${quote(String(engine))}. The engines are ${ENGINE_NAMES.join(", ")}`);

  if (engine === "logic") {
    if (!stages)
      throw new InputError("a design written as transistors has no gates for the logic engine. Use switch or spice");
    return (await import("../sim/logic/index.js")).runLogic(stages, stimulus, { vcd, onProgress, keyPrefix });
  }
  if (engine === "switch") {
    return (await import("../sim/switch/index.js")).runSwitch(design.transistors(), stimulus, { vcd, onProgress });
  }
  if (typeof stimulus === "function")
    throw new InputError("the spice engine needs all of its rows beforehand, so it cannot take a function");
  const { runSpice } = await import("../sim/spice/index.js");
  const technology = await technologyOf(options);
  return runSpice(design.transistors(), stimulus, { technology, tick, timeout, vcd, onProgress });
}
