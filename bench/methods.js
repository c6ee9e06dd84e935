// Every method of the SV model on one series, with its default settings: what it costs, and what that buys.
import { findModel } from '../src/engine/models/catalogue.ts';
import { hasReference, referencePath } from '../test/support/reference.js';
import { measureCommand } from './support/measure.js';
import { judged, skipped } from './support/report.js';

const POUND = [
  referencePath('data', 'gbpusd_1981_1985_returns.csv'),
  ...['--columns', 'return_pct', '--values', 'returns', '--unit', 'percent', '--from', '1981-10-02'],
];

function describe(name, { result, cpuSeconds }) {
  const { phi, sigma } = result.parameters;
  const estimates = Object.entries({ phi, sigma }).map(
    ([parameter, { estimate, sd }]) => `${parameter} ${estimate.toFixed(3)} (${sd?.toFixed(3) ?? 'no sd'})`,
  );
  return `${name}: ${cpuSeconds.toFixed(1)} CPU s, ${estimates.join(', ')}, "${result.verdict.headline}"`;
}

export function run() {
  if (!hasReference) return skipped('the pound’s returns are not in VOLSCOPE_REFERENCE');
  console.log('SV with normal errors on 945 daily returns of the pound, 1981 to 1985');
  const rates = new Map();
  for (const { name, kind } of findModel('sv').methods) {
    const fit = measureCommand(['fit', ...POUND, '--method', name]);
    if (kind !== 'mcmc') {
      console.log(describe(name, fit));
      continue;
    }
    const parameters = Object.values(fit.result.parameters);
    const inefficiency = Math.max(...parameters.map((parameter) => parameter.inefficiency));
    rates.set(name, Math.min(...parameters.map(({ essBulk }) => essBulk)) / fit.cpuSeconds);
    console.log(
      `${describe(name, fit)}, inefficiency ${inefficiency.toFixed(1)}, ${rates.get(name).toFixed(1)} ESS per CPU second`,
    );
  }
  const [[usual, rate], ...others] = rates;
  const lead = rate / Math.max(...others.map(([, other]) => other));
  return judged(lead >= 1, `The default, ${usual}, is ${lead.toFixed(1)}x as efficient as the next sampler`);
}
