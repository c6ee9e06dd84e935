// Where the model is wrong, as across a crash, moments and the quasi-likelihood can point far from the likelihood with
// small standard errors and no other symptom. The estimates stay the method's own, but the user is told.
import { maximiseOnGrid } from '../../shared/grid/estimate.ts';
import { isInputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { warningsOf, type FitResult, type ParameterSummary, type Verdict } from '../../../result.ts';
import type { Problem } from '../../types.ts';
import { svGridProblem } from '../grid/method.ts';

interface Standard {
  /** How far the two estimates may differ, in units of the larger standard error. */
  maxGap: number;
  level: Verdict['level'];
  cause: string;
}

/** If the model is right, the difference has a smaller deviation than the less precise estimate. */
const AS_CONSISTENT: Standard = {
  maxGap: 3,
  level: 'caution',
  cause: 'The two would agree if the model were right',
};
/** A method that claims to maximise the likelihood has failed if the grid filter finds the maximum elsewhere. */
export const AS_MAXIMUM: Standard = {
  maxGap: 1,
  level: 'bad',
  cause: 'There are several maxima, or returns too extreme for this method',
};

const UNCHECKED = {
  headline: 'The likelihood has no maximum to check these against',
  detail: 'The usual cause is many zero returns, which also distort these estimates. Blank any stale prices.',
};

function doubted(result: FitResult, doubt: Verdict): FitResult {
  const isGraver =
    result.verdict.level === 'good' || (doubt.level === 'bad' && result.verdict.level !== 'bad');
  return {
    ...result,
    verdict: isGraver ? doubt : result.verdict,
    warnings: [...result.warnings, ...warningsOf(doubt)],
  };
}

function likeliest(problem: Problem): ParameterSummary[] | undefined {
  try {
    const { parameters, verdict } = maximiseOnGrid(svGridProblem(problem));
    return verdict.level === 'bad' ? undefined : parameters;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

export function withCrossCheck(
  problem: Problem,
  result: FitResult,
  { maxGap, level, cause } = AS_CONSISTENT,
): FitResult {
  const exact = likeliest(problem);
  if (!exact) return doubted(result, { level, ...UNCHECKED });
  const pairs = result.parameters.flatMap(({ name, estimate, sd, fixed }, i) => {
    // A fit that claims the maximum has its standard errors too.
    const own = sd ?? (level === 'bad' ? exact[i].sd : undefined);
    const gap =
      own === undefined ? null : Math.abs(estimate - exact[i].estimate) / Math.max(own, exact[i].sd ?? 0);
    return fixed ? [] : [{ name, estimate, likeliest: exact[i].estimate, gap }];
  });
  const table = {
    name: 'cross-check',
    title: 'Beside maximum likelihood',
    columns: ['parameter', 'this method', 'grid filter', 'standard errors apart'],
    rows: pairs.map((pair) => [pair.name, pair.estimate, pair.likeliest, pair.gap]),
  };
  const checked = { ...result, tables: [table, ...result.tables] };
  const apart = pairs.filter(({ gap }) => gap !== null && gap > maxGap);
  if (apart.length === 0) return checked;
  const found = apart.map(
    (pair) => `${pair.name} = ${pair.likeliest.toPrecision(3)}, ${pair.gap?.toFixed(1)} standard errors away`,
  );
  return doubted(checked, {
    level,
    headline: `Maximum likelihood disagrees on ${apart.map(({ name }) => name).join(', ')}`,
    detail: `It gives ${found.join(', and ')}. ${cause}, so try ${mention('method')} grid with t errors.`,
  });
}
