import { reversible } from "lollipop-hdl";

/** `a_out` is `a + b`, and `b_out` is `b`. The compiler builds the carries, and uncomputes them again. */
export const adder = (width: number) => reversible("adder", { a: width, b: width }, ({ a, b }) => a.add(b));

export default adder(8);
