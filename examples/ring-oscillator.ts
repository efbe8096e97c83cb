import { circuit } from "lollipop-hdl";

/** The shortest possible loop: one full gate on each phase. It inverts once a cycle, so `q` toggles. */
export default circuit("ring_oscillator", (c) => {
  const q = c.wire(1, { initial: 0 });

  let lollipop = c.phase(1);
  let signal = q;
  for (let slice = 1; slice < c.phases; slice++) {
    signal = lollipop.inverter(signal);
    lollipop = lollipop.next();
  }
  // Three inversions in SCRL are odd already. The other families have an even number of phases.
  if (c.phases % 2 === 1) lollipop.inverter(signal, { into: q });
  else lollipop.buffer(signal, { into: q });

  c.output("q", q);
});
