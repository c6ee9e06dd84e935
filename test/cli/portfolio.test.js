import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { panelCsv } from '../support/panel.js';
import { hasReference, referenceCases, referencePath } from '../support/reference.js';
import { inProcess } from './in-process.js';

const path = scratchFolder();
const { run, json } = inProcess(path('workspace'));
writeFileSync(path('panel.csv'), panelCsv(['A', 'B', 'C'], 200));

async function exported(id, table) {
  const { stdout } = await run('export', id, '--table', table);
  return stdout
    .trim()
    .split('\n')
    .map((line) => line.split(','));
}

it('trades all columns unless told, exports weights that give its wealth, and repeats from its spec', async () => {
  const flags = '--model ewma --max-weight 0.5 --returns simple --test-from 2020-05-01 --refit-every never';
  const first = await json('backtest', path('panel.csv'), ...flags.split(' '));
  expect(first.columns).toEqual(['A', 'B', 'C']);
  expect(first.notes[0]).toMatch(/all 3 of the same kind/);
  expect(first.commandLine).toContain('--portfolio long-only --max-weight 0.5');

  const [header, ...weights] = await exported(first.run, 'weights');
  expect(header).toEqual(['origin', 'target', 'A', 'B', 'C']);
  const prices = new Map(
    panelCsv(['A', 'B', 'C'], 200)
      .split('\n')
      .map((line) => [line.slice(0, 10), line.split(',').slice(1)]),
  );
  const growth = ([origin, target, ...held]) =>
    held.reduce((sum, weight, i) => sum + (weight * prices.get(target)[i]) / prices.get(origin)[i], 0);
  expect(weights.reduce((wealth, row) => wealth * growth(row), 1)).toBeCloseTo(
    first.portfolio.finalWealth,
    9,
  );

  await run('export', first.run, '--spec', '--out', path('spec.json'));
  expect((await json('backtest', '--spec', path('spec.json'))).portfolio).toEqual(first.portfolio);
  const { stdout } = await run('backtest', '--spec', path('spec.json'), '--portfolio', 'equal');
  expect(stdout).toContain('About as volatile as equal weights');
  expect(stdout).toMatch(/Today’s weights · As of 2020-07-18\n.*\nA +33\.33%/);
});

describe.skipIf(!hasReference).each(referenceCases('reference', 'panic.json'))(
  '$name',
  ({ data, args, observations, expected }) => {
    const given = [referencePath('data', data), ...args.split(' ')];

    it('has the reference likelihood and panic probabilities', async () => {
      const fit = await json('fit', ...given, '--filters', '8');
      expect(fit.observations).toBe(observations);
      // Eight filters leave a Monte Carlo error of about 0.1.
      expect(Math.abs(fit.logLikelihood - expected.logLikelihood)).toBeLessThan(0.5);
      const [header, ...rows] = await exported(fit.run, 'panic');
      expect(header).toEqual(['date', 'probability', ...fit.columns]);
      const byDate = Object.fromEntries(rows);
      for (const [date, probability] of Object.entries(expected.filteredPanicProbability))
        expect(Math.abs(byDate[date] - probability)).toBeLessThan(0.02);
    });

    it('has the reference exceedances and volatilities', async () => {
      const flags = `--test-from ${expected.testFrom} --portfolio min-variance --var normal --levels 0.05`;
      const { backtest, portfolio } = await json('backtest', ...given, ...flags.split(' '));
      expect(backtest.forecasts).toBe(expected.testPeriods);
      expect(
        Math.abs(backtest.levels['0.05'].exceedances - expected.minVarianceNormalVar5Exceedances),
      ).toBeLessThanOrEqual(1);
      expect(portfolio.returnSd / expected.minVarianceReturnSd).toBeCloseTo(1, 2);
      expect(portfolio.equalWeights.returnSd).toBeCloseTo(expected.equalWeightReturnSd, 6);
    });
  },
);
