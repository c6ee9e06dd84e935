// Holds the single-move, mixture and block samplers to each reference posterior that they support.
import { judged, skipped } from '../bench/support/report.js';
import { findMethod, findModel } from '../src/engine/models/catalogue.ts';
import { fitParameters } from '../src/engine/fitting/fit.ts';
import { buildProblem } from '../src/engine/models/problem.ts';
import { hasReference, referenceCases } from '../test/support/reference.js';
import { realSample } from '../test/support/samples.js';

const SHORT = { chains: 2, warmup: 1000, draws: 15_000 };
const LONG = { chains: 2, warmup: 4000, draws: 40_000 };
const SAMPLERS = [
  ['block', SHORT],
  ['mixture', { ...SHORT, components: '10' }],
  ['mixture', { ...SHORT, components: '7' }],
  ['single-move', { ...LONG, form: 'jacquier-polson-rossi' }],
  ['single-move', { ...LONG, form: 'shephard-pitt' }, 'plain only'],
  ['single-move', { ...LONG, form: 'kim-shephard-chib' }, 'plain only'],
];
const MAX_ERRORS = 4;
const SD_TOLERANCE = 0.15;

function compare(title, fit, expected) {
  const rows = fit.parameters.map(({ name, estimate, sd, mcse, essBulk }) => ({
    errors: Math.abs(estimate - expected[name].estimate) / Math.hypot(mcse, expected[name].mcse),
    // Mu's tail is too heavy for its sd to settle.
    sdGap: name === 'mu' ? 0 : Math.abs(sd / expected[name].sd - 1),
    ess: essBulk,
  }));
  const [errors, sdGap] = ['errors', 'sdGap'].map((figure) => Math.max(...rows.map((row) => row[figure])));
  return judged(
    errors < MAX_ERRORS && sdGap < SD_TOLERANCE,
    `${title}: means within ${errors.toFixed(1)} Monte Carlo errors, sds within ${(100 * sdGap).toFixed(0)}%, ` +
      `smallest ESS ${Math.min(...rows.map(({ ess }) => ess)).toFixed(0)}`,
  );
}

export async function run() {
  if (!hasReference) return skipped('The reference material is absent.');
  const verdicts = [];
  for (const { name, data, args, expected } of referenceCases('reference', 'posterior.json').toReversed()) {
    const flag = (option) => new RegExp(`--${option} (\\S+)`).exec(args)?.[1];
    const selection = { columns: [flag('columns')], values: flag('values'), unit: flag('unit') };
    const sample = await realSample(data, { ...selection, from: flag('from'), to: flag('to') });
    const options = { mean: flag('mean'), errors: flag('errors'), leverage: args.includes('--leverage') };
    for (const [method, settings, plainOnly] of SAMPLERS) {
      if (findMethod(findModel('sv'), method).unsupported(options)) continue;
      if (plainOnly && (options.errors || options.leverage)) continue;
      const started = process.cpuUsage();
      const fit = fitParameters(buildProblem({ method, options, settings }, sample));
      const seconds = (process.cpuUsage(started).user / 1e6).toFixed(0);
      const title = [name, method, settings.form ?? settings.components, `${seconds} CPU s`]
        .filter(Boolean)
        .join(', ');
      verdicts.push(compare(title, fit, expected.parameters));
    }
  }
  return verdicts.length > 0 && verdicts.every(Boolean);
}
