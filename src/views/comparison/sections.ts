import { formatTime } from '../../data/times.ts';
import type { SharedSpan } from '../../engine/compare/types.ts';
import type { Comparison } from '../../workspace/compare/types.ts';
import { formatCount } from '../format.ts';
import { parametersSection, runsSection, statesSection, volatilitySection } from './estimates.ts';
import { likelihoodSection, samplersSection } from './in-sample.ts';
import { forecastsSection, portfolioSection, riskSection } from './out-of-sample.ts';
import { list, verdictNotice, type Section } from '../section.ts';

function spanText({ from, to, dated, periods }: SharedSpan): string {
  const ends = dated ? `${formatTime(from)} to ${formatTime(to)}` : `observations ${from} to ${to}`;
  return `${formatCount(periods, 'period')}, ${ends}`;
}

function recommendationSection({
  recommendation: { level, headline, grounds },
  shared,
}: Comparison): Section {
  const { fits, backtests } = shared;
  const sentences = [...grounds];
  if (backtests?.applied)
    sentences.push(`The backtests are scored on their common period only: ${spanText(backtests)}.`);
  else if (backtests)
    sentences.push(`The backtests can be scored on their common period: ${spanText(backtests)}.`);
  if (fits) sentences.push(`The fits can be made again on their common period: ${spanText(fits)}.`);
  return {
    name: 'recommendation',
    title: 'Recommendation',
    blocks: [verdictNotice({ level, headline }), ...list(sentences)],
  };
}

/** The recommendation comes first. Sections with nothing to show are left out. */
export function comparisonSections(comparison: Comparison): Section[] {
  return [
    recommendationSection,
    runsSection,
    forecastsSection,
    riskSection,
    portfolioSection,
    likelihoodSection,
    samplersSection,
    parametersSection,
    volatilitySection,
    statesSection,
  ]
    .map((build) => build(comparison))
    .filter(({ blocks }) => blocks.length > 0);
}
