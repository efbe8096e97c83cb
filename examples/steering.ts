import { circuit, concat, not } from "lollipop-hdl";

/**
 * The reversible multiplexer: `data` is steered down one of two paths, which meet again on a shared bus. The path
 * that is not taken stays at rest. One path rotates the word, so `result` is `data`, rotated left when `rotate` is 1.
 */
export default circuit("steering", (c) => {
  const data = c.input("data", 4);
  const rotate = c.input("rotate");

  const p1 = c.phase(1);
  const straight = p1.inverter(data, { enable: not(rotate) });
  const turned = p1.inverter(data, { enable: rotate });
  const keep = p1.inverter(rotate);

  const p2 = p1.next();
  const bus = c.wire(4);
  p2.inverter(straight, { enable: keep, into: bus });
  p2.inverter(concat(turned.bit(3), turned.slice(0, 3)), { enable: not(keep), into: bus });

  c.output("result", bus);
  c.output("rotate_out", p2.inverter(keep));
});
