import type { Behaviour } from "../../dsl/netlist/behaviour.js";
import { wordOf } from "../../logic/graph.js";
import type { Row } from "../engine.js";

/*
 * The charge on a circuit's nets holds far more energy than an adiabatic cycle loses. So a mean is true only over a
 * window that ends with the circuit as it began: whole periods of the data, and of the design's own state.
 */

export interface Window {
  /** The rows before it, not counting those that fill the pipeline. */
  readonly settling: number;
  readonly length: number;
  /** Is the state at its end known to be the state at its start? */
  readonly closed: boolean;
}

const SHORTEST = 4;
/** The inner node of a stack remembers the last few rows. */
const LONGEST_SETTLING = 8;
/** How many rows to search for a state that comes round again. */
const HORIZON = 80;
/** For a state that does not: the longer the window, the less the difference in stored energy counts. */
const OPEN_LENGTH = 32;

/** `machine` is absent for a design written as transistors, whose state is not known. */
export function chooseWindow(data: readonly Row[], machine: Behaviour | undefined): Window {
  const atLeast = (rows: number, period: number) => Math.ceil(rows / period) * period;
  const loop = machine && stateLoop(data, machine);
  if (!loop) {
    const length = atLeast(machine ? OPEN_LENGTH : 2 * SHORTEST, data.length);
    return { settling: LONGEST_SETTLING, length, closed: false };
  }
  const settling = loop.start + Math.min(loop.period, LONGEST_SETTLING) + 1;
  return { settling, length: atLeast(SHORTEST, loop.period), closed: true };
}

/** With the data repeated for ever: the row from which the state repeats too, and its period. */
function stateLoop(data: readonly Row[], { graph, inputs, delays }: Behaviour) {
  if (delays.length === 0) return { start: 0, period: data.length };
  const seen = new Map<string, number>();
  const [given, words] = [new Int32Array(graph.size), new Int32Array(graph.size)];
  let state = delays.map(({ initial }) => Number(initial));
  for (let row = 0; row <= Math.max(HORIZON, 2 * data.length); row++) {
    const key = `${row % data.length} ${state.join("")}`;
    const start = seen.get(key);
    if (start !== undefined) return { start, period: row - start };
    seen.set(key, row);
    for (const { name, bits } of inputs) {
      bits.forEach((edge, bit) => (given[edge >> 1] = -Number((data[row % data.length][name] >> BigInt(bit)) & 1n)));
    }
    delays.forEach(({ current }, i) => (given[current >> 1] = -state[i]));
    graph.simulate((node) => given[node], words);
    state = delays.map(({ next }) => wordOf(words, next) & 1);
  }
  return undefined;
}
