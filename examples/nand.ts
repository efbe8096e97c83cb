import { circuit, nand } from "lollipop-hdl";

/**
 * The full NAND gate. A NAND alone forgets its inputs, so nothing could restore them. Two full inverters carry them
 * through the slice, and restore them.
 */
export default circuit("full_nand", (c) => {
  const a = c.input("a");
  const b = c.input("b");

  const p1 = c.phase(1);
  c.output("y", p1.compute(nand(a, b)));
  c.output("a_n", p1.inverter(a));
  c.output("b_n", p1.inverter(b));
});
