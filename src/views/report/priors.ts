import { familyOf } from '../fit/parameter-order.ts';
import { treatmentOf } from '../setup/treatment.ts';
import type { ParameterDefinition } from '../../engine/models/types.ts';
import type { Block } from '../section.ts';
import { cellTable } from '../table.ts';
import { FEW_PARAMETERS } from './parameters.ts';
import type { ReportedRun } from './source.ts';

/** In a large model, one row stands for a family whose members are all treated alike. */
export function priorsTable({ parameters, request, summary, method }: ReportedRun): Block[] {
  const treatment = (parameter: ParameterDefinition): string =>
    treatmentOf(parameter, { request, summary }, method.usesPriors);
  const families = Map.groupBy(parameters, (one) => {
    const family = parameters.length > FEW_PARAMETERS && familyOf(one.name);
    return family ? `${family} ${treatment(one).replace(one.name, '')}` : one.name;
  });
  const rows = [...families.values()].map(([first, ...alike]) => [
    alike.length > 0 ? `${first.name}, and ${alike.length} more alike` : first.name,
    { text: first.symbol, isTex: true },
    first.meaning,
    treatment(first),
  ]);
  const [title, heading] = method.usesPriors
    ? ['Priors', 'Prior']
    : ['Treatment of the parameters', 'Treatment'];
  return cellTable({ title }, ['Parameter', 'Symbol', 'Meaning', heading], rows);
}
