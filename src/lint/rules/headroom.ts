import { FAMILY_TRAITS } from "../../dsl/families/family.js";
import type { Finding, Subject } from "../finding.js";

/** A technology's supply, and the larger of its two thresholds, in volts. */
export interface Supply {
  readonly technology: string;
  readonly vdd: number;
  readonly threshold: number;
}

/** Half-way through a ramp, each transistor of a pass gate has only Vdd/2 to turn it on. */
export function headroom(subject: Subject, supply?: Supply): Finding[] {
  const { family } = subject.netlist;
  const { thresholds } = FAMILY_TRAITS[family];
  if (!supply || supply.vdd >= thresholds * supply.threshold) return [];
  const volts = (value: number) => `${Number(value.toFixed(2))} V`;
  const explain = () => ({
    message:
      `Vdd is ${volts(supply.vdd)} in ${JSON.stringify(supply.technology)}, and ${family} wants ${thresholds} thresholds of headroom, ` +
      `${volts(thresholds * supply.threshold)}. Its pass gates will barely conduct at Vdd/2. Raise Vdd, use devices with a lower threshold, or slow the tick.`,
  });
  return [{ rule: "headroom", at: subject.topSite, gates: [], explain }];
}
