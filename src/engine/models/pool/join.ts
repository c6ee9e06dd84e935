import { warningsOf, type Draws, type FitResult, type Verdict } from '../../result.ts';
import { memberPrefix } from '../pooling.ts';
import type { Member } from '../types.ts';
import { variantText } from '../variants.ts';

const LEVELS: Verdict['level'][] = ['good', 'caution', 'bad'];

/** One result has one number of chains and of draws, so longer members are thinned to the shortest. */
function joinDraws(fits: FitResult[]): Draws | undefined {
  const names = fits.flatMap(
    ({ draws }, index) => draws?.names.map((name) => memberPrefix(index) + name) ?? [],
  );
  const columns = fits.flatMap(({ draws }) => draws?.values ?? []);
  if (names.length === 0) return undefined;
  const chains = Math.min(...columns.map(({ length }) => length));
  const length = Math.min(...columns.map(([chain]) => chain.length));
  const thinned = (chain: Float64Array): Float64Array =>
    Float64Array.from({ length }, (_, i) => chain[Math.floor((i * chain.length) / length)]);
  return { names, values: columns.map((column) => column.slice(0, chains).map(thinned)) };
}

function worstVerdict(fits: FitResult[], labels: string[]): Verdict {
  const ranks = fits.map(({ verdict }) => LEVELS.indexOf(verdict.level));
  const worst = ranks.indexOf(Math.max(...ranks));
  const { level, headline, detail } = fits[worst].verdict;
  if (level !== 'good') return { level, headline: `Member ${worst + 1}: ${headline}`, detail };
  const each = fits.map(({ verdict }, index) => `${labels[index]}: ${verdict.headline}.`);
  const isAlike = fits.every(({ verdict }) => verdict.headline === headline);
  return {
    level,
    headline: 'Every member was fitted',
    detail: isAlike ? `The verdict on each: ${headline}.` : each.join(' '),
  };
}

/** The members' results as one. */
export function joinFits(members: Member[], fits: FitResult[]): FitResult {
  const labels = members.map(({ model }, index) => `Member ${index + 1} (${model.name})`);
  const verdict = worstVerdict(fits, labels);
  const draws = joinDraws(fits);
  const rows = members.map(({ model, options, method, fixed, share }, index) => [
    `m${index + 1}`,
    variantText({ model: model.name, options, method, fixed }, () => model),
    share,
    fits[index].verdict.headline,
  ]);
  // A warning about the data comes from every member, and is given once.
  const warnings = fits.flatMap((fit, index) =>
    fit.warnings.map((warning) =>
      fits.every((other) => other.warnings.includes(warning)) && !warningsOf(fit.verdict).includes(warning)
        ? warning
        : `${labels[index]}: ${warning}`,
    ),
  );
  return {
    parameters: fits.flatMap(({ parameters }, index) =>
      parameters.map((parameter) => ({ ...parameter, name: memberPrefix(index) + parameter.name })),
    ),
    ...(draws && { draws }),
    series: [],
    tables: [{ name: 'members', title: 'Members', columns: ['member', 'model', 'weight', 'verdict'], rows }],
    verdict,
    warnings: [...new Set(warnings)],
  };
}
