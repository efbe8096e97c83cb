import { InputError, type Location } from "../base/errors.js";
import { cached } from "../base/memo.js";
import { count, quote } from "../base/text.js";
import type { Row } from "./engine.js";
import { SEPARATORS, isComment, readRecord, withoutComment, type CsvRecord } from "./vectors-csv.js";
import { isDontCare, isNumber, valueReader } from "./vectors-value.js";
import { nameList, type VectorPort, type Vectors } from "./vectors.js";

interface Header extends CsvRecord {
  /** An index into the lines. */
  readonly at: number;
  readonly separator: string;
}

/** Titles and notes may come before the header, but no more lines of them than this. */
const MOST_LINES_BEFORE_HEADER = 200;

const isBlank = (line: string) => /^[\s,;|]*$/.test(line);

/** Reads a header of port names and a row a cycle, as people and spreadsheets save them. */
export function parseVectors(text: string, file: string, ports: readonly VectorPort[]): Vectors {
  const lines = text.split("\n");
  const inputPorts = ports.filter(({ direction }) => direction === "input");
  if (inputPorts.length === 0 && lines.length > 1 && text.trim() === "") {
    // With no inputs to name, the header and the rows are all empty lines.
    return { inputs: lines.slice(2).map(() => ({})), expected: [] };
  }
  const portsNamed = portFinder(ports);
  const header = findHeader(lines, file, ports, portsNamed);
  const columns = columnsOf(header, ports, portsNamed, { file, line: header.at + 1 });
  const readRow = rowReader(columns, header.separator);

  const [inputs, expected, lineOf]: [Row[], Row[], number[]] = [[], [], []];
  const expects = columns.some((port) => port?.direction === "output");
  for (let at = header.next; at < lines.length; at++) {
    if (isBlank(lines[at]) || isComment(lines[at])) continue;
    const location = { file, line: at + 1 };
    const record = readRecord([withoutComment(lines[at])], 0, header.separator);
    if (!record) throw new InputError("a quotation mark is not closed, or text follows it", location);
    // A spreadsheet puts quotes round a comment that holds a separator.
    if (record.cells.every((cell) => cell === "") || isComment(record.cells[0])) continue;
    const row = readRow(record.cells, location);
    inputs.push(row.input);
    if (expects) expected.push(row.output);
    lineOf.push(location.line);
  }
  return { inputs, expected, locate: (row) => ({ file, line: lineOf[row] }) };
}

/** The ports that a column's name could mean. An exact match wins over one in other letter case. */
function portFinder(ports: readonly VectorPort[]): (name: string) => readonly VectorPort[] {
  const fold = (name: string) => name.trim().normalize().toLowerCase();
  const exact = new Map(ports.map((port) => [port.name, [port]]));
  const folded = new Map<string, VectorPort[]>();
  for (const port of ports) cached(folded, fold(port.name), () => []).push(port);
  return (name) => exact.get(name) ?? exact.get(name.trim()) ?? folded.get(fold(name)) ?? [];
}

/** The first line that names every input and nothing but ports; failing that, the line that comes nearest. */
function findHeader(
  lines: readonly string[],
  file: string,
  ports: readonly VectorPort[],
  portsNamed: (name: string) => readonly VectorPort[],
): Header {
  const inputs = ports.filter(({ direction }) => direction === "input");
  let separators: readonly string[] = SEPARATORS;
  let best: { header: Header; score: number } | undefined;
  let firstLine: number | undefined;
  for (let at = 0, tried = 0; at < lines.length && tried < MOST_LINES_BEFORE_HEADER; at++) {
    const stated = /^\s*"?sep=([^"\w])"?[\s,;]*$/i.exec(lines[at]);
    if (stated) separators = [stated[1]];
    if (stated || isBlank(lines[at])) continue;
    if (!isComment(lines[at])) [firstLine, tried] = [firstLine ?? at, tried + 1];
    for (const header of readings(lines, at, separators)) {
      const names = header.cells.filter((cell) => cell !== "");
      const named = new Set(names.flatMap((name) => portsNamed(name)));
      const known = names.filter((name) => portsNamed(name).length > 0).length;
      const complete = known > 0 && known === names.length && inputs.every((port) => named.has(port));
      const score = complete ? Infinity : known - (names.length - known) / (names.length + 1);
      if (known > 0 && (complete || !isComment(lines[at])) && score > (best?.score ?? 0)) best = { header, score };
    }
    if (best?.score === Infinity && !hasNamesNext(lines, best.header)) break;
    // A title or a comment can happen to name the ports too, just above the real header.
    if (best?.score === Infinity) best.score = ports.length;
  }
  if (!best) {
    const found = firstLine === undefined ? "the file is empty" : `${quote(lines[firstLine])} names no port`;
    const wanted = inputs.length > 0 ? `the inputs: ${nameList(inputs)}` : `some outputs: ${nameList(ports)}`;
    throw new InputError(`${found}. It needs a header that names ${wanted}`, { file, line: (firstLine ?? 0) + 1 });
  }
  checkNoRowsAbove(lines, best.header, file);
  return best.header;

  function hasNamesNext(lines: readonly string[], { next }: Header): boolean {
    const at = lines.findIndex((line, index) => index >= next && !isBlank(line) && !isComment(line));
    const isNames = ({ cells }: Header) =>
      cells.some((cell) => !isNumber(cell) && portsNamed(cell).length > 0 && !isDontCare(cell));
    return at >= 0 && readings(lines, at, separators).some(isNames);
  }
}

/** The ways in which a line could be a header. Some programs write theirs as a comment, or with one after it. */
function readings(lines: readonly string[], at: number, separators: readonly string[]): Header[] {
  const uncommented = withoutComment(lines[at].replace(/^\s*(#|\/\/)/, ""));
  return separators.flatMap((separator) => {
    const whole = readRecord(lines, at, separator);
    const bare = uncommented === lines[at] ? undefined : readRecord([uncommented], 0, separator);
    return [whole, bare && { ...bare, next: at + 1 }].flatMap((record) =>
      record ? [{ ...record, at, separator }] : [],
    );
  });
}

function checkNoRowsAbove(lines: readonly string[], header: Header, file: string): void {
  const filled = (cells: readonly string[] = []) => cells.filter((cell) => cell !== "");
  for (let at = 0; at < header.at; at++) {
    const cells = filled(readRecord(lines, at, header.separator)?.cells);
    if (cells.length === filled(header.cells).length && cells.every(isNumber))
      throw new InputError(`this row of values comes before the header on line ${header.at + 1}`, {
        file,
        line: at + 1,
      });
  }
}

/** The port of each column. A column without a name has none, and must stay empty. */
function columnsOf(
  { cells }: Header,
  ports: readonly VectorPort[],
  portsNamed: (name: string) => readonly VectorPort[],
  location: Location,
): (VectorPort | undefined)[] {
  const fault = (cause: string) => new InputError(cause, location);
  const seen = new Set<VectorPort>();
  const columns = cells.map((name) => {
    if (name === "") return undefined;
    const [port, ...others] = portsNamed(name);
    if (!port) throw fault(`column ${quote(name)} is not a port. The ports are ${nameList(ports)}`);
    if (others.length > 0)
      throw fault(`column ${quote(name)} could be any of ${nameList([port, ...others])}. Match the letter case`);
    if (seen.has(port)) throw fault(`port ${quote(port.name)} has two columns`);
    seen.add(port);
    return port;
  });
  const missing = ports.filter((port) => port.direction === "input" && !seen.has(port));
  if (missing.length > 0) throw fault(`the header has no column for input ${nameList(missing)}`);
  return columns;
}

function rowReader(columns: readonly (VectorPort | undefined)[], separator: string) {
  const readers = columns.map((port) => port && valueReader(port));
  const width = columns.findLastIndex((port) => port !== undefined) + 1;
  // Filling in copies of one object gives every row the same layout, and keeps a port named __proto__ a plain field.
  const blank = Object.fromEntries(columns.flatMap((port) => (port?.direction === "input" ? [[port.name, 0n]] : [])));
  return (cells: readonly string[], location: Location): { input: Row; output: Row } => {
    const given = cells.findLastIndex((cell) => cell !== "") + 1;
    if (given > width || cells.length < width)
      throw new InputError(countFault(cells, given, width, separator), location);
    const input = { ...blank };
    const output: [string, bigint][] = [];
    for (let column = 0; column < width; column++) {
      const [port, cell] = [columns[column], cells[column]];
      if (port?.direction === "input") input[port.name] = readers[column]!(cell, location);
      else if (port && !isDontCare(cell)) output.push([port.name, readers[column]!(cell, location)]);
      else if (!port && cell !== "")
        throw new InputError(`column ${column + 1} holds ${quote(cell)}, but has no name in the header`, location);
    }
    return { input, output: Object.fromEntries(output) };
  };
}

function countFault(cells: readonly string[], given: number, width: number, separator: string): string {
  const fault = `the row has ${count(given, "value")}, and the header has ${count(width, "column")}`;
  if (given > width && ", ".includes(separator) && cells.slice(1).some((cell) => /^\d{3}$/.test(cell)))
    return `${fault}. Write numbers without thousands separators`;
  const other = SEPARATORS.find((mark) => mark !== separator && cells.some((cell) => cell.includes(mark)));
  return other ? `${fault}. The header is separated by ${quote(separator)}, and this row by ${quote(other)}` : fault;
}
