import { InputError, type Location } from "../../base/errors.js";
import { randomBits, randomWords } from "../../base/random.js";
import { count, quote } from "../../base/text.js";
import type { Row } from "../engine.js";

/** A port of the design's logical interface. */
export interface VectorPort {
  readonly name: string;
  readonly direction: "input" | "output";
  readonly width: number;
  /** For the output of a constant line: the line's name, which a row may give its value under. */
  readonly startsAs?: { readonly name: string; readonly value: bigint };
}

/** What a row may name: a port, or a constant line, whose value is checked and then left out. */
export type Column = VectorPort & { readonly constant?: bigint };

export function withConstantLines(ports: readonly VectorPort[]): Column[] {
  const names = new Set(ports.map(({ name }) => name));
  const constants = ports.flatMap(({ startsAs: line, direction, width }) =>
    line && !names.has(line.name) ? [{ name: line.name, direction, width, constant: line.value }] : [],
  );
  return [...ports, ...constants];
}

export function constantFault(value: bigint, { name, constant }: Column): string {
  return `${quote(name)} is a constant line, which starts at ${constant} and not at ${value}`;
}

/** Rows of inputs, and whatever the user expects of the outputs. */
export interface Vectors {
  readonly inputs: readonly Row[];
  /** A row may leave out any output, and there may be fewer rows than of inputs. */
  readonly expected: readonly Partial<Row>[];
  /** Where a row was read. */
  readonly locate?: (row: number) => Location;
}

/** An output that is not what the vectors expect. */
export interface Mismatch {
  /** From 0. */
  readonly row: number;
  readonly port: string;
  readonly expected: bigint;
  readonly actual: bigint;
  /** Where the row is, if it came from a file. */
  readonly file?: string;
  readonly line?: number;
}

export function mismatchesOf({ expected, locate }: Vectors, outputs: readonly Row[], keyPrefix = ""): Mismatch[] {
  return expected.slice(0, outputs.length).flatMap((wanted, row) =>
    Object.entries(wanted)
      .filter(([port, value]) => value !== outputs[row][keyPrefix + port])
      .map(([port, value]) => ({
        row,
        port,
        expected: value!,
        actual: outputs[row][keyPrefix + port],
        ...locate?.(row),
      })),
  );
}

export function withKeyPrefix<Port extends { readonly name: string }>(ports: readonly Port[], prefix: string): Port[] {
  return ports.map((port) => ({ ...port, name: prefix + port.name }));
}

export function nameList(ports: readonly VectorPort[]): string {
  const shown = ports.slice(0, 12).map(({ name }) => quote(name));
  return shown.join(", ") + (ports.length > shown.length ? ` and ${ports.length - shown.length} more` : "");
}

/** Why a value does not fit a port. */
export function rangeFault(value: bigint, { name, width }: VectorPort): string {
  const shown = (number: bigint) => (number < 1n << 128n && -number < 1n << 128n ? `${number}` : "the value");
  if (value < 0n) return `${shown(value)} is negative, and port ${quote(name)} is unsigned`;
  const most = width <= 128 ? `${(1n << BigInt(width)) - 1n}` : `2^${width} - 1`;
  return `${shown(value)} does not fit port ${quote(name)}, which has ${count(width, "bit")} and holds 0 to ${most}`;
}

/** Checks rows that a program supplies. It splits each into its inputs, and the outputs that it expects. */
export function rowChecker(ports: readonly VectorPort[]) {
  const byName = new Map(
    withConstantLines(ports).map((port) => [port.name, { port, limit: 1n << BigInt(port.width) }]),
  );
  const inputs = ports.filter(({ direction }) => direction === "input");
  return (given: unknown, index: number): { inputs: Row; expected?: Row } => {
    const fault = (cause: string) => new InputError(`row ${index}: ${cause}`);
    if (typeof given !== "object" || given === null || Array.isArray(given))
      throw fault("a row is an object with a value for each input");
    const sides: Record<VectorPort["direction"], [string, bigint][]> = { input: [], output: [] };
    for (const [name, value] of Object.entries(given)) {
      const known = byName.get(name);
      if (!known) throw fault(`there is no port ${quote(name)}. The ports are ${nameList(ports)}`);
      if (value === undefined) continue;
      if (typeof value !== "bigint" && !Number.isSafeInteger(value)) throw fault(typeFault(name, value));
      const exact = BigInt(value);
      if (exact < 0n || exact >= known.limit) throw fault(rangeFault(exact, known.port));
      if (known.port.constant === undefined) sides[known.port.direction].push([name, exact]);
      else if (exact !== known.port.constant) throw fault(constantFault(exact, known.port));
    }
    const row = Object.fromEntries(sides.input);
    if (sides.input.length < inputs.length)
      throw fault(`there is no value for ${nameList(inputs.filter(({ name }) => !Object.hasOwn(row, name)))}`);
    return { inputs: row, expected: sides.output.length > 0 ? Object.fromEntries(sides.output) : undefined };
  };
}

function typeFault(port: string, value: unknown): string {
  if (Number.isInteger(value))
    return `${value} for ${quote(port)} is too large for a number to hold exactly. Use a bigint`;
  return `${quote(port)} takes a whole number or a bigint, not ${typeof value === "number" ? value : `a value of type ${typeof value}`}`;
}

/** The same vectors over a given number of cycles: cut short, or with the last inputs held. */
export function overCycles(vectors: Vectors, ports: readonly VectorPort[], cycles: number): Vectors {
  const last = vectors.inputs.at(-1) ?? rowOf(ports, () => 0n);
  const inputs = Array.from({ length: cycles }, (_, row) => vectors.inputs[row] ?? last);
  return { ...vectors, inputs, expected: vectors.expected.slice(0, cycles) };
}

function rowOf(ports: readonly VectorPort[], value: (width: number) => bigint): Row {
  const inputs = ports.filter(({ direction }) => direction === "input");
  return Object.fromEntries(inputs.map(({ name, width }) => [name, value(width)]));
}

export interface VectorBudget {
  /** Every combination is tried of up to this many input bits. */
  readonly exhaustiveBits: number;
  /** Otherwise, this many rows. */
  readonly rows: number;
  readonly fewestRows: number;
}

/** Rows for a user who gave none: every combination if there are few, and else zeros, ones and seeded values. */
export function defaultRows(ports: readonly VectorPort[], { exhaustiveBits, rows, fewestRows }: VectorBudget): Row[] {
  const bits = ports.reduce((sum, { direction, width }) => sum + (direction === "input" ? width : 0), 0);
  const combinations = bits <= exhaustiveBits ? 2 ** bits : 0;
  const random = randomWords(bits);
  return Array.from({ length: Math.max(combinations || rows, fewestRows) }, (_, index) => {
    if (index >= (combinations || 2)) return rowOf(ports, (width) => randomBits(random, width));
    let rest = combinations ? BigInt(index) : -BigInt(index);
    return rowOf(ports, (width) => {
      const value = BigInt.asUintN(width, rest);
      rest >>= BigInt(width);
      return value;
    });
  });
}
