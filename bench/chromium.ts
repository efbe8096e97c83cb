import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Browser } from "playwright-core";

/** Starts the `chromium` on the PATH, headless. */
export function launchChromium(): Promise<Browser> {
  const candidates = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = candidates.find((file) => existsSync(file));
  if (!executablePath) throw new Error("There is no chromium on the PATH.");
  return chromium.launch({ executablePath });
}
