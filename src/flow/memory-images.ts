import { statSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { writeFiles } from "../base/output.js";
import { codeImage, dataImage } from "../pisa/pendulum/hex.js";
import type { PendulumProgram } from "../pisa/program.js";

/** Writes either memory, or both, for `$readmemh`. */
export function writeImages(program: PendulumProgram, { code, data }: { code?: string; data?: string }): void {
  const files: [string, string][] = [];
  if (code !== undefined) files.push([code, codeImage(program)]);
  if (data !== undefined) files.push([data, dataImage(program)]);
  for (const [file] of files)
    if (identity(file) === identity(program.file))
      throw new InputError("cannot write: it is the program itself", { file });
  if (files.length === 2 && identity(code!) === identity(data!))
    throw new InputError("the two memories need a file each", { file: code! });
  writeFiles(files);
}

function identity(file: string): string {
  try {
    const { dev, ino } = statSync(file, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return resolve(file);
  }
}
