import { describe, expect, test } from 'vitest';
import { copulaDistributionTest } from '../support/copula.js';
import { MOVES, PLANTED_ERRORS, withPlanted } from '../support/copula-moves.js';
import { GEWEKE_LIMIT } from '../support/geweke.js';

// validate/copula.js runs the same tests at length, with more designs and planted errors.
describe('the copula sampler leaves the joint distribution unchanged', () => {
  test.each([
    ['whole sweeps, no factor', { options: { factors: 0 }, chains: 120, sweeps: 8 }],
    ['whole sweeps, one factor', { options: { factors: 1 }, chains: 120, sweeps: 8 }],
    ['rows’ moves alone', { options: { factors: 1 }, chains: 200, sweeps: 25, move: MOVES.rows }],
    ['small moves alone', { options: { factors: 2 }, chains: 200, sweeps: 10, move: MOVES.small }],
  ])('%s', (_name, design) => {
    const worst = copulaDistributionTest(design);
    expect(worst.z, worst.statistic).toBeLessThan(GEWEKE_LIMIT);
  });
});

test.each(PLANTED_ERRORS.filter(({ isQuick }) => isQuick))('the test finds $name', (error) => {
  const design = { options: { factors: 1 }, chains: 100, sweeps: 8, move: error.move };
  expect(withPlanted(error, () => copulaDistributionTest(design)).z).toBeGreaterThan(GEWEKE_LIMIT);
});
