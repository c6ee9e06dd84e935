import { formatTime } from '../../data/times.ts';
import { heededLosses } from '../../engine/compare/losses.ts';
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

function reversalSentences({ runs, backtests }: Comparison): string[] {
  return heededLosses(backtests?.losses ?? []).flatMap(({ label, reversal }) => {
    if (!reversal) return [];
    const { position, dated, leader, otherwise } = reversal;
    return [
      `One return decides the ranking by ${label}: without that of ` +
        `${dated ? formatTime(position) : `observation ${position}`}, ${runs[otherwise].label} would lead in place ` +
        `of ${runs[leader].label}.`,
    ];
  });
}

function recommendationSection(comparison: Comparison): Section {
  const { level, headline, grounds } = comparison.recommendation;
  const { fits, backtests } = comparison.shared;
  const sentences = [...grounds, ...reversalSentences(comparison)];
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
