import { InputError } from "../../base/errors.js";
import { readBytes } from "../../base/text.js";
import type { Design } from "../../dsl/design.js";
import type { DesignOptions } from "../options.js";
import { isScript } from "./library.js";

/** Reads a design from a file of the kind that its extension says. Each reader is loaded only when it is needed. */
export async function readDesign(file: string, options: DesignOptions): Promise<Design> {
  if (isScript(file)) {
    const { exportedDesign } = await import("./exported-design.js");
    return exportedDesign(file, options.top);
  }
  readBytes(file);
  throw new InputError("this is not a kind of file that holds a design. The kinds are .ts, .js", { file });
}
