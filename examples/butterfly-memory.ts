import { butterflyMemory } from "lollipop-hdl/lib";

/** Seven bits, circling through three columns of Fredkin gates. */
export default butterflyMemory(3);
