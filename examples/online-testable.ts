import { cascade, onlineTestable } from "lollipop-hdl";
import { lookUpTable, lookUpTableGate, universalGate } from "lollipop-hdl/lib";

export const universal = universalGate();
export const table = lookUpTableGate();
export const xnor = lookUpTable(0b1001);

/** Three Fredkin gates steer the enable, which comes in on `y0`, to the line that `b` and `a` number. */
export const decoder = cascade("decoder", (c) => {
  const [a, b, y0] = ["a", "b", "y0"].map((name) => c.line(name));
  const [y1, y2, y3] = ["y1", "y2", "y3"].map((name) => c.line(name, { constant: 0 }));
  c.fredkin(b, y0, y2).fredkin(a, y0, y1).fredkin(a, y2, y3);
});

export default onlineTestable(decoder);
