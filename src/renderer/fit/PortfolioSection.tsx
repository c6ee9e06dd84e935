import type { ReactNode } from 'react';
import {
  portfolioOptionDefinitions,
  ruleLabels,
  type PortfolioOptionDefinition,
} from '../../engine/risk/portfolio/options.ts';
import { portfolioRules } from '../../engine/risk/portfolio/types.ts';
import { formatTick } from '../../views/format.ts';
import type { BacktestChoices } from '../../workspace/runs/types.ts';
import { CheckField, NumberField, SelectField } from '../ui/fields.tsx';
import { withEntry } from '../ui/OptionFields.tsx';
import { Panel } from '../ui/Panel.tsx';
import type { DescribedDraft, DraftProps } from './draft.ts';
import { ScheduleField } from './ScheduleField.tsx';

type OptionName = PortfolioOptionDefinition['name'];

const definitionOf = (name: OptionName): PortfolioOptionDefinition =>
  portfolioOptionDefinitions.filter((definition) => definition.name === name)[0];
const takes = (rule: string, name: OptionName): boolean =>
  definitionOf(name).rules?.some((other) => other === rule) ?? true;

function OwnWeights({
  columns,
  weights,
  onChange,
}: {
  columns: string[];
  weights: Record<string, number>;
  onChange(weights: Record<string, number>): void;
}): ReactNode {
  const weightOf = (name: string): number | undefined =>
    Object.hasOwn(weights, name) ? weights[name] : undefined;
  const sum = columns.reduce((total, name) => total + (weightOf(name) ?? 0), 0);
  return (
    <fieldset className="field full">
      <legend className="field-label">Weights, as fractions of wealth. They sum to {formatTick(sum)}</legend>
      <div className="fields weights">
        {columns.map((name) => (
          <NumberField
            key={name}
            option="weights"
            label={name}
            placeholder="0"
            value={weightOf(name)}
            onChange={(value) => onChange(withEntry(weights, name, value))}
          />
        ))}
      </div>
    </fieldset>
  );
}

export function PortfolioSection({
  draft,
  onChange,
  described,
}: DraftProps & { described: DescribedDraft }): ReactNode {
  const choices = draft.backtest ?? {};
  const { portfolio: rule = portfolioRules[0], rebalanceEvery, weights } = choices;
  const choose = (changes: BacktestChoices): void =>
    onChange({ backtest: { ...choices, portfolio: rule, ...changes } });

  function chooseRule(portfolio: string): void {
    const unused = portfolioOptionDefinitions.filter(({ name }) => !takes(portfolio, name));
    choose({ ...Object.fromEntries(unused.map(({ name }) => [name, undefined])), portfolio });
  }

  function numberField(
    name: 'maxWeight' | 'targetVolatility' | 'maxLeverage' | 'costBps' | 'rebalanceEvery',
    unit = '',
  ): ReactNode {
    const { label, help, default: usual = 'None' } = definitionOf(name);
    const value = choices[name];
    if (!takes(rule, name) || typeof value === 'string') return null;
    return (
      <NumberField
        option={name}
        label={label + unit}
        help={help}
        placeholder={usual}
        value={value}
        onChange={(typed) => choose({ [name]: typed })}
      />
    );
  }

  return (
    <Panel title="Portfolio" subtitle="Traded beside equal weights">
      <div className="fields four">
        <SelectField
          option="portfolio"
          label="Rule"
          help={definitionOf('portfolio').help}
          width="wide"
          value={rule}
          choices={portfolioRules.map((value) => ({ value, label: ruleLabels[value] }))}
          onChange={chooseRule}
        />
        {numberField('maxWeight')}
        {numberField('targetVolatility', ' (%)')}
        {numberField('maxLeverage')}
      </div>
      {rule === 'vol-target' && (
        <div className="row">
          <CheckField
            label="Scale my own weights, not equal ones"
            value={weights !== undefined}
            onChange={(own) => choose({ weights: own ? {} : undefined })}
          />
        </div>
      )}
      {(rule === 'custom' || weights) && (
        <OwnWeights
          columns={described.columns ?? []}
          weights={weights ?? {}}
          onChange={(typed) => choose({ weights: typed })}
        />
      )}
      <div className="fields four">
        <ScheduleField
          label="Rebalance"
          value={rebalanceEvery}
          onChange={(never) => choose({ rebalanceEvery: never })}
        />
        {numberField('rebalanceEvery')}
        {numberField('costBps', ' (bps)')}
        <SelectField
          option="var"
          label={definitionOf('var').label}
          help={definitionOf('var').help}
          value={choices.var ?? 'predictive'}
          choices={[
            { value: 'predictive', label: 'Predictive law' },
            { value: 'normal', label: 'Normal formula' },
          ]}
          onChange={(law) => choose({ var: law })}
        />
      </div>
    </Panel>
  );
}
