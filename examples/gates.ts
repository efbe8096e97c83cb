import { reversible } from "lollipop-hdl";
import { feynman, fredkin, peres, toffoli } from "lollipop-hdl/lib";

export const controlledNot = feynman();
export const doublyControlledNot = toffoli();
export const controlledSwap = fredkin();

/** A full adder is two Peres gates. The sum takes the place of `carry`, and the carry goes to `next`. */
export default reversible(
  "full_adder",
  { a: 1, b: 1, carry: 1, next: { width: 1, starts: 0 } },
  ({ a, b, carry, next }) => {
    peres().call({ a, b, c: next });
    peres().call({ a: b, b: carry, c: next });
    feynman().call({ a, b });
  },
);
