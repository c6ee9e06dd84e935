// Parts of the copula sampler's sweep, so that one move cannot hide another's fault, and errors to plant in them.
import { HessianApproximation } from '../../src/engine/filters/hessian/approximation.ts';
import { RobustWalk } from '../../src/engine/filters/hessian/robust-walk.ts';
import { Dynamics } from '../../src/engine/models/copula-sv/dynamics.ts';
import { CopulaMeasurement } from '../../src/engine/models/copula-sv/sampler/measurement.ts';
import { drawMissingScores, rescaleFactor } from '../../src/engine/models/copula-sv/sampler/small-moves.ts';
import { CopulaTarget } from '../../src/engine/models/copula-sv/sampler/target.ts';
import { movePole } from '../../src/engine/models/copula-sv/sphere.ts';
import { logDeterminant } from '../../src/engine/numerics/cholesky.ts';

export const MOVES = {
  rows({ setting, state, rowMove, random }, sweep) {
    const row = sweep % setting.shape.rows;
    rowMove.update(row, state.point, state.guide.paths, new RobustWalk(state.walks[row]), random, false);
  },
  small({ setting, state: { point, moves }, random }) {
    drawMissingScores(setting, point, random);
    for (let k = 0; k < setting.shape.factors; k++) rescaleFactor(setting, k, point, random, moves.rescaling);
    point.pole = movePole(point.pole, point.parameters.root, random, moves.pole);
  },
  trajectories: (sampler) => sampler.moveEverything(2),
};

export const PLANTED_ERRORS = [
  {
    name: 'the upside-down proposal ratio of Miller Lira (2012)',
    isQuick: true,
    move: MOVES.rows,
    owner: HessianApproximation,
    method: 'walk',
    faulty: (real, ...values) => -real(...values),
  },
  {
    name: 'a rescaling without the loadings’ Jacobian',
    isQuick: true,
    move(sampler) {
      const unknowns = sampler.setting.unknowns.map((unknown) =>
        unknown.family === 'loading'
          ? { ...unknown, logPrior: (value) => unknown.logPrior(value) - Math.log(Math.abs(value)) }
          : unknown,
      );
      MOVES.small({ ...sampler, setting: { ...sampler.setting, unknowns } });
    },
  },
  {
    name: 'a pole drawn under the prior of Miller Lira (2012), which multiplies by the sphere’s area',
    move({
      setting: {
        shape: { assets },
      },
      state: { point, moves },
      random,
    }) {
      const { root } = point.parameters;
      const error = (pole) => {
        let sum = 0;
        for (let i = 0; i < assets; i++) {
          const cosine = root
            .subarray(i * assets, (i + 1) * assets)
            .reduce((total, value, j) => total + value * pole[j], 0);
          sum += assets * Math.log(1 - cosine ** 2);
        }
        return sum;
      };
      const trial = movePole(point.pole, root, random, moves.pole);
      if (Math.log(random.uniform()) < error(trial) - error(point.pole)) point.pole = trial;
    },
  },
  {
    name: 'a row’s move that ignores the copula',
    move: MOVES.rows,
    owner: CopulaMeasurement,
    method: 'logDensity',
    faulty(_real, path) {
      return this.student.logDensity(path);
    },
  },
  {
    name: 'trajectories without the copula’s determinant',
    move: MOVES.trajectories,
    owner: CopulaTarget,
    method: 'evaluate',
    faulty(real, ...values) {
      const { shape, periods } = this.setting;
      const value = real(...values);
      return value + periods * logDeterminant(this.parameters.root, shape.assets);
    },
  },
  {
    name: 'a stationary law with half its weight',
    move: MOVES.trajectories,
    owner: Dynamics,
    method: 'weighFirst',
    faulty(real, path) {
      const { logDensity, slope } = real(path);
      return { logDensity: logDensity / 2, slope };
    },
  },
];

export function withPlanted({ owner, method, faulty }, work) {
  if (!owner) return work();
  const original = owner.prototype[method];
  owner.prototype[method] = function (...values) {
    return faulty.call(this, original.bind(this), ...values);
  };
  try {
    return work();
  } finally {
    owner.prototype[method] = original;
  }
}
