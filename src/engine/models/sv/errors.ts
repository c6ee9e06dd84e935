import type { Observation } from '../../filters/grid/line.ts';
import type { Resolution } from '../../filters/grid/grid.ts';
import { chiRule, type QuadratureRule } from '../../filters/grid/gauss-rule.ts';
import { gridMemory } from '../../filters/grid/memory.ts';
import {
  gedObservation,
  NORMAL_SCALE,
  normalObservation,
  studentObservation,
} from '../../filters/grid/observations.ts';
import { normalScore, normalScoreTable } from '../../filters/grid/tails.ts';
import { gedLaw, normalLaw, studentLaw, type ErrorLaw } from '../../numerics/error-laws.ts';
import type { Random } from '../../numerics/random.ts';
import type { OptionValue } from '../types.ts';
import type { SvParameters } from '../shared/sv-parameters.ts';

/** Given a return and the log-variance, z is a shock times a variable that the rule integrates over. */
export interface Shocks {
  rule: QuadratureRule;
  /** Writes the shock at `count` log-variances from `start` to the grid's scratch array. */
  write(value: number, start: number, spacing: number, count: number): void;
}

/** A law of the errors, and how it is tied to the standard normal z that leverage acts through. */
export interface SvErrors {
  law: ErrorLaw;
  /** The change in log-variance over which a return's density changes markedly. */
  scale: number;
  observation(): Observation<number>;
  shocks(resolution: Resolution): Shocks;
  draw(random: Random): { error: number; z: number };
}

const CERTAIN: QuadratureRule = { nodes: [1], weights: [1] };
const MAX_COARSE_NODES = 12;

function normalErrors(): SvErrors {
  return {
    law: normalLaw,
    scale: NORMAL_SCALE,
    observation: normalObservation,
    shocks() {
      const { kernel, scratch } = gridMemory();
      return {
        rule: CERTAIN,
        write: (value, start, spacing, count) =>
          kernel.standardise(scratch.pointer, count, value, start, spacing),
      };
    },
    draw(random) {
      const z = random.normal();
      return { error: z, z };
    },
  };
}

/** Given e, z is e / sqrt(nu - 2 + e^2) times the root of a chi-square on nu + 1 degrees of freedom. */
function studentErrors({ nu, rho }: SvParameters): SvErrors {
  return {
    law: studentLaw(nu),
    scale: NORMAL_SCALE,
    observation: () => studentObservation(nu),
    shocks({ level }) {
      const { kernel, scratch } = gridMemory();
      // The more of the state's shock the mixing variable decides, the more nodes it needs.
      const extra = Math.floor(Math.abs(rho) / Math.sqrt(((1 - rho * rho) * (nu + 1)) / 4));
      return {
        rule: chiRule(nu + 1, Math.ceil(Math.min(2 + extra, MAX_COARSE_NODES) * (1 + level / 2))),
        write(value, start, spacing, count) {
          kernel.standardise(scratch.pointer, count, value, start, spacing);
          kernel.squash(scratch.pointer, count, scratch.pointer, nu - 2);
        },
      };
    },
    draw(random) {
      const z = random.normal();
      return { error: z * Math.sqrt((nu - 2) / random.chiSquare(nu)), z };
    },
  };
}

/** z is the error's normal score, so the shocks to the log-variance stay normal. */
function gedErrors({ nu }: SvParameters): SvErrors {
  const law = gedLaw(nu);
  return {
    law,
    scale: NORMAL_SCALE * Math.min(2 / nu, 1),
    observation: () => gedObservation(nu),
    shocks() {
      const { values } = gridMemory().scratch;
      const score = normalScoreTable(law);
      return {
        rule: CERTAIN,
        write(value, start, spacing, count) {
          const logSize = Math.log(Math.abs(value)) - start / 2;
          for (let i = 0; i < count; i++) values[i] = Math.sign(value) * score(logSize - (i * spacing) / 2);
        },
      };
    },
    draw(random) {
      const error = law.draw(random);
      return { error, z: normalScore(law, error) };
    },
  };
}

export function svErrors(kind: OptionValue | undefined, parameters: SvParameters): SvErrors {
  if (kind === 'ged') return gedErrors(parameters);
  return parameters.nu === Infinity ? normalErrors() : studentErrors(parameters);
}
