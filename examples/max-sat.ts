import { maxSatOracle, peresCounter } from "lollipop-hdl/lib";

export const counter = peresCounter(4);

/** Flags the assignments that satisfy five or more of the six clauses. */
export default maxSatOracle(new URL("formula.cnf", import.meta.url), { atLeast: 5 });
