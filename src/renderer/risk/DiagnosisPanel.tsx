import { useMemo, type ReactNode } from 'react';
import { diagnosisSentences } from '../../views/backtest/diagnosis.ts';
import { Sentences } from '../ui/Panel.tsx';
import type { BacktestProps } from './backtest-props.ts';

export function DiagnosisPanel({ detail, backtest }: Omit<BacktestProps, 'level'>): ReactNode {
  const sentences = useMemo(() => diagnosisSentences(detail, backtest), [detail, backtest]);
  return (
    <section className="panel diagnosis" aria-label="Diagnosis">
      <Sentences items={sentences} />
    </section>
  );
}
