import { cached, memoized } from "../../base/memo.js";
import { behaviour, probedBehaviour, type Behaviour } from "../../dsl/netlist/behaviour.js";
import { NetNames, userSite, withBit } from "../../dsl/netlist/names.js";
import type { StageNetlist } from "../../dsl/netlist/stage-netlist.js";
import { TRUE } from "../../logic/graph.js";
import type { EngineOptions, Row, Simulation, Stimulus, Violation } from "../engine.js";
import { writeVcd } from "../vcd.js";
import { withKeyPrefix } from "../vectors/rows.js";
import { BATCH, compileKernel } from "./kernel.js";
import { Packing, bitReader, rowReader, rowWriter } from "./packing.js";

export interface LogicOptions extends EngineOptions {
  /**
   * Goes before each port's name in the rows of inputs and outputs. An object whose keys are numbers, as the ports of
   * many netlists are, is stored as a sparse array, and takes ten times the time and memory.
   */
  readonly keyPrefix?: string;
}

export interface LogicSimulation extends Simulation {
  /** For each row, the bits of each output that no gate drove. They read as 0. Absent when no output is tri-state. */
  readonly undriven?: readonly Row[];
}

/** The batches between two reports of progress. */
const PROGRESS_EVERY = 256;

/** Runs the design's function, without its pipeline. The rows must hold a value that fits for every input. */
export function runLogic(netlist: StageNetlist, stimulus: Stimulus, options: LogicOptions = {}): LogicSimulation {
  const run =
    options.vcd === undefined
      ? finish(new Run(behaviour(netlist), stimulus, options))
      : trace(netlist, stimulus, options.vcd, options);
  const { outputs, undriven } = run;
  return { outputs, undriven, violations: undriven ? undrivenViolations(netlist, undriven) : [], warnings: [] };
}

function finish(run: Run): Run {
  while (run.step() > 0);
  return run;
}

const compiled = memoized<Behaviour, Map<string, ReturnType<typeof compile>>>(() => new Map());

function compile(machine: Behaviour, keyPrefix: string) {
  const triState = machine.driven.some(({ bits }) => bits.some((edge) => edge !== TRUE));
  const undrivenPorts = machine.driven.map(({ name, bits }) => ({ name, bits: bits.map((edge) => edge ^ 1) }));
  const [before, after] = [new Packing(), new Packing()];
  const inputs = before.add(withKeyPrefix(machine.inputs, keyPrefix));
  const outputs = after.add(withKeyPrefix(machine.outputs, keyPrefix));
  const undriven = triState ? after.add(undrivenPorts) : undefined;
  const [probes] = after.add([{ name: "probes", bits: machine.probes }]);
  const kernel = compileKernel(machine.graph, before.words, after.words, machine.delays);
  return {
    kernel,
    write: rowWriter(inputs, kernel.inputs),
    outputs: rowReader(outputs, kernel.outputs),
    undriven: undriven && rowReader(undriven, kernel.outputs),
    probe: bitReader(probes, kernel.outputs),
  };
}

/** One run, a batch at a time. */
class Run {
  readonly outputs: Row[] = [];
  readonly undriven?: Row[];
  /** The inputs of the last batch. */
  readonly batch: Row[] = [];
  readonly code: ReturnType<typeof compile>;
  private readonly batchSize: number;
  private readonly state: Int32Array;
  private steps = 0;

  constructor(
    machine: Behaviour,
    private readonly stimulus: Stimulus,
    private readonly options: LogicOptions,
  ) {
    const { keyPrefix = "" } = options;
    this.code = cached(compiled(machine), keyPrefix, () => compile(machine, keyPrefix));
    this.state = this.code.kernel.initialState();
    if (this.code.undriven) this.undriven = [];
    // A row that depends on the one before, through a delay or through the surroundings, must wait for it.
    this.batchSize = machine.delays.length > 0 || typeof stimulus === "function" ? 1 : BATCH;
  }

  /** Evaluates the next batch, and returns how many rows it held. */
  step(): number {
    const { code, stimulus, outputs, batch } = this;
    const listed = typeof stimulus !== "function";
    let size = 0;
    for (; size < this.batchSize; size++) {
      const row = listed ? stimulus[outputs.length + size] : stimulus(outputs.length, outputs);
      if (!row) break;
      code.write((batch[size] = row), size);
    }
    if (size > 0) code.kernel.run(this.state);
    for (let at = 0; at < size; at++) outputs.push(code.outputs(at));
    if (code.undriven) for (let at = 0; at < size; at++) this.undriven!.push(code.undriven(at));
    if (size === 0 || ++this.steps % PROGRESS_EVERY === 0) {
      this.options.onProgress?.(outputs.length, listed ? stimulus.length : undefined);
    }
    return size;
  }
}

/** Runs with every net probed. A row takes one unit of time, and its values stand together whatever their slice. */
function trace(netlist: StageNetlist, stimulus: Stimulus, file: string, options: LogicOptions): Run {
  const ports = netlist.ports.filter(({ direction }) => direction !== "return");
  const portNets = new Set(ports.flatMap(({ nets }) => nets));
  const scopeOf = (net: number) => netlist.signals[netlist.nets.signal[net]].scope;
  const nets = [...netlist.nets.signal.keys()].filter((net) => scopeOf(net) > 0 || !portNets.has(net));
  const names = new NetNames(netlist);
  const signals = [
    ...ports.map(({ name, nets }) => ({ name, width: nets.length })),
    ...nets.map((net) => ({ name: names.local(net, scopeOf(net)), scope: scopeOf(net) })),
  ];
  const keys = ports.map(({ name }) => (options.keyPrefix ?? "") + name);
  const run = new Run(probedBehaviour(netlist, nets), stimulus, options);
  writeVcd(file, { hierarchy: netlist, timescale: "1ns", signals }, function* (set) {
    for (let size = run.step(); size > 0; size = run.step()) {
      for (let at = 0, row = run.outputs.length - size; at < size; at++, row++) {
        ports.forEach(({ name, direction }, signal) => {
          if (direction === "input") set(signal, run.batch[at][keys[signal]]);
          else set(signal, run.undriven?.[row][name] ? "z" : run.outputs[row][keys[signal]]);
        });
        for (let probe = 0; probe < nets.length; probe++) set(ports.length + probe, run.code.probe(at, probe));
        yield row;
      }
    }
    yield run.outputs.length;
  });
  return run;
}

function undrivenViolations(netlist: StageNetlist, undriven: readonly Row[]): Violation[] {
  const violations: Violation[] = [];
  for (const { name, direction, nets, site } of netlist.ports) {
    if (direction !== "output") continue;
    const masks = new Map<bigint, { row: number; count: number }>();
    undriven.forEach(
      (masksOf, row) => masksOf[name] && cached(masks, masksOf[name], () => ({ row, count: 0 })).count++,
    );
    const { file, line = 0 } = userSite(netlist, site, 0);
    for (let bit = 0; bit < nets.length; bit++) {
      const times = [...masks].filter(([mask]) => (mask >> BigInt(bit)) & 1n).map(([, when]) => when);
      if (times.length === 0) continue;
      const [net, cycle] = [withBit(name, bit, nets.length), times[0].row];
      const message = `no gate drives output ${net} in row ${cycle}: every tri-state driver is off`;
      const count = times.reduce((sum, when) => sum + when.count, 0);
      violations.push({ kind: "unknown-output", message, cycle, tick: 1, net, file, line, count });
    }
  }
  return violations.sort((a, b) => a.cycle - b.cycle);
}
