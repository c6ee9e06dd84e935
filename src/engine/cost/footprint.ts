// The memory and disk that a run needs. It counts only what is sure to be held, so that no run that fits is refused.
import { InputError } from '../input-error.ts';
import { chainPlan, drawNames, mcmcMethod, pathThinning } from '../fitting/driver.ts';
import { needsChains } from '../fitting/fit.ts';
import { mention } from '../mention.ts';
import { problemMethod, problemParameters } from '../models/problem.ts';
import type { Problem } from '../models/types.ts';
import type { BacktestPlan } from '../risk/backtest-types.ts';

/** What a run needs, in bytes. */
export interface Footprint {
  memory: number;
  disk: number;
}

export interface Run {
  problem: Problem;
  plan?: BacktestPlan;
}

/** Draws are held four times: as they arrive, in the summarising worker, by parameter, and encoded for the store. */
const COPIES_OF_DRAWS = 4;
/** Each path is summarised by three series: its mean and the two ends of its band. */
const SUMMARIES = 3;
/** Methods without chains leave out their correlations beyond this. */
const MAX_DIRECT_CORRELATIONS = 1e8;
const BYTES_PER_SUMMARY = 100;
const BYTES_PER_FORECAST = 200;

/** What all chains of one fit hand over: their draws, and their paths' sums and thinned sample. */
function chainBytes(problem: Problem): { draws: number; paths: number; pathValues: number } {
  if (!needsChains(problem)) return { draws: 0, paths: 0, pathValues: problem.sample.values[0].length };
  const plan = chainPlan(problem);
  const pathValues = mcmcMethod(problem).paths(problem).length * problem.sample.values[0].length;
  const kept = Math.ceil(plan.draws / pathThinning(plan, pathValues));
  return {
    draws: 8 * plan.chains * plan.draws * drawNames(problem).length,
    paths: plan.chains * pathValues * (8 + 4 * kept),
    pathValues,
  };
}

export function footprint({ problem, plan }: Run, workers: number): Footprint {
  const method = problemMethod(problem);
  if (method.kind === 'pooled') {
    // Members are fitted one after another, and none leaves its paths on the disk.
    const own = method
      .problems(problem)
      .map((member) => footprint({ problem: member, plan }, plan ? workers : 1));
    return { memory: Math.max(...own.map(({ memory }) => memory)), disk: plan ? own[0].disk : 0 };
  }
  const { draws, paths, pathValues } = chainBytes(problem);
  const [series, periods] = [problem.sample.names.length, problem.sample.values[0].length];
  const working = method.cost?.(problem).bytes ?? 0;
  if (plan) {
    const { windows, testFrom, options } = plan;
    const share = options.window === 'expanding' ? 1 : options.window / periods;
    const records =
      windows.length * problemParameters(problem).length * BYTES_PER_SUMMARY +
      (periods - testFrom) * (BYTES_PER_FORECAST + 8 * series);
    const perWorker = 2 * draws + share * (paths + working);
    return { memory: Math.min(workers, windows.length) * perWorker + 2 * records, disk: 2 * records };
  }
  const cells = (periods * series * (series - 1)) / 2;
  const correlations = needsChains(problem) || cells <= MAX_DIRECT_CORRELATIONS ? 4 * cells : 0;
  const results = 8 * SUMMARIES * pathValues + correlations;
  const running = needsChains(problem) ? Math.min(workers, chainPlan(problem).chains) : 1;
  return {
    memory: COPIES_OF_DRAWS * draws + paths + 2 * results + running * working,
    // The checkpoints are dropped only once the result is stored.
    disk: 2 * draws + paths + results,
  };
}

function inWords(bytes: number): string {
  const [size, unit] = bytes >= 1e9 ? [bytes / 1e9, 'GB'] : [bytes / 1e6, 'MB'];
  return `${Number(size.toPrecision(2)).toLocaleString('en-US')} ${unit}`;
}

/** The largest count below `count` that fits, rounded down to two digits. Zero if none does. */
function largestFitting(count: number, fits: (count: number) => boolean): number {
  let [below, above] = [0, count];
  while (above - below > 1) {
    const middle = Math.floor((below + above) / 2);
    if (fits(middle)) below = middle;
    else above = middle;
  }
  const step = 10 ** Math.max(String(below).length - 2, 0);
  return below - (below % step);
}

/** Fewer draws or chains than these are not worth suggesting. */
const MIN_SUGGESTED = { draws: 500, chains: 2 };

/** Smaller settings, any one of which would make the run fit. */
function remedies(run: Run, workers: number, fits: (run: Run, workers: number) => boolean): string[] {
  const { problem, plan } = run;
  const lowered = (needsChains(problem) ? (['draws', 'chains'] as const) : []).flatMap((name) => {
    const largest = largestFitting(Number(problem.settings[name]), (count) =>
      fits({ plan, problem: { ...problem, settings: { ...problem.settings, [name]: count } } }, workers),
    );
    return largest >= MIN_SUGGESTED[name] ? [`lower ${mention(name)} to ${largest}`] : [];
  });
  const maxWorkers = largestFitting(workers, (count) => fits(run, count));
  return [...lowered, ...(maxWorkers > 0 ? [`lower ${mention('workers')} to ${maxWorkers}`] : [])];
}

/** Refuses a run that needs more than `room`, and says what to reduce. */
export function requireRoom(run: Run, workers: number, room: Footprint): void {
  const need = footprint(run, workers);
  if (need.memory <= room.memory && need.disk <= room.disk) return;
  const fits = (smaller: Run, count: number): boolean => {
    const { memory, disk } = footprint(smaller, count);
    return memory <= room.memory && disk <= room.disk;
  };
  const isMemory = need.memory > room.memory;
  const shortage = isMemory
    ? `${inWords(need.memory)} of memory, and this machine has ${inWords(room.memory)} to give it`
    : `${inWords(need.disk)} of disk, and the workspace’s disk has ${inWords(room.disk)} free`;
  const exact = remedies(run, workers, fits);
  const ways = [
    ...(isMemory ? [] : ['free some space']),
    ...(exact.length === 0 && needsChains(run.problem)
      ? [`lower both ${mention('draws')} and ${mention('chains')}`]
      : exact),
    ...(run.plan && !isMemory ? [`raise ${mention('refitEvery')}`] : []),
    ...(run.problem.sample.names.length > 1 ? [`name fewer series with ${mention('columns')}`] : []),
    `shorten the period with ${mention('from')}`,
  ];
  const advice = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(ways);
  throw new InputError(`This run needs about ${shortage}. To make it fit, ${advice}.`);
}
