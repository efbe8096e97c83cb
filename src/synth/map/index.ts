import { LIMITS, checkTransistorCount } from "../../base/limits.js";
import { quote } from "../../base/text.js";
import { Design, Module } from "../../dsl/design.js";
import type { Target } from "../../dsl/families/family.js";
import type { Site } from "../../dsl/netlist/site.js";
import type { StageNetlist } from "../../dsl/netlist/stage-netlist.js";
import type { LogicFunction } from "../../logic/graph.js";
import { aigOf, andCount, type Aig } from "./aig.js";
import { cascadeNetlist, type Exit } from "./cascade.js";
import { claiming } from "./claims.js";
import { checkSuits, isPipelined, mappingNamed, type MappingName } from "./mappings.js";
import { BALANCE, FOR_DEPTH, FOR_SIZE, PAPER, optimised, type Recipe } from "./optimise.js";
import { paperPipeline, roughPipeline, smallestPipeline } from "./pipelined.js";
import { retractileNetlist, smallestTrees } from "./retractile.js";
import { nodeGates, treeGates } from "./trees.js";

export { returnNames } from "./cascade.js";

export interface MappingOptions {
  /** One of `MAPPING_NAMES`. */
  readonly mapping?: string;
}

/** A function as a whole design. In a pipeline its outputs leave as early as they can, and its inputs later. */
export function importedDesign(fn: LogicFunction, site: Site, { mapping }: MappingOptions = {}): Design {
  return new ImportedDesign(new Mapper(fn, site, mappingNamed(mapping)));
}

/** A function that can be placed. Its inputs leave again as outputs, in the same slice as the others. */
export async function importedModule(fn: LogicFunction, site: Site, { mapping }: MappingOptions = {}): Promise<Module> {
  const mapper = new Mapper(fn, site, mappingNamed(mapping));
  for (const pipelined of [true, false]) await mapper.optimise(pipelined);
  return new ImportedModule(mapper);
}

class ImportedDesign extends Design {
  constructor(private readonly mapper: Mapper) {
    super(mapper.fn.name, mapper.site);
  }

  override async realise(target: Target): Promise<StageNetlist> {
    const { mapper } = this;
    checkSuits(mapper.mapping, target.family);
    await mapper.refuseIfHuge(target);
    await mapper.optimise(isPipelined(target.family));
    return mapper.map(target, "return");
  }
}

class ImportedModule extends Module {
  constructor(private readonly mapper: Mapper) {
    super(mapper.fn.name, mapper.site);
  }

  protected generate(target: Target): StageNetlist {
    checkSuits(this.mapper.mapping, target.family);
    return this.mapper.map(target, "output");
  }
}

/** The full mapping can beat the rough one by about this factor, so only an estimate that far past the limit is final. */
const ROUGHNESS = 2;
/** ABC has nothing to add to so few nodes, and takes a second to start. */
const MOST_NODES_WITHOUT_ABC = 8;

class Mapper {
  private readonly source: Aig;
  private readonly graphs = new Map<Recipe, Aig[]>();

  constructor(
    readonly fn: LogicFunction,
    readonly site: Site,
    readonly mapping: MappingName,
  ) {
    this.source = aigOf(fn);
  }

  /** A pipeline grows as width times depth, so a small file can ask for more than there is memory to hold. */
  async refuseIfHuge(target: Target): Promise<void> {
    const { source, mapping } = this;
    const signals = source.graph.size + source.outputs.length;
    if (!isPipelined(target.family) || signals < Math.sqrt(LIMITS.transistors) / 8) return;
    const estimate = (aig: Aig) =>
      (mapping === "default"
        ? roughPipeline(aig, target)
        : paperPipeline(aig, target, mapping === "pipelined-advanced")
      ).size;
    let size = estimate(source);
    if (size <= ROUGHNESS * LIMITS.transistors) return;
    for (const balanced of await optimised(source, BALANCE)) size = Math.min(size, estimate(balanced));
    if (size > ROUGHNESS * LIMITS.transistors) this.checkSize(size, target);
  }

  async optimise(pipelined: boolean): Promise<void> {
    const recipe = this.recipe(pipelined);
    if (this.graphs.has(recipe)) return;
    const trivial = recipe !== PAPER && andCount(this.source) <= MOST_NODES_WITHOUT_ABC;
    // The source is a candidate too: a designer's own structure can be better than anything ABC makes of it.
    this.graphs.set(recipe, [...(trivial ? [] : await optimised(this.source, recipe)), this.source]);
  }

  map(target: Target, exit: Exit): StageNetlist {
    const { fn, mapping } = this;
    const graphs = this.graphs.get(this.recipe(isPipelined(target.family)))!;
    if (isPipelined(target.family)) {
      const marking =
        mapping === "default"
          ? smallestPipeline(graphs, target)
          : paperPipeline(graphs[0], target, mapping === "pipelined-advanced");
      this.checkSize(marking.size, target);
      return claiming(fn, this.site, (site) => cascadeNetlist(fn, marking, exit, target, site));
    }
    const network =
      mapping === "default"
        ? smallestTrees(graphs, target)
        : mapping === "retractile-plain"
          ? nodeGates(graphs[0])
          : treeGates(graphs[0], target.maxStack);
    return claiming(fn, this.site, (site) => retractileNetlist(fn, network, exit, target, site));
  }

  private recipe(pipelined: boolean): Recipe {
    return this.mapping !== "default" ? PAPER : pipelined ? FOR_DEPTH : FOR_SIZE;
  }

  private checkSize(transistors: number, { family }: Target): void {
    checkTransistorCount(transistors, `${quote(this.fn.name)} in ${family}`, this.site);
  }
}
