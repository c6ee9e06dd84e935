// Whether two runs saw the same thing. Values decide, never the names of datasets or columns.
import type { Entrant } from './types.ts';

/** Allows for returns that were worked out by another program, and written with ten digits. */
const TOLERANCE = 1e-8;

export type Span = [from: number, to: number];

export const sameValue = (a: number, b: number): boolean =>
  Math.abs(a - b) <= TOLERANCE * (Math.abs(a) + Math.abs(b)) + 1e-12 || (Number.isNaN(a) && Number.isNaN(b));

/** Each period's time, or its number from 1. */
export const positionsOf = ({ times, problem }: Entrant): Float64Array =>
  times ?? problem.sample.values[0].map((_, t) => t + 1);

export function sampleSpan(entrant: Entrant): Span {
  const positions = positionsOf(entrant);
  return [positions[0], positions[positions.length - 1]];
}

export const overlap = (spans: Span[]): Span => [
  Math.max(...spans.map(([from]) => from)),
  Math.min(...spans.map(([, to]) => to)),
];

export function within(
  entrant: Entrant,
  [from, to]: Span,
): { positions: Float64Array; values: Float64Array[] } {
  const positions = positionsOf(entrant);
  const isInside = (_: number, t: number): boolean => positions[t] >= from && positions[t] <= to;
  return {
    positions: positions.filter(isInside),
    values: entrant.problem.sample.values.map((values) => values.filter(isInside)),
  };
}

/** Whether two runs have the same series, in any order. */
function sameSeries(own: Float64Array[], others: Float64Array[]): boolean {
  const left = [...others];
  return own.every((series) => {
    const match = left.findIndex((other) => series.every((value, t) => sameValue(value, other[t])));
    return match >= 0 && left.splice(match, 1).length > 0;
  });
}

/** Why `a` is not on the same series as `b` where their spans overlap, in a sentence about `a`. */
export function seriesObstacle(
  a: Entrant,
  b: Entrant,
  spanOf: (entrant: Entrant) => Span,
): string | undefined {
  const [own, other] = [a, b].map(({ problem }) => problem.sample);
  if (own.values.length !== other.values.length)
    return `It models ${own.values.length} series, and ${b.label} ${other.values.length}.`;
  if (own.unit !== other.unit) {
    const [ours, theirs] = [own, other].map(({ unit }) => (unit ? `${unit} returns` : 'not returns'));
    return `Its data are ${ours}, and those of ${b.label} are ${theirs}.`;
  }
  if (own.unit && a.returns !== b.returns)
    return `It is on ${a.returns} returns, and ${b.label} on ${b.returns} returns.`;
  if (!a.times !== !b.times) return `Its data have ${a.times ? '' : 'no '}dates, unlike those of ${b.label}.`;
  const [ours, theirs] = [a, b].map((entrant) => within(entrant, overlap([spanOf(a), spanOf(b)])));
  if (ours.positions.length === 0 || theirs.positions.length === 0)
    return `It shares no period with ${b.label}.`;
  if (
    ours.positions.length !== theirs.positions.length ||
    ours.positions.some((position, t) => position !== theirs.positions[t])
  )
    return `Its data follow another calendar or frequency than those of ${b.label}.`;
  return sameSeries(ours.values, theirs.values) ? undefined : `Its data are not those of ${b.label}.`;
}

/** Why two fits are not of the same data. Unlike backtests, they must also cover the same periods. */
export function sampleObstacle(a: Entrant, b: Entrant): string | undefined {
  const isSameSpan = sampleSpan(a).join() === sampleSpan(b).join();
  return (
    seriesObstacle(a, b, sampleSpan) ?? (isSameSpan ? undefined : `It covers other periods than ${b.label}.`)
  );
}

/** Groups whose members all go together, the largest first. */
export function groupsOf(runs: number[], goTogether: (a: number, b: number) => boolean): number[][] {
  const groups: number[][] = [];
  for (const run of runs) {
    const group = groups.find((members) => members.every((member) => goTogether(run, member)));
    if (group) group.push(run);
    else groups.push([run]);
  }
  return groups.sort((a, b) => b.length - a.length);
}

/** The largest group of runs that can be ranked together, and for every other run why it is not in it. */
export function comparable(
  runs: number[],
  obstacle: (a: number, b: number) => string | undefined,
): { ranked: number[]; reasons: Map<number, string> } {
  const [largest = []] = groupsOf(runs, (a, b) => obstacle(a, b) === undefined);
  const ranked = largest.length > 1 ? largest : [];
  const reasonOf = (run: number): string =>
    [...ranked, ...runs].flatMap((other) => (other === run ? [] : (obstacle(run, other) ?? []))).at(0) ??
    'There is no other run to rank it against.';
  const outside = runs.filter((run) => !ranked.includes(run));
  return { ranked, reasons: new Map(outside.map((run) => [run, reasonOf(run)])) };
}

/** The lowest value has rank 1. Equal values share a rank. */
export const rankAmong = (value: number, values: number[]): number =>
  1 + values.filter((other) => other < value).length;
