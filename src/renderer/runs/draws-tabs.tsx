// The two tabs that show a sampler's draws.
import { useMemo, useState, type ReactNode } from 'react';
import type { FitResult } from '../../engine/result.ts';
import {
  chainBlocks,
  drawGrid,
  drawnParameters,
  drawsOf,
  MAX_DRAWN_PARAMETERS,
  posteriorBlocks,
} from '../../views/fit/draws.ts';
import { pairChart } from '../../views/fit/pairs.ts';
import { capitalise, formatPercent } from '../../views/format.ts';
import { remark } from '../../views/section.ts';
import { LinkedZoom } from '../charts/ChartPanel.tsx';
import { Explained } from '../ui/Explained.tsx';
import { NamePicker } from '../ui/NamePicker.tsx';
import { Blocks } from '../ui/SectionView.tsx';
import type { ResultProps } from './result-props.ts';

const PAIRS_REMARK =
  'Pairs. A narrow ridge means that the data fixes a combination of two parameters better than either.';

/** A large model has too many parameters to draw at once, so the user picks among them. */
function useChosenNames(result: FitResult): [chosen: string[], picker: ReactNode] {
  const { names, isWorstFirst } = drawnParameters(result);
  const [chosen, setChosen] = useState(names.slice(0, MAX_DRAWN_PARAMETERS));
  const picker = names.length > MAX_DRAWN_PARAMETERS && (
    <NamePicker
      label={isWorstFirst ? 'Parameters shown, worst mixing first' : 'Parameters shown'}
      names={names}
      value={chosen}
      maxSelected={MAX_DRAWN_PARAMETERS}
      onChange={setChosen}
    />
  );
  return [chosen, picker];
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
  const [chosen, picker] = useChosenNames(result);
  const blocks = useMemo(() => chainBlocks(result, chosen), [result, chosen]);
  return (
    <LinkedZoom>
      {Object.keys(acceptance).length > 0 && <AcceptanceRates rates={acceptance} />}
      {picker}
      <Blocks blocks={blocks} />
    </LinkedZoom>
  );
}

export function PosteriorTab({ detail, result }: ResultProps): ReactNode {
  const [chosen, picker] = useChosenNames(result);
  const blocks = useMemo(() => {
    // Pairs grow with the square of the parameters.
    const paired = drawsOf(result, chosen.slice(0, MAX_DRAWN_PARAMETERS));
    const pairs = paired.flatMap((up, index) =>
      paired.slice(0, index).map((across) => pairChart(across, up)),
    );
    return [
      ...posteriorBlocks(result, chosen, detail.parameters),
      ...(pairs.length > 0 ? [remark(PAIRS_REMARK), ...drawGrid(pairs)] : []),
    ];
  }, [result, chosen, detail]);
  return (
    <>
      {picker}
      <Blocks blocks={blocks} />
    </>
  );
}
