import fc from 'fast-check';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import {
  cholesky,
  inverseOf,
  logDeterminant,
  semidefiniteCholesky,
  solveLower,
  solveUpper,
} from '../../src/engine/numerics/cholesky.ts';
import { factorsOf, inverseFromFactor } from '../../src/engine/numerics/matrix-blocks.ts';
import { Random } from '../../src/engine/numerics/random.ts';

const expectClose = (ours, exact) => exact.forEach((value, i) => expect(ours[i]).toBeCloseTo(value, 9));

test('both factorisations solve, invert and give determinants as a general library does', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 8 }), fc.integer(), (size, seed) => {
      const random = Random.from(seed);
      const half = Matrix.rand(size, size, { random: () => random.normal() });
      const matrix = half.mmul(half.transpose()).add(Matrix.eye(size));
      const cells = Float64Array.from(matrix.to1DArray());
      const factor = cholesky(cells, size);
      expectClose(factorsOf(cells, size), factor);
      expectClose(inverseOf(factor, size), inverse(matrix).to1DArray());
      expectClose(inverseFromFactor(factor, size), inverse(matrix).to1DArray());
      expect(2 * logDeterminant(factor, size)).toBeCloseTo(Math.log(determinant(matrix)), 9);
      const solution = Float64Array.from(half.getRow(0));
      solveLower(factor, solution);
      solveUpper(factor, solution);
      expectClose(matrix.mmul(Matrix.columnVector([...solution])).to1DArray(), half.getRow(0));
    }),
  );
});

test('a variable that repeats an earlier one gets a column of zeros, or is refused', () => {
  const singular = Float64Array.of(4, 2, 2, 2, 1, 1, 2, 1, 10);
  const [factor, exact] = [new Float64Array(9), [2, 0, 0, 1, 0, 0, 1, 0, 3]];
  expect(semidefiniteCholesky(singular, 3, factor)).toBe(1);
  expectClose(factor, exact);
  expectClose(factorsOf(singular, 3), exact);
  expect(cholesky(singular, 3)).toBeUndefined();
  expect(cholesky(Float64Array.of(NaN), 1)).toBeUndefined();
});
