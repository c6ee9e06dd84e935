import type { ReactNode } from 'react';
import {
  backtestOptionDefinitions,
  resolveLevels,
  type BacktestOptionDefinition,
} from '../../engine/risk/options.ts';
import { formatLevel } from '../../views/backtest/risk-figures.ts';
import type { BacktestChoices } from '../../workspace/runs/types.ts';
import { CheckListField, NumberField, SelectField, TextField } from '../ui/fields.tsx';
import { Panel } from '../ui/Panel.tsx';
import type { DescribedDraft, DraftProps } from './draft.ts';
import { ScheduleField } from './ScheduleField.tsx';

const USUAL_LEVELS = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1];
const USUAL_WINDOW = 1000;

const definitionOf = (name: BacktestOptionDefinition['name']): BacktestOptionDefinition =>
  backtestOptionDefinitions.filter((definition) => definition.name === name)[0];

export function LevelsField({
  value,
  onChange,
}: {
  value: number[];
  onChange(levels: number[]): void;
}): ReactNode {
  const offered = [...new Set([...USUAL_LEVELS, ...value])].sort((a, b) => a - b);
  return (
    <CheckListField
      option="levels"
      label="Levels"
      inline
      value={value.map(String)}
      choices={offered.map((level) => ({ value: String(level), label: formatLevel(level) }))}
      onChange={(levels) => levels.length > 0 && onChange(levels.map(Number))}
    />
  );
}

export function SideField({
  value = 'long',
  onChange,
}: {
  value: string | undefined;
  onChange(side: string): void;
}): ReactNode {
  const { label, help } = definitionOf('side');
  const choices = [
    { value: 'long', label: 'Long' },
    { value: 'short', label: 'Short' },
  ];
  return <SelectField option="side" {...{ label, help, value, choices, onChange }} />;
}

export function BacktestSection({
  draft,
  onChange,
  described,
}: DraftProps & { described: DescribedDraft }): ReactNode {
  const { testFrom, refitEvery, window, horizon, side, levels = resolveLevels() } = draft.backtest ?? {};
  const choose = (changes: BacktestChoices): void =>
    onChange({ backtest: { ...draft.backtest, ...changes } });
  const { request, workload, sample } = described.description.data ?? {};
  const periods = { integer: true, min: 1 };
  return (
    <Panel title="Backtest" subtitle="Each forecast uses earlier data alone">
      <div className="fields four">
        <TextField
          option="testFrom"
          label="Test from"
          help={`${definitionOf('testFrom').help} ${sample && !sample.firstDate ? 'Give its observation number.' : 'Write it as 2020-03-31, 2020-03 or 2020.'}`}
          placeholder={request?.backtest?.testFrom}
          value={testFrom ?? ''}
          onChange={(text) => choose({ testFrom: text || undefined })}
        />
        <NumberField
          option="horizon"
          label="Horizon"
          help={definitionOf('horizon').help}
          {...periods}
          placeholder={definitionOf('horizon').default}
          value={horizon}
          onChange={(value) => choose({ horizon: value })}
        />
        <ScheduleField label="Refit" value={refitEvery} onChange={(never) => choose({ refitEvery: never })} />
        {typeof refitEvery === 'string' ? (
          <div />
        ) : (
          <NumberField
            option="refitEvery"
            label="Refit every"
            help={definitionOf('refitEvery').help}
            {...periods}
            placeholder={String(described.model.refitEvery ?? definitionOf('refitEvery').default)}
            value={refitEvery}
            onChange={(value) => choose({ refitEvery: value })}
          />
        )}
        <SelectField
          option="window"
          label="Estimation window"
          help={definitionOf('window').help}
          value={typeof window === 'number' ? 'rolling' : 'expanding'}
          choices={[
            { value: 'expanding', label: 'Expanding' },
            { value: 'rolling', label: 'Rolling' },
          ]}
          onChange={(choice) =>
            choose({
              window:
                choice === 'rolling'
                  ? Math.min(USUAL_WINDOW, workload?.firstFitPeriods ?? USUAL_WINDOW)
                  : undefined,
            })
          }
        />
        {typeof window === 'number' && (
          <NumberField
            option="window"
            label="Window"
            help="How many periods each fit sees."
            {...periods}
            required
            value={window}
            onChange={(value) => choose({ window: value })}
          />
        )}
        <SideField value={side} onChange={(chosen) => choose({ side: chosen })} />
        <LevelsField value={levels} onChange={(chosen) => choose({ levels: chosen })} />
      </div>
    </Panel>
  );
}
