import { rippleAdder } from "lollipop-hdl/lib";

/** Pendulum's own adder: twelve bits, rippling up and then down again through the Wedge. */
const add = rippleAdder(12);

export const unAdd = add.inverse();

export default add;
