import { count } from "../../base/text.js";
import { timing } from "../../dsl/netlist/timing.js";
import { where, type Finding, type Subject } from "../finding.js";

/** Phases repeat, so two nets can share one and still hold different rows of the inputs. */
export function sliceSkew(subject: Subject): Finding[] {
  const { netlist } = subject;
  return timing(netlist).skews.map(({ gate, net, other, slices }) =>
    subject.atGate("slice-skew", gate, () => {
      const [late, early] = slices > 0 ? [net, other] : [other, net];
      const gap = Math.abs(slices);
      const named = (of: number) => `${subject.name(of)} (${where(subject.sourceSite(of))})`;
      const amount = `${count(gap / netlist.phases, "whole cycle")} (${gap} slices)`;
      const problem =
        other === netlist.gates.target[gate]
          ? `${named(net)} is ${amount} too ${slices > 0 ? "late" : "early"} for ${named(other)}, ` +
            `which this gate ${netlist.gates.reverse[gate] ? "restores" : "drives"}`
          : `This gate reads ${named(late)} ${amount} behind ${named(early)}`;
      return {
        message:
          `${problem}, so they belong to different rows of the inputs. Delay ${subject.name(early)} by ${gap} slices, ` +
          "or, if the older value is what you want, pass it through a wire that has an initial value.",
        related: [net, other].map((of) => [subject.sourceSite(of), `${subject.name(of)} gets its value here`]),
      };
    }),
  );
}
