import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';
import { DropZone } from './DropZone.tsx';

/** The Data screen of a workspace without datasets. */
export function Welcome(): ReactNode {
  const sample = useAction('loadSample', ({ dataset }) => navigate('runs', 'new', dataset.id));
  return (
    <div className="page welcome">
      <header className="stack tight">
        <h1>Start with some prices</h1>
        <p className="muted lead">
          Volscope fits stochastic-volatility models to prices or returns. Your data never leaves this
          machine.
        </p>
      </header>
      <div className="columns">
        <section className="panel offer">
          <h2>S&amp;P 500, daily since 2000</h2>
          <p>
            Twenty years of real prices, through the dot-com bust, 2008 and March 2020. A first fit takes
            seconds.
          </p>
          <p className="muted small">From the vega-datasets collection.</p>
          <ErrorNotice error={sample.error} />
          <Button
            variant="primary"
            icon={ArrowRight}
            disabled={sample.isPending}
            onClick={() => sample.mutate({})}
          >
            Use the sample
          </Button>
        </section>
        <DropZone />
      </div>
      <p className="muted">
        Or <a href={hrefTo('data', 'simulate')}>simulate from a model</a>, to see how well a fit recovers
        known parameters. <a href={hrefTo('data', 'realized')}>Realized measures</a> turn intraday prices into
        daily variances.
      </p>
    </div>
  );
}
