import { chooseAxis, type Axis, type ForcedGrid } from '../../../filters/grid/axis.ts';
import type { GridFamily } from '../../../filters/grid/grid.ts';
import { autoregress, LineGrid, type Move, type Transition } from '../../../filters/grid/line.ts';
import { gridMemory } from '../../../filters/grid/memory.ts';
import { returnObservation } from '../../../filters/grid/observations.ts';
import type { Shocks, SvErrors } from '../../../laws/types.ts';
import type { SvParameters } from '../../shared/sv-parameters.ts';

/** Given z, the next log-variance has mean mu + phi (h - mu) + sigma rho z and deviation sigma sqrt(1 - rho^2). */
export function transition(
  axis: Axis,
  { mu, phi, sigma, rho }: SvParameters,
  shocks?: Shocks,
): Transition<number> {
  const { kernel, scratch } = gridMemory();
  const sd = sigma / axis.spacing;
  const blind: Move = { sd, shares: [1] };
  const informed: Move = { sd: sd * Math.sqrt(1 - rho * rho), shares: shocks?.rule.weights ?? [] };
  return (value, span) => {
    if (!shocks || Number.isNaN(value)) {
      autoregress(axis, mu, phi, span);
      return blind;
    }
    const { nodes } = shocks.rule;
    shocks.write(value, axis.origin + span.first * axis.spacing, axis.spacing, span.count);
    for (let part = 0; part < nodes.length; part++)
      kernel.addScaled(
        autoregress(axis, mu, phi, span, part),
        span.count,
        scratch.pointer,
        sd * rho * nodes[part],
      );
    return informed;
  };
}

export function svFamily(parameters: SvParameters, errors: SvErrors, forced?: ForcedGrid): GridFamily {
  const { mu, phi, sigma, rho } = parameters;
  const initial = { mean: mu, sd: sigma / Math.sqrt(1 - phi * phi) };
  return (resolution) => {
    const axis = chooseAxis(initial, [sigma * Math.sqrt(1 - rho * rho), errors.scale], resolution, forced);
    const shocks = rho === 0 ? undefined : errors.shocks(gridMemory(), resolution.level);
    return new LineGrid(
      {
        axis,
        initial,
        observation: returnObservation(errors),
        transition: transition(axis, parameters, shocks),
        steady: shocks ? undefined : { mean: mu, phi, sigma },
      },
      resolution.depth,
    );
  };
}
