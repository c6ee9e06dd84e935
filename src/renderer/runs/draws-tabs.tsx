// The two tabs that show a sampler's draws.
import { useMemo, useState, type ReactNode } from 'react';
import type { Chart } from '../../views/charts/chart.ts';
import { autocorrelationChart, posteriorChart, rankChart, traceChart } from '../../views/fit/draws.ts';
import { capitalise, formatPercent } from '../../views/format.ts';
import { pairChart, type NamedDraws } from '../../views/fit/pairs.ts';
import { worstMixingFirst } from '../../views/fit/parameter-order.ts';
import { describePrior } from '../../engine/models/priors.ts';
import type { FitResult } from '../../engine/result.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { Explained } from '../ui/Explained.tsx';
import { NamePicker } from '../ui/NamePicker.tsx';
import { FEW_PARAMETERS } from '../ui/parameter-filter.tsx';
import type { ResultProps } from './result-props.ts';

const SHOWN_AT_FIRST = 6;

/** A large model has too many parameters to draw at once, so the user picks among them. */
function useChosenDraws({ draws, parameters }: FitResult): [chosen: NamedDraws[], picker: ReactNode] {
  const sampled = parameters.filter(({ name }) => draws?.names.includes(name));
  const isLarge = sampled.length > FEW_PARAMETERS;
  const names = (isLarge ? worstMixingFirst(sampled) : sampled).map(({ name }) => name);
  const [shown, setShown] = useState(names.slice(0, SHOWN_AT_FIRST));
  const chosen = useMemo(
    () => (draws ? shown.map((name) => ({ name, chains: draws.values[draws.names.indexOf(name)] })) : []),
    [draws, shown],
  );
  const picker = names.length > SHOWN_AT_FIRST && (
    <NamePicker
      label={isLarge ? 'Parameters shown, worst mixing first' : 'Parameters shown'}
      names={names}
      value={shown}
      most={SHOWN_AT_FIRST}
      onChange={setShown}
    />
  );
  return [chosen, picker];
}

function ChartGrid({ charts }: { charts: Chart[] }): ReactNode {
  return (
    <div className="columns three">
      {charts.map((chart) => (
        <ChartPanel key={chart.title} chart={chart} height={150} />
      ))}
    </div>
  );
}

function AcceptanceRates({ rates }: { rates: Record<string, number> }): ReactNode {
  return (
    <dl className="panel tiles">
      {Object.entries(rates).map(([move, rate]) => (
        <div key={move}>
          <dt>
            <Explained explanation="The share of these proposals that were accepted after warm-up. A low rate slows the chains but does not bias them: judge by R-hat and ESS.">
              {capitalise(move)}
            </Explained>
          </dt>
          <dd>
            {formatPercent(rate)}
            <span>accepted</span>
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function ChainsTab({ result }: ResultProps): ReactNode {
  const { acceptance = {} } = result;
  const [chosen, picker] = useChosenDraws(result);
  const charts = useMemo(
    () =>
      chosen.flatMap(({ name, chains }) =>
        [traceChart, rankChart, autocorrelationChart].map((chartOf) => chartOf(name, chains)),
      ),
    [chosen],
  );
  return (
    <>
      {Object.keys(acceptance).length > 0 && <AcceptanceRates rates={acceptance} />}
      <p className="muted">
        Healthy chains overlap in their traces, lie flat around 1 in their ranks, and lose their
        autocorrelation quickly.
      </p>
      {picker}
      <LinkedZoom>
        <ChartGrid charts={charts} />
      </LinkedZoom>
    </>
  );
}

export function PosteriorTab({ detail, result }: ResultProps): ReactNode {
  const [chosen, picker] = useChosenDraws(result);
  const densities = useMemo(
    () =>
      chosen.flatMap(({ name, chains }) =>
        detail.parameters
          .filter((parameter) => parameter.name === name)
          .map((parameter) => ({
            ...posteriorChart(parameter, chains),
            subtitle: parameter.prior && describePrior(parameter, parameter.prior),
          })),
      ),
    [chosen, detail],
  );
  const pairs = useMemo(
    // Pairs grow with the square of the parameters.
    () =>
      chosen
        .slice(0, SHOWN_AT_FIRST)
        .flatMap((up, index) => chosen.slice(0, index).map((across) => pairChart(across, up))),
    [chosen],
  );
  return (
    <>
      {picker}
      <p className="muted">
        Prior against posterior. A prior that lies low and flat under the posterior has had little say.
      </p>
      <ChartGrid charts={densities} />
      {pairs.length > 0 && (
        <p className="muted">
          Pairs. A narrow ridge means that the data fixes a combination of two parameters better than either.
        </p>
      )}
      <ChartGrid charts={pairs} />
    </>
  );
}
