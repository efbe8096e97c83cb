import { dFlipFlop, tFlipFlop, tLatch } from "lollipop-hdl/lib";

export const latch = tLatch();
export const toggle = tFlipFlop();

export default dFlipFlop();
