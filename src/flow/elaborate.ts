import { InputError } from "../base/errors.js";
import { Design } from "../dsl/design.js";
import { lower } from "../dsl/families/lower.js";
import type { StageNetlist } from "../dsl/netlist/stage-netlist.js";
import type { TransistorNetlist } from "../dsl/netlist/transistor-netlist.js";
import { targetOf, type DesignOptions } from "./options.js";

/** A design, or the path of a TypeScript file or netlist that holds one. */
export type DesignSource = Design | string;

export interface Elaborated {
  readonly design: Design;
  /** Absent for a design written as transistors. */
  readonly stages?: StageNetlist;
  /** Lowers the design on first use. */
  transistors(): TransistorNetlist;
}

export async function elaborate(source: DesignSource, options: DesignOptions = {}): Promise<Elaborated> {
  if (!(source instanceof Design)) throw new InputError("expected a design");
  const design = source;
  const netlist = await design.realise(targetOf(options));
  if (!("gates" in netlist)) return { design, transistors: () => netlist };
  let lowered: TransistorNetlist | undefined;
  return { design, stages: netlist, transistors: () => (lowered ??= lower(netlist, options)) };
}
