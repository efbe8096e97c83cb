import { circuit, reversible } from "lollipop-hdl";
import { rippleAdder } from "lollipop-hdl/lib";
import { expect, test } from "vitest";
import { netlistOf } from "../support/lint.js";

const repeated = (times, first, next) => Array.from({ length: times }).reduce(next, first);

test("a hierarchy that multiplies at each level is refused", () => {
  const wide = (inner) => circuit("wide", (c) => Array.from({ length: 800 }, () => c.phase(1).place(inner, {})));
  expect(() =>
    netlistOf(
      repeated(
        5,
        circuit("leaf", () => {}),
        wide,
      ),
    ),
  ).toThrow(/more than 500,000 placed modules/);
});

test("a program that doubles at each level is refused", () => {
  const twice = (inner) => reversible("twice", { a: 8 }, (r) => [inner.call(r), inner.call(r)]);
  const design = repeated(
    60,
    reversible("leaf", { a: 8 }, ({ a }) => a.add(1)),
    twice,
  );
  expect(() => netlistOf(design)).toThrow(/more than 1,000,000 updates of a bit/);
});

test("calls nested too deeply are refused", () => {
  const design = repeated(
    300,
    reversible("leaf", { a: 1 }, () => {}),
    (inner) => reversible("outer", { a: 1 }, (r) => inner.call(r)),
  );
  expect(() => netlistOf(design)).toThrow(/nested more than 256 deep/);
});

test("a wedge too large to build is refused with its size", () => {
  expect(() => netlistOf(rippleAdder(1700))).toThrow(/would take about 115,\d+,\d+ transistors/);
});
