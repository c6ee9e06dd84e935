// What an SV model needs of its error law, worked out from the law's density and distribution function alone.
import type { QuadratureRule } from '../numerics/gauss-rule.ts';
import { errorOfScoreTable, normalScore, normalScoreTable } from './tails.ts';
import type { ErrorLaw, GridWorkspace, LawEntry, Observation, Shocks, SvErrors } from './types.ts';

/** At this spacing, quadrature of a normal density over the log-variance is off by about 1e-8. */
export const NORMAL_SCALE = 0.55;

/** The rule for a variable that is always one. */
export const CERTAIN: QuadratureRule = { nodes: [1], weights: [1] };

/** The density of a return y = exp(h / 2) e. `addShape` adds the log density of e, less its value at zero. */
export function returnDensity(
  law: ErrorLaw,
  { kernel }: GridWorkspace,
  addShape: (...cells: Parameters<Observation<number>>) => void,
): Observation<number> {
  const atZero = law.logDensity(0);
  return (value, start, spacing, count, out) => {
    kernel.fillLine(out, count, atZero - start / 2, -spacing / 2);
    if (value !== 0) addShape(value, start, spacing, count, out);
    return kernel.largest(out, count);
  };
}

function plainDensity(law: ErrorLaw, workspace: GridWorkspace): Observation<number> {
  const { kernel, scratch } = workspace;
  const { values, pointer } = scratch;
  const atZero = law.logDensity(0);
  return returnDensity(law, workspace, (value, start, spacing, count, out) => {
    kernel.standardise(pointer, count, value, start, spacing);
    for (let i = 0; i < count; i++) values[i] = law.logDensity(values[i]) - atZero;
    kernel.addScaled(out, count, pointer, 1);
  });
}

function normalScores(law: ErrorLaw, { scratch: { values } }: GridWorkspace): Shocks {
  const [ofFall, ofRise] = [normalScoreTable(law, -1), normalScoreTable(law, 1)];
  return {
    rule: CERTAIN,
    write(value, start, spacing, count) {
      if (value === 0) return void values.fill(normalScore(law, 0), 0, count);
      const score = value < 0 ? ofFall : ofRise;
      const logSize = Math.log(Math.abs(value)) - start / 2;
      for (let i = 0; i < count; i++) values[i] = score(logSize - (i * spacing) / 2);
    },
  };
}

/** Here z is the error's normal score, so the shocks to the log-variance stay normal whatever the law. */
export function plainSvErrors(law: ErrorLaw): SvErrors {
  return {
    law,
    scale: NORMAL_SCALE,
    density: (workspace) => plainDensity(law, workspace),
    shocks: (workspace) => normalScores(law, workspace),
    draw(random) {
      const error = law.draw(random);
      return { error, z: normalScore(law, error) };
    },
  };
}

export const svErrors = (entry: LawEntry, values: Record<string, number>): SvErrors => ({
  ...plainSvErrors(entry.at(values)),
  ...entry.inSv?.(values),
});

/** As `svErrors`, but z is the normal score even where the law has a mixing variable. */
export function scoredErrors(entry: LawEntry, values: Record<string, number>): SvErrors {
  const errors = svErrors(entry, values);
  if (!entry.mixingTex) return errors;
  const { shocks } = plainSvErrors(errors.law);
  return { ...errors, shocks, draw: drawByScore(errors.law) };
}

/** Draws z and looks up its error, which is many times quicker than working out the score of a drawn error. */
export function drawByScore(law: ErrorLaw): SvErrors['draw'] {
  let errorAt: ((score: number) => number) | undefined;
  return (random) => {
    const z = random.normal();
    return { error: (errorAt ??= errorOfScoreTable(law))(z), z };
  };
}
