import type { Location } from "../base/errors.js";
import type { StageNetlist } from "../dsl/netlist/stage-netlist.js";
import type { Diagnostic, RuleName, Severity } from "./diagnostic.js";

export interface LintSettings {
  readonly rules?: Readonly<Partial<Record<RuleName, Severity | "off">>>;
  readonly proofBudget?: number;
  /** The technology's supply and the larger of its two thresholds, in volts. */
  readonly supply?: { readonly technology: string; readonly vdd: number; readonly threshold: number };
  /** Has the user turned a rule off at this line? */
  readonly isDisabled?: (rule: RuleName, at: Location) => boolean;
}

export async function lintNetlist(netlist: StageNetlist, settings: LintSettings = {}): Promise<Diagnostic[]> {
  throw new Error(`lint rules are not in yet: ${netlist.name} ${typeof settings}`);
}
