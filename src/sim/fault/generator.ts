import { randomWords } from "../../base/random.js";
import { bestLane, withoutRedundant } from "./compaction.js";
import type { FaultList } from "./fault-list.js";
import { justify, type Aim } from "./justify.js";
import { orderFaults, type FaultOrder } from "./ordering.js";
import { SatSearch } from "./sat-search.js";
import { FaultSimulator, LANES, firstLanes, lowestLane, patternIn, placePattern, type Pattern } from "./simulator.js";
import { Survey, allowedWords } from "./survey.js";

export interface GeneratorSettings {
  readonly order: FaultOrder;
  readonly compact: boolean;
  /** SAT conflicts for one fault. */
  readonly conflicts: number;
  /** Ends the search, and leaves the remaining faults undecided. */
  readonly stop: () => boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface TestSet {
  readonly patterns: readonly Pattern[];
  readonly untestable: readonly number[];
  readonly aborted: readonly number[];
}

/** Efforts are counted in `FaultList.work`, not in seconds, so that any machine gives the same patterns. */
const WORK = {
  sampling: 3e8,
  exhausting: 1e9,
  exhaustingAtLast: 5e10,
  /** What a call of the solver is worth, for each node that it holds. */
  solvedNode: 200,
  failedNode: 20_000,
  /** The candidates for each pattern are halved whenever this much has been spent. */
  choosing: 1.5e8,
  merging: 4e6,
};
const MOST_MERGED = 48;
/** A cascade larger than this gains too little from merging faults in the solver. */
const LARGEST_TO_MERGE = 4000;
/** Simulations of 32 candidates that one fault may take. */
const MOST_PASSES = 128;
/** Once this many faults have used their whole budget in vain, the rest get only the quick one. */
const MOST_FAILURES = 4;
const QUICK_CONFLICTS = 100;

export async function generateTests(list: FaultList, settings: GeneratorSettings): Promise<TestSet> {
  const search = new SatSearch(list);
  try {
    return await new Generator(list, search, settings).run();
  } finally {
    search.dispose();
  }
}

class Generator {
  private readonly simulator: FaultSimulator;
  private readonly survey?: Survey;
  private readonly random = randomWords(1);
  private readonly patterns: Pattern[] = [];
  private readonly untestable: number[] = [];
  private readonly solved = new Map<number, Pattern>();
  /** How many candidates have been tried for each fault. */
  private readonly misses: Uint16Array;
  /** The faults that wait for their turn, the next one last. */
  private waiting: number[] = [];
  private spent = { choosing: 0, merging: 0, solving: 0 };
  /** The faults that a short search did not decide. */
  private readonly resisted = new Set<number>();
  /** Simulations that a fault gets before it goes to the solver. */
  private patience = 1;
  private failures = 0;
  private decided = 0;

  constructor(
    private readonly list: FaultList,
    private readonly search: SatSearch,
    private readonly settings: GeneratorSettings,
  ) {
    this.simulator = new FaultSimulator(list);
    this.misses = new Uint16Array(list.faults);
    // With no constant inputs every fault is testable, and its gate alone says how hard it is.
    if (list.inputs.length < list.lines) this.survey = new Survey(list);
  }

  async run(): Promise<TestSet> {
    const { list, simulator, settings, survey } = this;
    if (survey) this.explore(survey);
    const order = orderFaults(list, settings.order, survey?.detections);
    this.waiting = order.toReversed();
    while (this.waiting.length > 0 && !settings.stop()) {
      await this.attack(await this.nextAims());
      settings.onProgress?.(this.decided, list.faults);
    }
    const ascending = (a: number, b: number) => a - b;
    return {
      patterns: settings.compact ? withoutRedundant(list, this.patterns) : this.patterns,
      untestable: this.untestable.sort(ascending),
      aborted: order.filter((fault) => simulator.watches(fault)).sort(ascending),
    };
  }

  private explore(survey: Survey): void {
    const { search, settings } = this;
    survey.count();
    for (let fault = 0; fault < this.list.faults; fault++)
      if (!survey.hasWitness(fault) && search.isPlainlyUntestable(fault)) this.dismiss(fault);
    survey.exhaust(WORK.exhausting, settings.stop);
    survey.sample(WORK.sampling, settings.stop);
  }

  /** The next faults, with the lanes shared out among them. */
  private async nextAims(): Promise<Aim[]> {
    const width = this.settings.compact ? LANES >> Math.min(5, Math.floor(this.spent.choosing / WORK.choosing)) : 1;
    const aims: Aim[] = [];
    while (aims.length * width < LANES && this.waiting.length > 0 && !this.settings.stop()) {
      const fault = this.waiting.pop()!;
      if (this.simulator.watches(fault) && (await this.isWorthTrying(fault)))
        aims.push({ fault, lanes: firstLanes(width) << (aims.length * width) });
    }
    return aims;
  }

  /** The cheapest means goes first: simulation, then a short search by the solver, then more of each. */
  private async isWorthTrying(fault: number): Promise<boolean> {
    const { survey, search, settings } = this;
    if (!survey || survey.hasWitness(fault)) return true;
    const passes = this.misses[fault] / LANES;
    if (survey.exhausted || (passes === 0 && search.isLocallyUntestable(fault))) return this.dismiss(fault);
    if (passes < (this.resisted.has(fault) ? MOST_PASSES : this.patience)) return true;

    const thorough = this.resisted.has(fault) && this.failures < MOST_FAILURES;
    const conflicts = Math.min(settings.conflicts, thorough ? Infinity : QUICK_CONFLICTS);
    const answer = conflicts > 0 ? await search.find(fault, conflicts, this.randomPattern()) : "unknown";
    if (answer === "unsatisfiable") return this.dismiss(fault);
    if (answer !== "unknown") this.solved.set(fault, answer);
    // The dearer the solver has been, the more it pays to try every pattern, or more candidates, instead.
    this.spent.solving += search.size * (answer === "unknown" ? WORK.failedNode : WORK.solvedNode);
    survey.exhaust(thorough && answer === "unknown" ? WORK.exhaustingAtLast : this.spent.solving, settings.stop);
    this.patience = Math.min(MOST_PASSES, 1 + (search.size * WORK.solvedNode) / this.list.work);
    if (answer !== "unknown") return true;
    if (survey.exhausted) return this.isWorthTrying(fault);
    if (!this.resisted.has(fault)) return Boolean(this.resisted.add(fault));
    this.failures++;
    return false;
  }

  /** Makes candidates for each fault, keeps the best that detects it, and drops whatever else that one detects. */
  private async attack(aims: readonly Aim[]): Promise<void> {
    if (aims.length === 0) return;
    const { simulator } = this;
    const words = await this.candidates(aims);
    simulator.detect(words);
    this.spent.choosing += this.list.work + 4 * simulator.hits;
    const hitFaults = simulator.hitFaults.subarray(0, simulator.hits);
    const missed: number[] = [];
    for (const { fault, lanes } of aims) {
      if (!simulator.watches(fault)) continue;
      const detecting = simulator.hitLanes[hitFaults.indexOf(fault)] ?? 0;
      if (detecting !== 0) this.keep(words, bestLane(simulator, detecting & lanes || detecting));
      else if (!this.survey || this.witness(fault))
        throw new Error(`the pattern for fault ${fault} does not detect it`);
      else missed.push(fault);
      this.misses[fault] += 32 - Math.clz32(lanes >>> lowestLane(lanes));
    }
    this.waiting.push(...missed.reverse());
  }

  private async candidates(aims: readonly Aim[]) {
    const { list, patterns, random } = this;
    const words = allowedWords(list, random);
    const known = aims.map(({ fault }) => this.witness(fault));
    // A pattern that gets the constant lines into a rare state is a good start for another.
    if (this.survey && patterns.length > 0)
      for (let lane = random() & 1; lane < LANES; lane += 2)
        placePattern(words, 1 << lane, patterns[random() % patterns.length]);
    justify(this.simulator, words, aims);
    aims.forEach(({ lanes }, i) => known[i] && placePattern(words, lanes & -lanes, known[i]));
    const merged = aims[0].lanes === -1 ? await this.merged(aims[0].fault) : undefined;
    if (merged) placePattern(words, 1 << (LANES - 1), merged);
    return words;
  }

  private async merged(fault: number): Promise<Pattern | undefined> {
    const { list, waiting, simulator } = this;
    if (list.work > LARGEST_TO_MERGE || this.spent.merging > WORK.merging) return undefined;
    const faults = [fault];
    for (let i = waiting.length - 1; i >= 0 && faults.length < MOST_MERGED; i--)
      if (simulator.watches(waiting[i])) faults.push(waiting[i]);
    this.spent.merging += faults.length * list.work;
    return faults.length > 1 ? this.search.merge(faults, this.randomPattern()) : undefined;
  }

  private keep(words: Int32Array, lane: number): void {
    const { simulator } = this;
    this.patterns.push(patternIn(words, lane));
    for (let hit = 0; hit < simulator.hits; hit++)
      if ((simulator.hitLanes[hit] >>> lane) & 1) this.settle(simulator.hitFaults[hit]);
  }

  /** Records a fault that is proved untestable. */
  private dismiss(fault: number): false {
    this.untestable.push(fault);
    this.settle(fault);
    return false;
  }

  private settle(fault: number): void {
    if (this.simulator.watches(fault)) this.decided++;
    this.simulator.drop(fault);
    this.survey?.settle(fault);
    this.solved.delete(fault);
  }

  private witness(fault: number): Pattern | undefined {
    return this.solved.get(fault) ?? this.survey?.witness(fault);
  }

  private randomPattern(): Pattern {
    return patternIn(allowedWords(this.list, this.random), 0);
  }
}
