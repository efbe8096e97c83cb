import { ToolError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { behaviour } from "../../dsl/netlist/behaviour.js";
import type { StageNetlist } from "../../dsl/netlist/stage-netlist.js";
import { LogicGraph, type LogicFunction, type LogicPort } from "../../logic/graph.js";
import { decide } from "../../logic/prove.js";
import { runAbc } from "../yosys/abc.js";
import { writeAiger } from "../yosys/aiger.js";
import { copyInto } from "./aig.js";

/** Up to this many nodes, our own prover has the answer before ABC has started. */
const MOST_NODES_WITHOUT_ABC = 300;
/** ABC's budget is for each pair of nodes that it tries, so it gets this share of the budget for a whole proof. */
const PAIRS_IN_A_PROOF = 20;
/** A last resort, in seconds: ABC's budget does not bound every one of its engines. */
const ABC_TIMEOUT = 120;

/**
 * Proves that a finished netlist computes its source's outputs, and hands back its inputs. False means that the budget
 * ran out. A netlist that differs from its source is a fault in the mapper, and throws.
 */
export async function proveEquivalent(
  source: LogicFunction,
  netlist: StageNetlist,
  conflicts: number,
): Promise<boolean> {
  const built = behaviour(netlist);
  const actual = { ...built, outputs: [...built.outputs, ...built.returns] };
  const handsBack = actual.outputs.length > source.outputs.length;
  const expected = { ...source, outputs: [...source.outputs, ...(handsBack ? source.inputs : [])] };
  const widths = (ports: readonly LogicPort[]) => ports.map(({ bits }) => bits.length).join();
  const comparable =
    built.delays.length === 0 &&
    widths(actual.inputs) === widths(expected.inputs) &&
    widths(actual.outputs) === widths(expected.outputs);
  const verdict = comparable && (await compare(expected, actual, conflicts));
  if (verdict === false) throw new Error(`the circuit mapped from ${quote(source.name)} differs from its source`);
  return verdict === true;
}

async function compare(a: LogicFunction, b: LogicFunction, conflicts: number): Promise<boolean | undefined> {
  if (a.graph.size + b.graph.size > MOST_NODES_WITHOUT_ABC && conflicts > 0) {
    const script = `&cec -C ${Math.ceil(Math.min(conflicts, 2 ** 30) / PAIRS_IN_A_PROOF)} a.aig b.aig`;
    try {
      const { log } = await runAbc(
        script,
        { "a.aig": writeAiger(a), "b.aig": writeAiger(b) },
        { timeout: ABC_TIMEOUT },
      );
      return /Networks are NOT EQUIVALENT/i.test(log) ? false : /Networks are equivalent/.test(log) || undefined;
    } catch (error) {
      if (error instanceof ToolError) return undefined;
      throw error;
    }
  }
  const miter = new LogicGraph();
  const inputs = a.inputs.flatMap(({ bits }) => bits.map(() => miter.input()));
  const [first, second] = [a, b].map((fn) => copyInto(miter, fn, inputs));
  const differences = first.map((edge, i) => miter.xor(edge, second[i]));
  const verdicts = await decide(miter, differences, conflicts);
  if (verdicts.some((verdict) => typeof verdict !== "string")) return false;
  return verdicts.every((verdict) => verdict === "never") || undefined;
}
