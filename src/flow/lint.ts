import { DesignFault } from "../base/errors.js";
import { count } from "../base/text.js";
import type { Diagnostic } from "../lint/diagnostic.js";
import { lintNetlist } from "../lint/lint.js";
import { elaborate, type DesignSource, type Elaborated } from "./elaborate.js";
import type { CheckedOptions, LintOptions } from "./options.js";

export interface LintResult {
  /** Errors and warnings, in the order of the source. A clean design has none. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Thrown by whatever lints first, when lint finds an error. */
export class LintFailure extends DesignFault {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const lines = errors.map(({ file, line, rule, message }) => `${file}:${line}: ${rule}: ${message}`);
    super([`lint found ${count(errors.length, "error")}`, ...lines].join("\n"));
  }
}

/** Checks a design against every rule. Faults in the design are results, and are not thrown. */
export async function lint(source: DesignSource, options: LintOptions = {}): Promise<LintResult> {
  return { diagnostics: await diagnose(await elaborate(source, options), options) };
}

export async function diagnose({ stages }: Elaborated, options: LintOptions): Promise<Diagnostic[]> {
  return stages ? lintNetlist(stages, options) : [];
}

/** Elaborates a design and, unless told not to, lints it. An error stops there, and warnings are handed back. */
export async function checked(source: DesignSource, options: CheckedOptions): Promise<Elaborated & LintResult> {
  const elaborated = await elaborate(source, options);
  const diagnostics = options.lint === false ? [] : await diagnose(elaborated, options);
  if (diagnostics.some(({ severity }) => severity === "error")) throw new LintFailure(diagnostics);
  return { ...elaborated, diagnostics };
}
