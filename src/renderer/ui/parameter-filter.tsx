import { useState, type ReactNode } from 'react';
import { familyOf, FEW_PARAMETERS } from '../../views/fit/parameter-order.ts';
import { memberOf } from '../../views/setup/members.ts';
import { InlineSelect } from './fields.tsx';
import { FilterBox, matches } from './NamePicker.tsx';

const ALL = '*';

/** Narrows a long list of parameters by a pool's member or by family, and by name. A short list has no controls. */
export function useParameterFilter<Parameter extends { name: string }>(
  parameters: Parameter[],
): [shown: Parameter[], controls: ReactNode] {
  const [chosen, setFamily] = useState(ALL);
  const [filter, setFilter] = useState('');
  if (parameters.length <= FEW_PARAMETERS) return [parameters, null];
  const families = [...Map.groupBy(parameters, ({ name }) => memberOf(name) ?? familyOf(name))];
  const [family, members] = families.find(([name]) => name === chosen) ?? [ALL, parameters];
  const choices = [
    { value: ALL, label: `All (${parameters.length})` },
    ...families.map(([name, { length }]) => ({
      value: name,
      label: `${name || 'Common to all series'} (${length})`,
    })),
  ];
  return [
    members.filter(({ name }) => matches(name, filter)),
    <>
      <InlineSelect label="Group" value={family} choices={choices} onChange={setFamily} />
      <FilterBox label="Filter parameters" value={filter} onChange={setFilter} />
    </>,
  ];
}
