import { flattopArray, flattopCell } from "lollipop-hdl/lib";

export const cell = flattopCell();

/** Run it on flattop.csv: two balls enter, meet at right angles in the middle, and leave where they came in. */
export default flattopArray(3, 3);
