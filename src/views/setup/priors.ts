import { describePrior } from '../../engine/models/priors.ts';
import type { ParameterDefinition } from '../../engine/models/types.ts';
import type { RunDetail } from '../../workspace/runs/types.ts';
import { familyOf, FEW_PARAMETERS } from '../fit/parameter-order.ts';
import { column, table, textColumn, type Table } from '../table.ts';

/** How a run treats a parameter, in words: its fixed value, its prior, or neither. */
function treatmentOf(
  parameter: ParameterDefinition,
  { request, summary }: RunDetail,
  usesPriors: boolean,
): string {
  // A model may hold a parameter fixed that the user did not name.
  const fitted = summary.parameters?.[parameter.name];
  const value = request.fixed?.[parameter.name] ?? (fitted?.fixed && fitted.estimate);
  if (value !== undefined) return `Fixed at ${value}`;
  if (parameter.prior) return describePrior(parameter, parameter.prior);
  return usesPriors ? 'The model’s own prior' : 'Estimated';
}

/** Each row stands for a group of parameters that are treated alike. */
export const priorsTable = (run: RunDetail, usesPriors: boolean, groups: ParameterDefinition[][]): Table =>
  table({ title: usesPriors ? 'Priors' : 'Treatment of the parameters' }, groups, [
    textColumn('Parameter', ([{ name }, ...alike]) =>
      alike.length > 0 ? `${name}, and ${alike.length} more alike` : name,
    ),
    column('Symbol', ([{ symbol }]) => ({ text: symbol, isTex: true }), { only: 'display' }),
    textColumn('Meaning', ([{ meaning }]) => meaning),
    textColumn(usesPriors ? 'Prior' : 'Treatment', ([first]) => treatmentOf(first, run, usesPriors)),
  ]);

/** In a large model, one row stands for a family whose members are all treated alike. */
export function briefPriorsTable(run: RunDetail, usesPriors: boolean): Table[] {
  const groups = Map.groupBy(run.parameters, (one) => {
    const family = run.parameters.length > FEW_PARAMETERS && familyOf(one.name);
    return family ? `${family} ${treatmentOf(one, run, usesPriors).replace(one.name, '')}` : one.name;
  });
  return groups.size > 0 ? [priorsTable(run, usesPriors, [...groups.values()])] : [];
}
