import { useState, type ReactNode } from 'react';
import { nextRiskTable, type NextRisk as Risk, type RiskRun } from '../../views/backtest/next-risk.ts';
import { TextField } from '../ui/fields.tsx';
import { TablePanel, TableView } from '../ui/TablePanel.tsx';

/** The position follows the user from one run to the next. */
const POSITION_KEY = 'position';
/** Thousands marks only in whole groups of three, so that a decimal comma is refused and not misread. */
const AMOUNT = /^(\d+|[1-9]\d{0,2}([, ]\d{3})+)(\.\d+)?$/;

/** VaR and ES from the end of the data, as returns and in money. */
export function NextRisk({ detail, ...risk }: Risk & { detail: RiskRun }): ReactNode {
  const [typed, setTyped] = useState(sessionStorage.getItem(POSITION_KEY) ?? '1,000,000');
  function type(text: string): void {
    sessionStorage.setItem(POSITION_KEY, text);
    setTyped(text);
  }
  const position = AMOUNT.test(typed.trim()) ? Number(typed.replace(/[, ]/g, '')) : NaN;
  const table = nextRiskTable(detail, risk, position);
  return (
    <TablePanel table={table}>
      <div className="next-risk">
        <TableView table={{ ...table, title: 'VaR and ES' }} />
        <div className="stack tight">
          <TextField
            label="Position"
            help={`What ${risk.side ? 'the assets sold short are' : 'a long holding, or the whole portfolio, is'} worth on the as-of date, in any currency.`}
            value={typed}
            onChange={type}
          />
          {Number.isNaN(position) && typed.trim() !== '' && (
            <span className="field-error" role="alert">
              Enter {risk.side ? 'its size' : 'a long position'}, such as 250,000.50.
            </span>
          )}
        </div>
      </div>
    </TablePanel>
  );
}
