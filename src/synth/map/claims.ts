import type { Site } from "../../dsl/netlist/site.js";
import type { StageNetlist } from "../../dsl/netlist/stage-netlist.js";
import type { LogicFunction } from "../../logic/graph.js";

/** The outcome of proving one mapped function equivalent to its source. */
export interface Equivalence {
  readonly name: string;
  readonly site: Site;
  /** False if the proof ran out of budget. */
  readonly proved: boolean;
}

/*
 * Placing a module is synchronous, and a proof is not. So a mapped netlist has a site of its own, which goes wherever
 * the netlist is placed, and by which the claim is found again once the whole design is there.
 */
const claims = new WeakMap<Site, { source: LogicFunction; netlist: StageNetlist; proved?: boolean }>();

/** Builds a netlist, and notes that it is yet to be proved equivalent to its source. */
export function claiming(source: LogicFunction, at: Site, build: (site: Site) => StageNetlist): StageNetlist {
  const site = { ...at };
  const netlist = build(site);
  claims.set(site, { source, netlist });
  return netlist;
}

/** Proves each mapped function that is, or is placed in, a netlist. */
export async function equivalences({ sites }: StageNetlist, conflicts: number): Promise<Equivalence[]> {
  const outcomes: Equivalence[] = [];
  for (const site of sites) {
    const claim = claims.get(site);
    if (!claim) continue;
    const { proveEquivalent } = await import("./equivalence.js");
    claim.proved ||= await proveEquivalent(claim.source, claim.netlist, conflicts);
    outcomes.push({ name: claim.source.name, site, proved: claim.proved });
  }
  return outcomes;
}
