import { chargeSteeringShiftRegister } from "lollipop-hdl/lib";

/**
 * Eight stages of two bits, written as transistors: `data_out` is `data`, two cycles later. Each stage is copied to the
 * next by one clock, and then cleared into another.
 */
export default chargeSteeringShiftRegister(8, 2);
