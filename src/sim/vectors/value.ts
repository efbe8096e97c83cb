import { InputError, type Location } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { rangeFault, type VectorPort } from "./rows.js";

const NUMBER = /^\+?(\d[\d_]*|0x[\da-f][\da-f_]*|0b[01][01_]*)$/i;

/** A whole number that passed through a float. Three zeros could as well be a group of thousands. */
const WHOLE_FLOAT = /^(\d{1,15})\.(0{1,2}|0{4,})$/;

export function isNumber(cell: string): boolean {
  return NUMBER.test(cell);
}

/** In an output's column, any value will do. */
export function isDontCare(cell: string): boolean {
  return /^[x-]?$/i.test(cell.trim());
}

/** Reads the cells of one port's column. */
export function valueReader(port: VectorPort): (cell: string, location: Location) => bigint {
  const limit = 1n << BigInt(port.width);
  const fault = (cause: string, location: Location) => new InputError(cause, location);
  return (cell, location) => {
    if (cell === "0") return 0n;
    if (cell === "1") return 1n;
    const text = cell.trim().replace(WHOLE_FLOAT, "$1");
    if (!NUMBER.test(text)) throw fault(notANumber(text, port), location);
    const digits = text.replace(/[+_]/g, "");
    const looksBinary = digits.length > 1 && digits.length === port.width && /^[01]+$/.test(digits);
    // Converting millions of digits takes minutes, and they cannot fit.
    const tooLong = digits.length > port.width + 2 && digits.replace(/^0[xb]?0*/i, "").length > port.width + 40;
    const value = tooLong ? limit << 128n : BigInt(digits);
    if (value >= limit) throw fault(rangeFault(value, port) + (looksBinary ? ". Binary starts with 0b" : ""), location);
    if (looksBinary && value > 1n)
      throw fault(
        `${quote(text)} for ${quote(port.name)} could be binary or decimal. Add 0b, or drop the leading zeros`,
        location,
      );
    return value;
  };
}

function notANumber(text: string, port: VectorPort): string {
  if (text === "") return `there is no value for input ${quote(port.name)}`;
  const what = `${quote(text)} for ${quote(port.name)}`;
  if (/^[+-]?\d+([.,]\d*)?e[+-]?\d+$/i.test(text))
    return `${what} is in scientific notation, so a spreadsheet may have rounded it. Format the column as text, or write it with 0x`;
  if (/^\d{1,3}([.,'’\s]\d{2,3})*[.,'’\s]\d{3}$/.test(text))
    return `${what} has thousands separators. Write the digits alone`;
  if (/^[-−]\d+$/.test(text)) return `${what} is negative, and ports are unsigned. Write its two's complement`;
  if (/^\d{16,}\.0+$/.test(text)) return `${what} has been through a float, which may have rounded it`;
  if (/^\d*[.,]\d+$/.test(text)) return `${what} is not a whole number`;
  return `${what} is not a number. Write decimal digits, or 0x and hexadecimal, or 0b and binary`;
}
