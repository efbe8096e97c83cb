import { circuit, nand } from "lollipop-hdl";

/** Figure 4-27 of Vieri's thesis: both inputs of the NAND are on the right phase, but `a` is a whole cycle late. */
export default circuit("slice_skew", (c) => {
  const a = c.input("a");
  const b = c.input("b");

  const a1 = c.phase(1).inverter(a);
  const a2 = c.phase(2).inverter(a1);
  const a3 = c.phase(3).inverter(a2);

  const p4 = c.phase(1);
  const y = p4.compute(nand(a3, b)); // wrong: b has not been through the same three slices

  c.output("y", y);
  c.output("a_out", p4.inverter(a3));
  c.output("b_n", p4.inverter(b));
});
