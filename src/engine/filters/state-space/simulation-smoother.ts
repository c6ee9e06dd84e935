import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import type { OptionDefinition } from '../../models/types.ts';
import type { Random } from '../../numerics/random.ts';
import { backwardSampling } from './draw/backward-sampling.ts';
import { choleskyFactor } from './draw/cholesky-factor.ts';
import { deJongShephard } from './draw/de-jong-shephard.ts';
import { durbinKoopman } from './draw/durbin-koopman.ts';
import { mmp } from './draw/mmp.ts';
import type { PathLaw } from './draw/path-law.ts';
import type { StateSpace } from './model.ts';

const SMOOTHERS = {
  mmp: { label: 'McCausland-Miller-Pelletier', setUp: mmp },
  cfa: { label: 'Cholesky factor algorithm', setUp: choleskyFactor },
  'durbin-koopman': { label: 'Durbin-Koopman', setUp: durbinKoopman },
  'de-jong-shephard': { label: 'De Jong-Shephard', setUp: deJongShephard },
  ffbs: { label: 'Forward filtering, backward sampling', setUp: backwardSampling },
};

export type SmootherName = keyof typeof SMOOTHERS;
export type SmootherChoice = SmootherName | 'fastest';
export const smootherNames = Object.keys(SMOOTHERS) as SmootherName[];

/** The smoother that "fastest" falls back on where the precision does not exist. */
const FASTEST_BY_KALMAN = 'durbin-koopman';

/** The setting by which a method that draws states takes a `SmootherChoice`. */
export const smootherSetting: OptionDefinition = {
  name: 'smoother',
  label: 'Simulation smoother',
  help: 'The algorithm that draws the states. All draw from the same law, and differ only in speed.',
  type: 'choice',
  choices: [
    { value: 'fastest', label: 'The fastest that applies' },
    ...smootherNames.map((value) => ({ value, label: SMOOTHERS[value].label })),
  ],
  default: 'fastest',
};

export interface SimulationSmoother extends PathLaw {
  name: SmootherName;
  /** Fills `path`, period after period, with a new draw of the states given the data. */
  draw(random: Random, path: Float64Array): void;
}

/** Does all the work that draws have in common. The model's arrays must not change while it is in use. */
export function simulationSmoother(
  model: StateSpace,
  choice: SmootherChoice = 'fastest',
): SimulationSmoother {
  const name = choice === 'fastest' ? 'mmp' : choice;
  const law = SMOOTHERS[name].setUp(model);
  if (!law) {
    if (choice === 'fastest') return simulationSmoother(model, FASTEST_BY_KALMAN);
    throw new InputError(
      `The smoother ${name} would be inaccurate here, because some variance is zero or tiny beside the others. ` +
        `Use ${mention('smoother')} ${FASTEST_BY_KALMAN}, or leave the option out.`,
    );
  }
  const noise = new Float64Array(law.noiseLength);
  return {
    ...law,
    name,
    draw(random, path) {
      for (let i = 0; i < noise.length; i++) noise[i] = random.normal();
      law.pathFromNoise(noise, path);
    },
  };
}
