import { circuit } from "lollipop-hdl";
import { pendulum } from "lollipop-hdl/lib";

/**
 * The processor with the bug that the chip came back with, in the same place: figure 4-42 of Vieri's thesis. In the
 * encoder, a dual-rail undo on the slow rail and a buffer both drive instruction bit 18. Every program still gives the
 * right answer, but for one tick of each cycle a slow rail is shorted to a fast one.
 */
const merge = (rail: "slow" | "fast") =>
  circuit("rail_merge", (c) => {
    const [op, same, inverted] = [c.input("op"), c.input("same"), c.input("inverted")];
    const p1 = c.phase(1);
    const bit18 = p1.undoDualRail(same, inverted, { rail });
    p1.buffer(op, { into: bit18 }); // wrong beside a slow gate: a buffer is always on the fast rail
    c.output("op_out", bit18);
  });

export const mended = pendulum({ merge: merge("fast") });

export default pendulum({ merge: merge("slow") });
