import { shifter } from "lollipop-hdl/lib";

/** `op` is 1 or 2 to rotate `a` left or right; 3, 4 or 5 to XOR a left, logical right or arithmetic right shift into `z`. */
export default shifter(12);
