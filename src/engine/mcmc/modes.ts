import { mean } from '../numerics/statistics.ts';
import type { ParameterSummary, Verdict } from '../result.ts';
import { diagnose } from './diagnostics.ts';

/** Chains with this many effective draws each, from one mode, all but never reach `APART_RHAT` together. */
const SETTLED_ESS = 50;
const APART_RHAT = 1.2;
const AGREED_RHAT = 1.05;

/**
 * A verdict if the chains have each settled, but in different places, which running longer would not cure.
 * `columns` holds each summary's draws by chain. Those from `firstDerived` on are derived quantities.
 */
export function judgeModes(
  summaries: ParameterSummary[],
  columns: Float64Array[][],
  firstDerived: number,
): Verdict | undefined {
  const byRhat = summaries
    .map(({ name, rhat = 1 }, column) => ({
      name,
      rhat,
      chains: columns[column],
      isDerived: column >= firstDerived,
    }))
    .sort((a, b) => b.rhat - a.rhat);
  const apart = byRhat.find(
    ({ rhat, chains }) =>
      rhat >= APART_RHAT &&
      chains.length > 1 &&
      chains.every((chain) => (diagnose([chain]).essBulk ?? 0) >= SETTLED_ESS),
  );
  if (!apart) return undefined;
  const means = apart.chains.map((chain) => Number(mean(chain).toPrecision(3))).join(', ');
  const derived = byRhat.find(({ isDerived }) => isDerived);
  const consequence = !derived
    ? ''
    : derived.rhat < AGREED_RHAT
      ? `They agree on derived quantities such as ${derived.name}. `
      : `They also disagree on ${derived.name} (R-hat ${derived.rhat.toFixed(2)}). `;
  return {
    level: 'bad',
    headline: `Chains sit in different modes of ${apart.name}`,
    detail:
      `Each chain has settled, but their means are ${means} (R-hat ${apart.rhat.toFixed(2)}). ${consequence}` +
      'More draws are unlikely to help, and the estimates mix the modes in arbitrary shares. The data fit this ' +
      'model in more than one way: change its size, or choose one way with a prior or a fixed value.',
  };
}
