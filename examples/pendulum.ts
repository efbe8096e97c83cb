import { pendulum } from "lollipop-hdl/lib";

/** The whole processor. `pendulum-testbench.v` plays its two memories, and `lollipop run --engine switch` does too. */
export default pendulum();
