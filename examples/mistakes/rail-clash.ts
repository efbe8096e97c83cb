import { circuit } from "lollipop-hdl";

/**
 * Figure 4-42 of Vieri's thesis, the bug that the Pendulum chip came back with. Two gates drive `merged` with the same
 * value. The one on the slow rail moves a tick before the buffer's fast rail does, and for that tick the two rails are
 * shorted through both gates.
 */
export const fanIn = (rail: "slow" | "fast") =>
  circuit("fan_in", (c) => {
    const op = c.input("op");

    const p1 = c.phase(1);
    const [branch, branchN] = p1.dualRail(op);
    const copy = p1.compute(op);

    const p2 = p1.next();
    const merged = p2.undoDualRail(branch, branchN, { rail });
    p2.buffer(copy, { into: merged }); // wrong beside a slow gate: a buffer is always on the fast rail

    c.output("op_out", merged);
  });

export const mended = fanIn("fast");

export default fanIn("slow");
