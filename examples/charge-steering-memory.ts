import { chargeSteeringMemory } from "lollipop-hdl/lib";

/**
 * Four words of two bits, written as transistors. Each cycle exchanges `data` with the word at `address` in three steps:
 * copy the word to `data_out`, clear it, and set it.
 */
export default chargeSteeringMemory(4, 2);
