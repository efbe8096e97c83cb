export { DesignFault, InputError, LollipopError, ToolError } from "./base/errors.js";

export type { Design, Module } from "./dsl/design.js";
export type { FamilyName } from "./dsl/families/family.js";
export { railSchedule, type RailSchedule } from "./dsl/families/scrl-schedule.js";
export { circuit, type CircuitBuilder } from "./dsl/language/circuit.js";
export {
  and,
  concat,
  constant,
  mux,
  nand,
  nor,
  not,
  or,
  xor,
  type Expression,
  type Operand,
} from "./dsl/language/expression.js";
export type { Lollipop } from "./dsl/language/lollipop.js";
export type { Signal } from "./dsl/language/signal.js";
export { transistors, type TransistorBuilder } from "./dsl/transistors/transistors.js";
export type { Wire, WirePair } from "./dsl/transistors/wire.js";
export { technology, type Technology, type TechnologyDescription } from "./dsl/technology.js";

export { defineConfig, type Config } from "./flow/config.js";
export type { DesignSource } from "./flow/elaborate.js";
export type { LintOptions } from "./flow/options.js";
export { LintFailure, lint, type LintResult } from "./flow/lint.js";
export type { Diagnostic, RuleName } from "./lint/diagnostic.js";

export { build, type BuildOptions } from "./flow/build.js";
export type { BuildReport } from "./flow/build-report.js";
export { simulate, type SimulateOptions, type SimulationResult } from "./flow/simulate.js";
export type { VectorRow } from "./flow/vectors.js";
export type { Violation } from "./sim/engine.js";
export type { Mismatch } from "./sim/vectors/vectors.js";

export { retime } from "./synth/compile/retime.js";
export { scratch, using, when, within } from "./synth/reversible/control.js";
export type { Register } from "./synth/reversible/register.js";
export { call, inverse, reversible, type Reversible } from "./synth/reversible/reversible.js";

export { energy, type EnergyOptions } from "./flow/energy.js";
export type { EnergyCurve, EnergyPoint, EnergyReport } from "./generators/energy-report.js";
export { view, type ViewOptions, type ViewResult } from "./flow/view.js";

export { importFunction, type ImportOptions } from "./flow/import.js";
export type { ImportedFunction } from "./synth/map/imported-function.js";
export { synthesise, type SynthesiseOptions, type SynthesisReport } from "./flow/synthesise.js";
export { equivalent, type EquivalenceResult } from "./flow/equivalent.js";

export { atpg, type AtpgOptions, type AtpgResult } from "./flow/atpg.js";
export type { Cascade, CascadeReport } from "./synth/cascade/cascade.js";
export { formatCascade, readCascade, writeCascade } from "./synth/cascade/files.js";
export { cascade, type CascadeBuilder, type CascadeLine } from "./synth/cascade/language.js";
export { onlineTestable } from "./synth/cascade/online-testable.js";
export { estimateDiagram, toCascade, type ToCascadeOptions, type ToCascadeReport } from "./flow/synth.js";
export type { DiagramEstimate } from "./synth/diagrams/estimate.js";
