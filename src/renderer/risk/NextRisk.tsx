import { useState, type ReactNode } from 'react';
import { finiteOrNull } from '../../views/charts/chart.ts';
import { formatCount } from '../../views/format.ts';
import {
  formatLevel,
  formatMoney,
  formatReturn,
  profitAt,
  type ReturnScale,
} from '../../views/backtest/risk-figures.ts';
import type { RiskFigures } from '../../engine/risk/backtest-types.ts';
import type { RunDetail } from '../../workspace/runs/types.ts';
import { DataTable, type TableColumn } from '../ui/DataTable.tsx';
import { periodName } from '../ui/dates.ts';
import { TextField } from '../ui/fields.tsx';
import { Panel } from '../ui/Panel.tsx';
import { SaveTableButton } from '../ui/TablePanel.tsx';

interface Props {
  detail: RunDetail;
  /** Whose risk it is, where the run has several series. */
  subject?: string;
  horizon: number;
  levels: number[];
  figures: RiskFigures;
}

/** The position follows the user from one run to the next. */
const POSITION_KEY = 'position';
/** Thousands marks only in whole groups of three, so that a decimal comma is refused and not misread. */
const AMOUNT = /^(\d+|[1-9]\d{0,2}([, ]\d{3})+)(\.\d+)?$/;

/** VaR and ES from the end of the data, as returns and in money. */
export function NextRisk({ detail, subject, horizon, levels, figures }: Props): ReactNode {
  const [typed, setTyped] = useState(sessionStorage.getItem(POSITION_KEY) ?? '1,000,000');
  function type(text: string): void {
    sessionStorage.setItem(POSITION_KEY, text);
    setTyped(text);
  }
  const position = AMOUNT.test(typed.trim()) ? Number(typed.replace(/[, ]/g, '')) : NaN;
  const scale: ReturnScale = detail.request.selection;
  const money = (value: number): string => formatMoney(profitAt(value, position, scale), position);
  const columns: TableColumn<number>[] = [
    {
      heading: 'Level',
      cell: (row) => (
        <>
          {formatLevel(levels[row])}{' '}
          <span className="muted small">({formatLevel(1 - levels[row])} confidence)</span>
        </>
      ),
    },
    {
      heading: 'VaR',
      explanation: 'Value at risk: the return falls below this with the probability of the level.',
      kind: 'figure',
      cell: (row) => <strong>{formatReturn(figures.var[row], scale)}</strong>,
    },
    {
      heading: 'ES',
      explanation: 'Expected shortfall: the mean return if it does fall below the VaR.',
      kind: 'figure',
      cell: (row) => <strong>{formatReturn(figures.es[row], scale)}</strong>,
    },
    {
      heading: 'VaR in money',
      explanation: 'The change in the position’s worth at the VaR’s return.',
      kind: 'figure',
      cell: (row) => money(figures.var[row]),
    },
    {
      heading: 'ES in money',
      explanation:
        'The change in the position’s worth at the ES’s return.' +
        (scale.returns === 'log'
          ? ' With log returns it slightly overstates the mean loss, and never understates it.'
          : ''),
      kind: 'figure',
      cell: (row) => money(figures.es[row]),
    },
  ];
  const asOf = periodName(detail, detail.summary.observations - 1);
  const table = {
    columns: ['as_of', 'horizon', 'unit', 'level', 'var', 'es', 'position', 'var_money', 'es_money'],
    rows: levels.map((level, row) => {
      const returns = [figures.var[row], figures.es[row]];
      const amounts = [position, ...returns.map((value) => profitAt(value, position, scale))];
      return [asOf, horizon, scale.unit, level, ...returns, ...amounts.map(finiteOrNull)];
    }),
  };
  return (
    <Panel
      flush
      actions={<SaveTableButton title="VaR and ES" table={table} />}
      title={
        horizon === 1 ? 'Risk in the next period' : `Risk over the next ${formatCount(horizon, 'period')}`
      }
      subtitle={`${subject ? `${subject} · ` : ''}As of ${detail.times ? '' : 'observation '}${asOf} · ${scale.unit} ${scale.returns} return · a loss is negative`}
    >
      <div className="next-risk">
        <DataTable label="VaR and ES" columns={columns} rows={[...levels.keys()]} />
        <div className="stack tight">
          <TextField
            label="Position"
            help="What a long holding, or the whole portfolio, is worth on the as-of date, in any currency."
            value={typed}
            onChange={type}
          />
          {Number.isNaN(position) && typed.trim() !== '' && (
            <span className="field-error" role="alert">
              Enter a long position, such as 250,000.50.
            </span>
          )}
        </div>
      </div>
    </Panel>
  );
}
