import { useState, type ReactNode } from 'react';
import { capitalise } from '../../views/format.ts';
import { describePrior, lawsFor, parsePrior, priorText, type Prior } from '../../engine/models/priors.ts';
import type { ParameterDefinition } from '../../engine/models/types.ts';
import { contains, describeInterval } from '../../engine/numerics/interval.ts';
import { Button } from '../ui/Button.tsx';
import { CheckField, NumberField, SelectField } from '../ui/fields.tsx';
import { withEntry } from '../ui/OptionFields.tsx';
import { FoldedPanel } from '../ui/Panel.tsx';
import { FEW_PARAMETERS } from '../../views/fit/parameter-order.ts';
import { useParameterFilter } from '../ui/parameter-filter.tsx';
import { ParameterName } from '../ui/ParameterName.tsx';
import type { DescribedDraft, DraftProps, ParameterChoice } from './draft.ts';

const MAX_NAMED = 6;

const listed = (names: string[]): string =>
  names.slice(0, MAX_NAMED).join(', ') +
  (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '');

function faultOf(parameter: ParameterDefinition, choice: ParameterChoice | undefined): string | undefined {
  if (!choice) return undefined;
  if ('fixed' in choice)
    return choice.fixed === undefined || contains(parameter, choice.fixed)
      ? undefined
      : `It must be ${describeInterval(parameter)}.`;
  try {
    parsePrior(parameter, priorText(choice.prior), choice.prior.squared ?? false);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** A valid prior to start editing from. */
function startingPrior(parameter: ParameterDefinition, law: ReturnType<typeof lawsFor>[number]): Prior {
  if (parameter.prior?.law === law.name) return parameter.prior;
  const { lower = 0, upper = lower + 10 } = parameter;
  const start: Record<string, number> = { lower, upper, mean: lower };
  return { law: law.name, arguments: law.arguments.map((name) => start[name] ?? 1) };
}

interface RowProps {
  parameter: ParameterDefinition;
  choice: ParameterChoice | undefined;
  usesPriors: boolean;
  isAnyFixed: boolean;
  onChange(choice: ParameterChoice | undefined): void;
}

function ParameterRow({ parameter, choice, usesPriors, isAnyFixed, onChange }: RowProps): ReactNode {
  const laws = usesPriors ? lawsFor(parameter) : [];
  const fixed = choice && 'fixed' in choice ? choice : undefined;
  const prior =
    fixed || !usesPriors ? undefined : choice && 'prior' in choice ? choice.prior : parameter.prior;
  const fault = faultOf(parameter, fixed ?? (prior && { prior }));
  const treatments = [
    ...(usesPriors && parameter.prior ? [] : [{ value: 'estimated', label: 'Estimated' }]),
    ...laws.map(({ name }) => ({ value: name, label: `${capitalise(name)} prior` })),
    { value: 'fixed', label: 'Fixed value' },
  ];

  function chooseTreatment(treatment: string): void {
    const law = laws.find(({ name }) => name === treatment);
    if (law) onChange({ prior: startingPrior(parameter, law) });
    else onChange(treatment === 'fixed' ? { fixed: undefined } : undefined);
  }

  return (
    <div className="prior-row" role="group" aria-label={parameter.name}>
      <div>
        <ParameterName parameter={parameter} />
        <p className="muted small">
          {prior ? describePrior(parameter, prior) : capitalise(describeInterval(parameter))}
        </p>
      </div>
      <div className="fields prior">
        <SelectField
          // Until a value is fixed, this is where to mend an error that asks for one.
          option={isAnyFixed ? undefined : 'fix'}
          label="Treatment"
          value={fixed ? 'fixed' : (prior?.law ?? 'estimated')}
          choices={treatments}
          onChange={chooseTreatment}
        />
        {fixed && (
          <NumberField
            option="fix"
            label="Value"
            required
            value={fixed.fixed}
            onChange={(value) => onChange({ fixed: value })}
          />
        )}
        {prior &&
          laws
            .find(({ name }) => name === prior.law)
            ?.arguments.map((name, index) => (
              <NumberField
                key={`${prior.law} ${name}`}
                option="prior"
                label={name}
                required
                value={prior.arguments[index]}
                onChange={(value) =>
                  value !== undefined &&
                  onChange({ prior: { ...prior, arguments: prior.arguments.with(index, value) } })
                }
              />
            ))}
        {prior && parameter.lower === 0 && parameter.upper === undefined && (
          <CheckField
            label="Of its square"
            value={prior.squared ?? false}
            onChange={(squared) => onChange({ prior: { ...prior, squared: squared || undefined } })}
          />
        )}
        {fault && <p className="field-error full">{fault}</p>}
      </div>
    </div>
  );
}

export function PriorsSection({
  draft,
  onChange,
  described: { parameters, method },
}: DraftProps & { described: DescribedDraft }): ReactNode {
  const [matching, filters] = useParameterFilter(parameters);
  const [shown, setShown] = useState(FEW_PARAMETERS);
  const changed = parameters.filter(({ name, prior }) => {
    const choice = draft.choices[name];
    if (!choice || 'fixed' in choice) return choice !== undefined;
    return (
      method.usesPriors &&
      (!prior || describePrior({ name }, prior) !== describePrior({ name }, choice.prior))
    );
  });
  return (
    <FoldedPanel
      title={method.usesPriors ? 'Priors and fixed parameters' : 'Fixed parameters'}
      subtitle={changed.length > 0 ? `Changed: ${listed(changed.map(({ name }) => name))}` : 'Defaults'}
    >
      {filters && <div className="row">{filters}</div>}
      <div>
        {matching.slice(0, shown).map((parameter) => (
          <ParameterRow
            key={parameter.name}
            parameter={parameter}
            choice={draft.choices[parameter.name]}
            usesPriors={method.usesPriors && parameter.prior !== undefined}
            isAnyFixed={Object.values(draft.choices).some((choice) => 'fixed' in choice)}
            onChange={(choice) => onChange({ choices: withEntry(draft.choices, parameter.name, choice) })}
          />
        ))}
      </div>
      {matching.length > shown && (
        <div className="row muted">
          {shown} of {matching.length} parameters
          <Button onClick={() => setShown(shown + 2 * FEW_PARAMETERS)}>Show more</Button>
        </div>
      )}
      {changed.length > 0 && (
        <div className="row">
          <Button onClick={() => onChange({ choices: {} })}>Restore defaults</Button>
        </div>
      )}
    </FoldedPanel>
  );
}
