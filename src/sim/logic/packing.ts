import type { Edge, LogicPort } from "../../logic/graph.js";
import type { Row } from "../engine.js";
import { BATCH, type Word } from "./kernel.js";

/** Where a port lies among the words of a row. One of more than 32 bits starts a word and has its words to itself. */
interface Field {
  /** The port's name as a JavaScript string. */
  readonly key: string;
  readonly width: number;
  readonly word: number;
  readonly shift: number;
}

/** Sharing these saves making a `bigint` for each value of a narrow port. */
const SMALL_BITS = 12;
const SMALL = Array.from({ length: 2 ** SMALL_BITS }, (_, value) => BigInt(value));

/** A `bigint` goes in and out of a typed array several times faster than through `Number` and `BigInt`. */
const big = new BigUint64Array(1);
const halves = new Int32Array(big.buffer);

/**
 * Moves rows into and out of a kernel's words. The code is generated, with each port's name and place written into it,
 * because looking ports up by a variable name would take longer than evaluating the circuit.
 */
export class Packing {
  readonly words: Edge[][] = [];
  /** May another port share the last word? */
  private open = false;

  /** Lays ports out after those that are there already. */
  add(ports: readonly LogicPort[]): readonly Field[] {
    return ports.map(({ name, bits }) => {
      const last: Word | undefined = this.words.at(-1);
      const shares = this.open && last !== undefined && last.length + bits.length <= 32;
      const [word, shift] = shares ? [this.words.length - 1, last.length] : [this.words.length, 0];
      bits.forEach((edge, bit) => (this.words[word + (bit >> 5)] ??= []).push(edge));
      this.open = bits.length <= 32;
      return { key: JSON.stringify(name), width: bits.length, word, shift };
    });
  }
}

const wordAt = (word: number) => `words[${word * BATCH} + at]`;

/** A function that stores a row as row `at` of the batch. Its values must fit their ports. */
export function rowWriter(fields: readonly Field[], words: Int32Array): (row: Row, at: number) => void {
  const statements = fields.map(({ key, width, word, shift }) => {
    if (width > 32) return `writeWide(row[${key}], ${width}, words, ${word * BATCH} + at);`;
    const value = width === 1 ? `+!!row[${key}]` : `(big[0] = row[${key}], halves[0])`;
    return `${wordAt(word)} ${shift === 0 ? "=" : "|="} ${value} << ${shift};`;
  });
  return generate(`(row, at) => { ${statements.join("\n")} }`, words);
}

/** A function that makes a row of row `at` of the batch. */
export function rowReader(fields: readonly Field[], words: Int32Array): (at: number) => Row {
  const properties = fields.map(({ key, width, word, shift }) => {
    // Written plainly, this one name would set the row's prototype.
    const name = key === '"__proto__"' ? `[${key}]` : key;
    if (width > 32) return `${name}: readWide(${width}, words, ${word * BATCH} + at)`;
    const value = `(${wordAt(word)} >>> ${shift}) & ${2 ** width - 1}`;
    return `${name}: ${width <= SMALL_BITS ? `SMALL[${value}]` : `(halves[0] = ${value}, halves[1] = 0, big[0])`}`;
  });
  return generate(`(at) => ({ ${properties.join(",\n")} })`, words);
}

/** A function that reads one bit of one port in row `at` of the batch. */
export function bitReader({ word, shift }: Field, words: Int32Array): (at: number, bit: number) => number {
  return (at, bit) => (words[(word + (bit >> 5)) * BATCH + at] >>> (shift + (bit & 31))) & 1;
}

function generate<Made>(source: string, words: Int32Array): Made {
  const scope = { words, big, halves, SMALL, writeWide, readWide };
  return new Function(...Object.keys(scope), `return ${source};`)(...Object.values(scope)) as Made;
}

function writeWide(value: bigint, width: number, words: Int32Array, first: number): void {
  for (let rest = value, bit = 0, at = first; bit < width; bit += 64, at += 2 * BATCH) {
    big[0] = bit === 0 ? rest : (rest >>= 64n);
    words[at] = halves[0];
    if (bit + 32 < width) words[at + BATCH] = halves[1];
  }
}

function readWide(width: number, words: Int32Array, first: number): bigint {
  let value = 0n;
  for (let word = 2 * ((width - 1) >> 6); word >= 0; word -= 2) {
    halves[0] = words[first + word * BATCH];
    halves[1] = 32 * (word + 1) < width ? words[first + (word + 1) * BATCH] : 0;
    value = value === 0n ? big[0] : (value << 64n) | big[0];
  }
  // The spare bits of the last word are whatever the last transposition left there.
  return width % 32 === 0 ? value : BigInt.asUintN(width, value);
}
