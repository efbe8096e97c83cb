import { cached } from "../../../base/memo.js";
import { count } from "../../../base/text.js";
import { connections } from "../../../dsl/netlist/connections.js";
import { CENTRED, COLOURS, RIGHT_ALIGNED, element, fitted, path, text, textWidth } from "../svg.js";
import { bitRange, inBitOrder, rangeOf, tapLabel, type Bus } from "./buses.js";
import { channelOf, type Part, type Terminal } from "./part.js";
import { emptySpan, widen, type Span, type Survey } from "./survey.js";

type BusOf = ReadonlyMap<number, Bus>;

interface Port {
  readonly name: string;
  readonly nets: readonly number[];
}

const PORT_HEIGHT = 18;
const LONGEST_NAME = 150;
const MODULE = { heading: 42, pitch: 18, name: 90 };

/** A port's nets, bus by bus. A port that takes more than one bus says which of its bits each is. */
function piecesOf({ name, nets }: Port, busOf: BusOf) {
  const bitsByBus = new Map<Bus, number[]>();
  nets.forEach((net, bit) => cached(bitsByBus, busOf.get(net)!, () => []).push(bit));
  return [...bitsByBus].map(([bus, bits]) => ({
    bus,
    nets: bits.map((bit) => nets[bit]),
    name: name + (nets.length > 1 ? bitRange(bits) : ""),
  }));
}

function isDrivenIn(survey: Survey, scope: number, net: number): boolean {
  const { netlist } = survey;
  const drivers = connections(netlist).drivers.of(net);
  return drivers.some((gate) => survey.isInside(netlist.gates.scope[gate], scope));
}

/** The ports of the sheet's own module. */
export function portParts(survey: Survey, scope: number, busOf: BusOf): Part[] {
  const ports: readonly (Port & { direction?: string })[] =
    scope === 0 ? survey.netlist.ports : survey.netlist.scopes[scope].ports;
  return ports.flatMap((port) =>
    piecesOf(port, busOf).map(({ bus, nets, name }) => {
      const enters = port.direction ? port.direction === "input" : !isDrivenIn(survey, scope, nets[0]);
      const mark = enters ? { width: nets.length } : { label: tapLabel(bus, nets) };
      return portPart(bus, name, enters, mark, port.direction !== "return");
    }),
  );
}

/** Ends for the buses that come from, or go to, gates that are on other sheets. */
export function offSheetParts(survey: Survey, parts: readonly Part[]): Part[] {
  const { drivers, restorers } = connections(survey.netlist);
  const sides = new Map<Bus, Set<Terminal["side"]>>();
  for (const { terminals } of parts)
    for (const { bus, side } of terminals) cached(sides, bus, () => new Set()).add(side);
  return [...sides].flatMap(([bus, met]) => {
    if (met.size > 1 || met.has("under")) return [];
    const enters = met.has("left");
    const nets = inBitOrder(bus, bus.bits.keys());
    if (!nets.some((net) => (enters ? drivers : restorers).size(net) > 0)) return [];
    return portPart(bus, bus.name + rangeOf(bus, nets), enters, {}, false);
  });
}

function portPart(bus: Bus, name: string, enters: boolean, mark: Partial<Terminal>, solid: boolean): Part {
  const shown = fitted(name, LONGEST_NAME, 11);
  const width = 2 * Math.ceil(textWidth(shown, 11) / 2) + 20;
  const slice = enters ? bus.slice : bus.slice + 1;
  const y = PORT_HEIGHT / 2;
  const style = solid ? { stroke: COLOURS.ink } : { stroke: COLOURS.muted, "stroke-dasharray": "3 2" };
  return {
    kind: "port",
    first: slice,
    last: slice,
    width,
    height: PORT_HEIGHT,
    terminals: [{ bus, side: enters ? "right" : "left", y, ...mark }],
    draw: () =>
      path(`M0 0H${width - 8}l8 ${y}l-8 ${y}H0Z`, { fill: "#fff", ...style }) +
      text(width / 2 - 3, y + 4, shown, { ...CENTRED, fill: solid ? COLOURS.ink : COLOURS.muted }),
  };
}

/** A placed module, as a box across its slices. */
export function modulePart(survey: Survey, scope: number, busOf: BusOf): Part {
  const { span, transistors } = survey.totals[scope];
  const { module, ports } = survey.netlist.scopes[scope];
  const pieces = ports.flatMap((port) => piecesOf(port, busOf));
  const sideOf = ({ bus, nets }: (typeof pieces)[number]): Terminal["side"] => {
    if (!bus.feedback && bus.slice >= span.first && bus.slice < span.last) return "under";
    return isDrivenIn(survey, scope, nets[0]) ? "right" : "left";
  };
  const on = (side: Terminal["side"]) => pieces.filter((piece) => sideOf(piece) === side);
  const [left, right] = [on("left"), on("right")];
  const height = MODULE.heading + MODULE.pitch * Math.max(left.length, right.length);
  const rowY = (row: number) => MODULE.heading + MODULE.pitch * row + 6;
  const instance = survey.moduleName(scope);
  const title = fitted(instance === module ? module : `${instance}: ${module}`, LONGEST_NAME, 12);
  const size = count(transistors, "transistor");
  const pinName = (name: string) => fitted(name, MODULE.name, 10);
  const widest = (side: typeof pieces) => Math.max(0, ...side.map(({ name }) => textWidth(pinName(name), 10)));
  return {
    kind: "module",
    ...span,
    scope,
    width: 24 + Math.max(textWidth(title, 13), textWidth(size, 10), widest(left) + widest(right)),
    height,
    detail: survey.moduleDetail(scope),
    terminals: [
      ...left.map(({ bus, nets }, row): Terminal => ({ bus, side: "left", y: rowY(row), label: tapLabel(bus, nets) })),
      ...right.map(({ bus, nets }, row): Terminal => {
        return { bus, side: "right", y: rowY(row), label: bus.name + rangeOf(bus, nets), width: nets.length };
      }),
      ...on("under").map(({ bus }): Terminal => ({ bus, side: "under", y: height })),
    ],
    draw: (width) =>
      [
        element("rect", { width, height, rx: 4, fill: COLOURS.module, "fill-opacity": 0.85, stroke: COLOURS.ink }),
        text(width / 2, 17, title, { ...CENTRED, "font-size": 12, "font-weight": "bold" }),
        text(width / 2, 31, size, { ...CENTRED, "font-size": 10, fill: COLOURS.muted }),
        ...left.map(({ name }, row) => text(5, rowY(row) + 3, pinName(name), { "font-size": 10 })),
        ...right.map(({ name }, row) =>
          text(width - 5, rowY(row) + 3, pinName(name), { ...RIGHT_ALIGNED, "font-size": 10 }),
        ),
      ].join(""),
  };
}

/** The channels that each bus has to reach. */
export function reachesOf(parts: readonly Part[]): Map<Bus, Span> {
  const reaches = new Map<Bus, Span>();
  for (const part of parts) {
    for (const terminal of part.terminals) widen(cached(reaches, terminal.bus, emptySpan), channelOf(part, terminal));
  }
  return reaches;
}

/** Takes a bus through the slices between the channels that it has to reach. */
export function wireParts(survey: Survey, bus: Bus, reach: Span): Part[] {
  return Array.from({ length: reach.last - reach.first }, (_, i): Part => {
    const slice = reach.first + 1 + i;
    const label = bus.feedback && i === 0 ? feedbackLabel(survey, bus) : undefined;
    const terminals: Terminal[] = [
      { bus, side: "left", y: 6 },
      { bus, side: "right", y: 6, label },
    ];
    return { kind: "wire", first: slice, last: slice, width: 0, height: 6, terminals, draw: () => "" };
  });
}

function feedbackLabel({ netlist }: Survey, bus: Bus): string {
  const nets = inBitOrder(bus, bus.bits.keys());
  const initial = nets.reduceRight((value, net) => 2n * value + BigInt(netlist.feedback.get(net)!), 0n);
  return `${bus.name}${netlist.family === "cmos" ? ": flip-flop" : ""}, starts at ${initial}`;
}
