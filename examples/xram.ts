import { xram } from "lollipop-hdl/lib";

/** Eight words of eight bits, zero at first. With `enable` at 1, `data` goes to `address`, and `data_out` is what was there. */
export default xram(8, 8);
