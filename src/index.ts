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
export { technology, type Technology, type TechnologyDescription } from "./dsl/technology.js";

export { defineConfig, type Config } from "./flow/config.js";
export type { DesignSource } from "./flow/elaborate.js";
export type { LintOptions } from "./flow/options.js";
export { LintFailure, lint, type LintResult } from "./flow/lint.js";
export type { Diagnostic, RuleName } from "./lint/diagnostic.js";
