import { InputError } from '../../../input-error.ts';
import { chainSettings } from '../../../mcmc/settings.ts';
import { mention } from '../../../mention.ts';
import { smoothedPaths } from '../../../result.ts';
import { svSetup } from '../../shared/sv-setup.ts';
import type { McmcMethod, Method, OptionDefinition, Options, Problem } from '../../types.ts';
import { unsupportedOption } from '../abilities.ts';
import { BlockMove } from './block.ts';
import { linearDynamics, type Chain, type Dynamics, type PathMove } from './chain.ts';
import { MixtureMove } from './mixture.ts';
import { MIXTURES } from './normal-mixtures.ts';
import { GibbsSampler } from './sampler.ts';
import { SingleMove, type Form } from './single-move.ts';

const GENERAL_FORM: Form = 'jacquier-polson-rossi';

const form: OptionDefinition = {
  name: 'form',
  label: 'Form',
  help: 'How the single-move sampler proposes each log-variance. Only Jacquier-Polson-Rossi takes t errors and leverage.',
  type: 'choice',
  choices: [
    { value: GENERAL_FORM, label: 'Jacquier-Polson-Rossi' },
    { value: 'shephard-pitt', label: 'Shephard-Pitt' },
    { value: 'kim-shephard-chib', label: 'Kim-Shephard-Chib' },
  ],
  default: GENERAL_FORM,
};

const components: OptionDefinition = {
  name: 'components',
  label: 'Mixture components',
  help: 'How many normal laws make up the mixture sampler’s proposal. The posterior is exact with either.',
  type: 'choice',
  choices: [
    { value: '7', label: '7' },
    { value: '10', label: '10' },
  ],
  default: '10',
};

const knots: OptionDefinition = {
  name: 'knots',
  label: 'Knots',
  help: 'How many random knots cut the volatility path into blocks. Left out, it follows from the length of the series, and warm-up adds more if too many blocks are refused.',
  type: 'integer',
  min: 0,
  max: 1_000_000,
};

interface GibbsParts {
  dynamics?: Dynamics;
  /** The usual length of a block, for a move that has them. */
  blockLength?: number;
  pathMove(settings: Options, returns: Float64Array): PathMove;
}

function gibbs({
  dynamics = linearDynamics,
  blockLength,
  pathMove,
}: GibbsParts): Pick<McmcMethod<Chain>, 'kind' | 'paths' | 'createSampler'> {
  return {
    kind: 'mcmc',
    paths: ({ sample }) => smoothedPaths('volatility', sample.names),
    createSampler(problem, random, saved) {
      const { settings } = problem;
      const plain = svSetup(problem);
      const setup = {
        ...plain,
        dynamics,
        pathMove: pathMove(settings, plain.returns),
        ...(blockLength && {
          knots: {
            count: Number(settings.knots ?? Math.floor(plain.returns.length / blockLength)),
            tunable: settings.knots === undefined,
          },
        }),
      };
      return new GibbsSampler(setup, random, saved);
    },
  };
}

function checkKnots({ settings, sample }: Problem): void {
  const periods = sample.values[0].length;
  if (Number(settings.knots ?? 0) <= periods / 2) return;
  throw new InputError(
    `${settings.knots} knots are too many for ${periods} periods. Use ${mention('knots')} ${periods >> 1} or fewer, or leave it out.`,
  );
}

const singleMove: McmcMethod<Chain> = {
  ...gibbs({ pathMove: (settings) => new SingleMove(settings.form as Form) }),
  name: 'single-move',
  label: 'Single-move sampler',
  summary:
    'The first Bayesian method for SV: one log-variance at a time. Exact, but it needs very long chains.',
  settings: [...chainSettings({ warmup: 10_000, draws: 100_000 }), form],
  backtestSettings: { chains: 2, warmup: 5000, draws: 50_000 },
  unsupported: unsupportedOption({ mixing: true, leverage: true }),
  check({ options, settings }) {
    const obstacle = settings.form !== GENERAL_FORM && unsupportedOption({})(options);
    if (!obstacle) return;
    throw new InputError(
      `The form ${settings.form} of single-move does not support ${obstacle}. Use ${mention('form')} ${GENERAL_FORM}, or ${mention('method')} joint.`,
    );
  },
};

const mixture: McmcMethod<Chain> = {
  ...gibbs({
    blockLength: 250,
    pathMove: (settings, returns) => new MixtureMove(MIXTURES[String(settings.components)], returns),
  }),
  name: 'mixture',
  label: 'Mixture sampler',
  summary: 'The normal-mixture sampler of Kim, Shephard and Chib, corrected to the exact posterior.',
  settings: [...chainSettings({ warmup: 2000, draws: 40_000 }), components, knots],
  backtestSettings: { chains: 2, warmup: 1000, draws: 12_000 },
  unsupported: unsupportedOption({}),
  check: checkKnots,
};

export const blockMethod = (dynamics: Dynamics): McmcMethod<Chain> => ({
  ...gibbs({
    dynamics,
    blockLength: 40,
    pathMove: (_settings, returns) => new BlockMove(dynamics, returns.length),
  }),
  name: 'block',
  label: 'Block sampler',
  summary:
    'Omori and Watanabe’s exact Bayesian sampler, which draws the volatility path in blocks about their mode.',
  settings: [...chainSettings({ warmup: 2000, draws: 40_000 }), knots],
  backtestSettings: { chains: 2, warmup: 1000, draws: 12_000 },
  unsupported: unsupportedOption({ leverage: true }),
  check: checkKnots,
});

export const gibbsSamplers: Method[] = [singleMove, mixture, blockMethod(linearDynamics)];
