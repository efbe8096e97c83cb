import { memoized } from "../../base/memo.js";
import { NONE, formulaOf, type StageNetlist } from "../netlist/stage-netlist.js";
import { GROUND, Level, VDD, type TransistorNetlist } from "../netlist/transistor-netlist.js";
import type { LoweringOptions } from "./lowering.js";
import { drawPassPair, lowerQuadRail, pairOf, pinSide, planSides, sideFormulas, type QuadPlan } from "./quad-rail.js";
import { dualOf, withoutXor } from "./switch-network.js";

export const planS2lal = memoized((netlist: StageNetlist): QuadPlan =>
  planSides(
    netlist,
    (gate) => 2 * netlist.gates.formula[gate] + Number(netlist.gates.enable[gate] !== NONE),
    (gate) => {
      const [one, zero] = sideFormulas(netlist, gate).map(withoutXor);
      return { formula: formulaOf(netlist, gate), networks: [one, zero] };
    },
    (gate, { pin, negated }) => pinSide(netlist, gate, pin) ^ Number(negated),
  ),
);

/**
 * A latch is an amplifier and a clocked pass gate. The amplifier's clock rises and falls while its inputs hold, so its
 * inner nodes retract by themselves, and the dual network clamps it to rest when it does not pulse.
 */
export function lowerS2lal(netlist: StageNetlist, { fullSwing }: LoweringOptions): TransistorNetlist {
  return lowerQuadRail(netlist, planS2lal(netlist), {
    prefix: "s2lal",
    supplyPins: ["phi", "phi_n", "pass", "pass_n", "lo", "hi"],
    supplies(reverse, phase, clock) {
      const [drive, pass] = reverse ? [phase + 1, phase + 2] : [phase, phase - 1];
      return [clock(drive), clock(drive + 4), clock(pass), clock(pass + 4), GROUND, VDD];
    },
    draw(cell, network, output, control) {
      let inner: [string, string];
      if (network.op === "constant") inner = network.value ? pairOf("phi") : ["lo", "hi"];
      else {
        inner = [cell.node("x", Level.Low), cell.node("x", Level.High)];
        drawPassPair(cell, network, inner, (pin) => pairOf(control(pin)));
        const clamp = dualOf(network);
        const both = fullSwing && clamp.op !== "pin";
        cell.network(clamp, inner[0], "lo", Level.Low, (pin, a, b) => {
          cell.transistor("n", a, `${control(pin)}_n`, b);
          if (both) cell.transistor("p", a, control(pin), b);
        });
        cell.network(clamp, inner[1], "hi", Level.High, (pin, a, b) => {
          cell.transistor("p", a, control(pin), b);
          if (both) cell.transistor("n", a, `${control(pin)}_n`, b);
        });
      }
      pairOf(output).forEach((wire, i) => cell.passGate(wire, inner[i], "pass", "pass_n"));
    },
    ticks: (phase) => ({ connect: phase - 1, drive: phase, handover: phase + 3, restore: phase + 6 }),
  });
}
