import { mention } from '../../../mention.ts';
import { chiSquareSurvival } from '../../../numerics/special.ts';
import { present, sumOf } from '../../../numerics/statistics.ts';
import type { ParameterSummary, Verdict } from '../../../result.ts';
import { sampleMoments, usualBands } from './moments.ts';

export const SIGNIFICANCE = 0.05;
/** An estimate past these limits has run to the end of its range. `spread` is the stationary sd of the log-variance. */
const EDGE = { phi: 0.9999, negativePhi: -0.998, sigma: 5, spread: 0.02 };

export const NO_OPTIMUM: Verdict = {
  level: 'bad',
  headline: 'No estimate found',
  detail: `The search stopped while the fit was still improving. Fix a parameter, or use ${mention('method')} grid.`,
};

export const countObserved = (returns: Float64Array): number => present(returns).length;

/** A portmanteau test that the sizes of returns are independent. If they are, noise alone can give phi a sharp estimate. */
function independenceP(returns: Float64Array): number {
  const { autocovariances, values } = sampleMoments(returns, 0.5, usualBands(countObserved(returns)));
  const squares = autocovariances
    .slice(1)
    .map(({ pairs }, i) => sumOf(pairs) * (values[i + 2] / values[1]) ** 2);
  return sumOf(squares) > 0 ? chiSquareSurvival(sumOf(squares), squares.length) : 1;
}

function atEdge([, phi, sigma]: ParameterSummary[]): string[] {
  const spread = sigma.estimate / Math.sqrt(1 - phi.estimate ** 2);
  return [
    ...(!phi.fixed && (phi.estimate > EDGE.phi || phi.estimate < EDGE.negativePhi) ? ['phi'] : []),
    ...(!sigma.fixed && (sigma.estimate > EDGE.sigma || spread < EDGE.spread) ? ['sigma'] : []),
  ];
}

/** What is wrong with estimates, whichever estimator made them. `unreported` have no standard error by design. */
export function commonDoubts(
  returns: Float64Array,
  parameters: ParameterSummary[],
  unreported: string[] = [],
): Verdict[] {
  const doubts: Verdict[] = [];
  const isUnclear = !parameters[2].fixed && independenceP(returns) >= SIGNIFICANCE;
  const edge = atEdge(parameters);
  const loose = parameters
    .filter(({ name, fixed, sd }) => !fixed && sd === undefined && ![...edge, ...unreported].includes(name))
    .map(({ name }) => name);
  if (isUnclear) {
    doubts.push({
      level: 'caution',
      headline: 'No clear sign that volatility persists',
      detail:
        'The size of a return says no more about later ones than chance would, so do not rely on phi, sigma or ' +
        'their standard errors.',
    });
  }
  if (edge.length > 0) {
    doubts.push({
      level: isUnclear ? 'caution' : 'bad',
      headline: `The estimate of ${edge.join(' and ')} is at the edge of its range`,
      detail: `This method can fail so where the likelihood does not. Use ${mention('method')} grid before you rely on any figure here.`,
    });
  }
  if (loose.length > 0) {
    doubts.push({
      level: 'caution',
      headline: `This method does not pin down ${loose.join(', ')}`,
      detail: `Very different values fit about as well, so a standard error would mislead. Try ${mention('method')} grid.`,
    });
  }
  return doubts;
}
