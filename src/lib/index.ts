export { chargeSteeringMemory } from "./charge-steering-memory.js";
export { chargeSteeringShiftRegister } from "./charge-steering-shift-register.js";
