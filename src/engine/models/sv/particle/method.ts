import { chainSettings } from '../../../mcmc/settings.ts';
import type { McmcMethod, OptionDefinition } from '../../types.ts';
import { unsupportedOption } from '../abilities.ts';
import { recordNames } from './record.ts';
import { withoutOdds } from './setup.ts';
import { LearningSampler, type LearningState } from './sampler.ts';
import { judgeLearning, summariseLearning } from './summary.ts';
import { MAX_PARTICLES } from './verdict.ts';

/** What the driver's settings mean for a filter. */
const HELP: Record<string, string> = {
  chains: 'Independent particle filters. Their agreement measures the Monte Carlo error.',
  warmup: 'The stages in which the pass through the data reports its progress. They change no result.',
  draws: 'Draws kept from each filter’s last particles.',
};

const settings: OptionDefinition[] = [
  {
    name: 'particles',
    label: 'Particles',
    help: 'Particles in each filter.',
    type: 'integer',
    min: 2,
    max: MAX_PARTICLES,
    default: 2500,
  },
  {
    name: 'refresh',
    label: 'Refresh',
    help: 'Redraws the particles by the joint sampler, on the data so far, when few distinct ones are left. Without it, as in Miller Lira (2012), they degenerate on long series.',
    type: 'choice',
    choices: [
      { value: 'auto', label: 'When needed' },
      { value: 'never', label: 'Never' },
    ],
    default: 'auto',
  },
  ...chainSettings({ warmup: 1000, draws: 500 }).map((setting) => ({ ...setting, help: HELP[setting.name] })),
];

export const particleLearning: McmcMethod<LearningState> = {
  kind: 'mcmc',
  name: 'particle-learning',
  label: 'Particle learning',
  summary:
    'Learns period by period, under your priors and the exact likelihood: shows what was known on each date of the volatility, the parameters and the odds for each regressor.',
  settings,
  unsupported: unsupportedOption({ exog: true }),
  paths: (problem) =>
    recordNames(problem).map((quantity) => ({
      quantity,
      subject: problem.sample.names[0],
      timing: 'filtered',
    })),
  isNotAChain: true,
  warmupStage: 'Learning from the data',
  judge: judgeLearning,
  forParameters: withoutOdds,
  summariseJointly: summariseLearning,
  createSampler: (problem, random, saved) => new LearningSampler(problem, random, saved),
};
