import { InputError } from "../base/errors.js";
import { DEFAULT_TECHNOLOGY, isTechnology, type Technology } from "../dsl/technology.js";
import type { DesignOptions } from "./options.js";

/** The technology that the options name. */
export async function technologyOf({ technology = DEFAULT_TECHNOLOGY }: DesignOptions): Promise<Technology> {
  if (isTechnology(technology)) return technology;
  throw new InputError("expected the result of technology({…}), or the path of a file that exports one");
}

/** The supply, and the larger of the two thresholds, in volts. */
export async function headroomOf(technology: Technology): Promise<{ vdd: number; threshold: number }> {
  const { n, p } = technology.thresholds!;
  return { vdd: technology.vdd, threshold: Math.max(n, p) };
}
