import fc from "fast-check";
import { expect, test } from "vitest";
import { rulesOf } from "../support/lint.js";
import { FAULTS, randomCircuit } from "../support/random-circuits.js";

const forSeeds = (numRuns, check) => fc.assert(fc.asyncProperty(fc.nat(), check), { seed: 1, numRuns });

test("random correct circuits lint clean", () =>
  forSeeds(150, async (seed) => {
    const { design } = randomCircuit(seed);
    expect(await rulesOf(design, { maxStack: 0 })).toEqual([]);
  }));

test.each(FAULTS)("a circuit broken in one place gets %s", (fault) =>
  forSeeds(30, async (seed) => {
    expect(await rulesOf(randomCircuit(seed, fault).design)).toContain(fault);
  }),
);
