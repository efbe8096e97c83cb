// The energy of two six-stage chains, beside reference figures from hand-written decks. Run: npx tsx bench/energy-reference.ts
import { energy, type Design, type FamilyName } from "lollipop-hdl";
import { REFERENCE_ROWS, buffers, fanIn, inverters, irreversible } from "../test/support/reference-chains.js";

const TICKS = ["1ns", "10ns", "100ns", "1us"];

const ROWS: readonly [label: string, design: Design, family: FamilyName, femtojoules: number[]][] = [
  ["SCRL inverters", inverters, "scrl", [609, 82, 16, 7.8]],
  ["the same, reverse gates left out", irreversible, "scrl", [657, 405, 372, 360]],
  ["a slow and a fast driver on one net", fanIn("slow"), "scrl", [785, 1230, 11_400, 114_000]],
  ["the same, both on fast rails", fanIn("fast"), "scrl", [677, 96, 20, 10]],
  ["2LAL buffers", buffers, "2lal", [789, 85, 8.3, 0.67]],
  ["S2LAL buffers", buffers, "s2lal", [3470, 457, 45, 3.8]],
];

const digits = (value: number, count = 3) => Number(value.toPrecision(count)).toLocaleString("en-US");

console.log(`fJ a cycle, with the reference and the difference from it in brackets.\n`);
console.log(`| Circuit | Transistors | ${TICKS.join(" | ")} |\n|---|---|${"---|".repeat(TICKS.length)}`);
for (const [label, design, family, reference] of ROWS) {
  const report = await energy(design, { family, ticks: TICKS, vectors: REFERENCE_ROWS, lint: false, cmos: false });
  const cells = report.points.map(({ joulesPerCycle, errorJoules, correct }, i) => {
    const femtojoules = joulesPerCycle * 1e15;
    const off = Math.round(100 * (femtojoules / reference[i] - 1));
    const beside = `${digits(reference[i])}, ${off < 0 ? "" : "+"}${off || 0}%`;
    return `${digits(femtojoules)} ± ${digits(errorJoules * 1e15, 1)} (${beside})${correct ? "" : " WRONG"}`;
  });
  console.log(`| ${label} | ${report.transistors} | ${cells.join(" | ")} |`);
}
