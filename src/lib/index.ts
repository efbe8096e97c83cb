export { chargeSteeringMemory } from "./charge-steering-memory.js";
export { chargeSteeringShiftRegister } from "./charge-steering-shift-register.js";
export { lookaheadAdder, rippleAdder } from "./adders.js";
export { decoder, encoder } from "./decoder.js";
export { flattopArray, flattopCell } from "./flattop.js";
export { feynman, fredkin, peres, toffoli } from "./gates.js";
export { butterflyMemory, xram } from "./memories.js";
export { SHIFT, shifter } from "./shifter.js";
