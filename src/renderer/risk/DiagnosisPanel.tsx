import { useMemo, type ReactNode } from 'react';
import { diagnosisSentences } from '../../views/backtest/diagnosis.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';
import { Sentences } from '../ui/Panel.tsx';
import type { BacktestProps } from './backtest-props.ts';

/** Each button starts a backtest with one change. The comparison of the two waits for it to end. */
function Cures({ run }: { run: string }): ReactNode {
  const { data: cures = [], error } = useOperation('cures', { run });
  const start = useAction('startFit', (started) => navigate('compare', run, started.run));
  return (
    <>
      {cures.length > 0 && (
        <div className="row">
          {cures.map(({ label, request, commandLine }, place) => (
            <Button
              key={label}
              variant={place === 0 ? 'primary' : undefined}
              title={commandLine}
              disabled={start.isPending}
              onClick={() => start.mutate(request)}
            >
              Try {label}
            </Button>
          ))}
          <span className="muted small">Runs a new backtest and compares the two</span>
        </div>
      )}
      <ErrorNotice error={error ?? start.error} />
    </>
  );
}

export function DiagnosisPanel({ detail, backtest }: Omit<BacktestProps, 'level'>): ReactNode {
  const sentences = useMemo(() => diagnosisSentences(detail, backtest), [detail, backtest]);
  return (
    <section className="panel diagnosis" aria-label="Diagnosis">
      <Sentences items={sentences} />
      <Cures run={detail.summary.run} />
    </section>
  );
}
