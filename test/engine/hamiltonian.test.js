import { expect, test } from 'vitest';
import {
  adaptedLogStepSize,
  FIRST_LOG_STEP_SIZE,
  jittered,
  massRootAt,
} from '../../src/engine/mcmc/hamiltonian-tuning.ts';
import { plainTarget, proposeTrajectory } from '../../src/engine/mcmc/hamiltonian.ts';
import { timesTransposed } from '../../src/engine/numerics/matrices.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';

/** A normal law of two parameters and then two latents, by its precision. */
const PRECISION = [
  [400, 30, 8, 0],
  [30, 4, 0, 0],
  [8, 0, 1, 0],
  [0, 0, 0, 25],
];

function normalTarget(precision = PRECISION, isInside = () => true) {
  const [position, gradient] = [Float64Array.of(0.02, -0.3, 0.5, 0.1), new Float64Array(4)];
  function evaluate() {
    precision.forEach((row, i) => (gradient[i] = -row.reduce((sum, a, j) => sum + a * position[j], 0)));
    return isInside(position) ? 0.5 * position.reduce((sum, x, i) => sum + x * gradient[i], 0) : NaN;
  }
  return { position, ...plainTarget({ position, gradient, momentum: new Float64Array(4) }, 2, evaluate) };
}

const propose = (target, plan) => proposeTrajectory(target, plan, Random.from('one trajectory'));
const massRoot = massRootAt(normalTarget(), [1, 1]);

test('an adapted chain has the target’s moments and acceptance rate', () => {
  const [target, random] = [normalTarget(), Random.from('known target')];
  const [warmup, draws] = [1000, []];
  let [logStepSize, accepted] = [FIRST_LOG_STEP_SIZE, 0];
  for (let iteration = 0; iteration < warmup + 10_000; iteration++) {
    const before = target.position.slice();
    const stepSize = jittered(Math.exp(logStepSize), random);
    const logRatio = proposeTrajectory(target, { stepSize, steps: 7, massRoot }, random);
    if (!(Math.log(random.uniform()) < logRatio)) target.position.set(before);
    else if (iteration >= warmup) accepted++;
    if (iteration < warmup) logStepSize = adaptedLogStepSize(logStepSize, logRatio, (2 + iteration) ** 0.6);
    else draws.push(target.position.slice());
  }
  expect(Math.abs(accepted / draws.length - 0.8)).toBeLessThan(0.05);
  // The diagonal of the precision's inverse, by cofactors.
  [4 / 444, 336 / 444, 700 / 444, 1 / 25].forEach((exact, i) => {
    const values = draws.map((draw) => draw[i]);
    expect(Math.abs(mean(values)) / Math.sqrt(exact)).toBeLessThan(0.06);
    expect(Math.abs(variance(values) / exact - 1)).toBeLessThan(0.1);
  });
});

test('the energy error is of second order in the step size', () => {
  const [coarse, fine] = [50, 100].map((steps) =>
    propose(normalTarget(), { stepSize: 1 / steps, steps, massRoot }),
  );
  expect(coarse / fine).toBeCloseTo(4, 1);
});

test('standard normal latents move exactly at any step size, and parameters without a mass stay', () => {
  const target = normalTarget([0, 1, 2, 3].map((i) => [0, 0, 0, 0].with(i, 1)));
  expect(propose(target, { stepSize: 2.5, steps: 3 })).toBeCloseTo(0, 12);
  expect([...target.parameters]).toEqual([0.02, -0.3]);
  expect(target.position[2]).not.toBe(0.5);
});

test('a trajectory that diverges or leaves the support is refused', () => {
  const plan = { stepSize: 0.1, steps: 20, massRoot };
  expect(propose(normalTarget(), plan)).toBeGreaterThan(-1);
  expect(propose(normalTarget(), { ...plan, maxKineticEnergy: 1e-6 })).toBe(-Infinity);
  expect(
    propose(
      normalTarget(PRECISION, (position) => position[2] === 0.5),
      plan,
    ),
  ).toBe(-Infinity);
});

test('the mass is the curvature in the parameters, and no less than its floors', () => {
  const massOf = (root) => timesTransposed(root, root, 2);
  massOf(massRoot).forEach((value, cell) => expect(value / [400, 30, 30, 4][cell]).toBeCloseTo(1, 2));
  expect(massOf(massRootAt(normalTarget(), [1, 9]))[3]).toBeCloseTo(9, 1);
});
