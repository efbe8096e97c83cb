import { InputError, type Location } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { count, quote } from "../../base/text.js";
import type { Row } from "../engine.js";
import { SEPARATORS, isBlank, isComment, readRecord, withoutComment } from "./csv.js";
import { readHeader } from "./header.js";
import { isDontCare, valueReader } from "./value.js";
import { constantFault, withConstantLines, type Column, type VectorPort, type Vectors } from "./rows.js";

/** Reads a header of port names and a row a cycle, as people and spreadsheets save them. */
export function parseVectors(text: string, file: string, ports: readonly VectorPort[], keyPrefix = ""): Vectors {
  const lines = text.split("\n");
  const inputPorts = ports.filter(({ direction }) => direction === "input");
  if (inputPorts.length === 0 && lines.length > 1 && text.trim() === "") {
    // With no inputs to name, the header and the rows are all empty lines.
    return { inputs: lines.slice(2).map(() => ({})), expected: [] };
  }
  const { columns, separator, next } = readHeader(lines, file, withConstantLines(ports));
  const readRow = rowReader(columns, separator, keyPrefix);

  const [inputs, expected, lineOf]: [Row[], Row[], number[]] = [[], [], []];
  const expects = columns.some((port?: Column) => port?.direction === "output" && port.constant === undefined);
  for (let at = next; at < lines.length; at++) {
    if (isBlank(lines[at]) || isComment(lines[at])) continue;
    const location = { file, line: at + 1 };
    const record = readRecord([withoutComment(lines[at])], 0, separator);
    if (!record) throw new InputError("a quotation mark is not closed, or text follows it", location);
    // A spreadsheet puts quotes round a comment that holds a separator.
    if (record.cells.every((cell) => cell === "") || isComment(record.cells[0])) continue;
    const row = readRow(record.cells, location);
    inputs.push(row.input);
    if (expects) expected.push(Object.fromEntries(row.output));
    if (inputs.length > LIMITS.cycles)
      throw new InputError(`a run is at most ${count(LIMITS.cycles, "row")}`, location);
    lineOf.push(location.line);
  }
  return { inputs, expected, locate: (row) => ({ file, line: lineOf[row] }) };
}

function rowReader(columns: readonly (Column | undefined)[], separator: string, keyPrefix: string) {
  const keys = columns.map((port) => keyPrefix + port?.name);
  const readers = columns.map((port) => port && valueReader(port));
  const width = columns.findLastIndex((port) => port !== undefined) + 1;
  // Filling in copies of one object gives every row the same layout, and keeps a port named __proto__ a plain field.
  const blank = Object.fromEntries(columns.flatMap((port, i) => (port?.direction === "input" ? [[keys[i], 0n]] : [])));
  return (cells: readonly string[], location: Location): { input: Row; output: [string, bigint][] } => {
    const given = cells.findLastIndex((cell) => cell !== "") + 1;
    if (given > width || cells.length < width)
      throw new InputError(countFault(cells, given, width, separator), location);
    const input = { ...blank };
    const output: [string, bigint][] = [];
    for (let column = 0; column < width; column++) {
      const [port, cell] = [columns[column], cells[column]];
      if (port?.direction === "input") input[keys[column]] = readers[column]!(cell, location);
      else if (port && !isDontCare(cell)) {
        const value = readers[column]!(cell, location);
        if (port.constant === undefined) output.push([port.name, value]);
        else if (value !== port.constant) throw new InputError(constantFault(value, port), location);
      } else if (!port && cell !== "")
        throw new InputError(`column ${column + 1} holds ${quote(cell)}, but has no name in the header`, location);
    }
    return { input, output };
  };
}

function countFault(cells: readonly string[], given: number, width: number, separator: string): string {
  const fault = `the row has ${count(given, "value")}, and the header has ${count(width, "column")}`;
  if (given > width && ", ".includes(separator) && cells.slice(1).some((cell) => /^\d{3}$/.test(cell)))
    return `${fault}. Write numbers without thousands separators`;
  const other = SEPARATORS.find((mark) => mark !== separator && cells.some((cell) => cell.includes(mark)));
  return other ? `${fault}. The header is separated by ${quote(separator)}, and this row by ${quote(other)}` : fault;
}
