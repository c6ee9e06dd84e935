// The report of one fit. It knows only the shape that every method returns.
import { seriesAbout, tablesAbout, topics } from '../../engine/quantities.ts';
import type { FitResult } from '../../engine/result.ts';
import { correlationHeatMap, correlationPathChart } from '../fit/correlations.ts';
import {
  acceptanceTable,
  chainBlocks,
  drawnParameters,
  MAX_DRAWN_PARAMETERS,
  posteriorBlocks,
} from '../fit/draws.ts';
import { FEW_PARAMETERS } from '../fit/parameter-order.ts';
import { convergenceTable, estimatesTable } from '../fit/parameters.ts';
import { checksTable, judgedResiduals, residualCharts, residualsNotice } from '../fit/residuals.ts';
import { topicBlocks, topicsOf } from '../fit/topics.ts';
import { formatFixed } from '../format.ts';
import { charts, facts, headed, onlySome, verdictNotice, type Block } from '../section.ts';
import { isStoredMembers, membersTable } from '../setup/members.ts';
import { figure, storedTable } from '../table.ts';
import { latestTable, seriesCharts, seriesSheets } from './fit-series.ts';
import { dataSection, describeData, describeValues, identity, modelSection, repeatSection } from './setup.ts';
import type { Contents, ReportedRun } from './source.ts';

const MAX_SERIES_SIDE_BY_SIDE = 12;
const MAX_ROWS_IN_SUMMARY = 12;

/** The blocks for as many sampled parameters as there is room to draw. */
function forDrawn(result: FitResult, blocksOf: (names: string[]) => Block[]): Block[] {
  const { names, isWorstFirst } = drawnParameters(result);
  const drawn = names.slice(0, MAX_DRAWN_PARAMETERS);
  const what = isWorstFirst ? 'parameters: those that mix worst' : 'parameters';
  return drawn.length > 0 ? [...blocksOf(drawn), ...onlySome(drawn.length, names.length, what)] : [];
}

/** A comparison has many fits, and so takes each without its pictures. */
export function fitDiagnostics(result: FitResult, length: 'full' | 'brief'): Block[] {
  const all = judgedResiduals(result);
  const opening = [verdictNotice(result.verdict), ...convergenceTable(result)];
  const checks = [...residualsNotice(all), ...checksTable(all)];
  if (length === 'brief') return [...opening, ...checks];
  const chains = forDrawn(result, (names) => chainBlocks(result, names));
  const pictures = all
    .slice(0, 1)
    .flatMap((first) => [...residualCharts(first), ...onlySome(1, all.length, `series: ${first.subject}`)]);
  return [
    ...opening,
    ...headed('Chains', chains.length > 0 ? [...chains, ...acceptanceTable(result)] : []),
    ...headed('Residuals', [...checks, ...pictures]),
  ];
}

function correlationBlocks(run: ReportedRun): Block[] {
  if (!run.correlations) return [];
  const { matrix, path } = run.correlations;
  const height = Math.min(110 + 30 * run.sample.names.length, 620);
  return [
    ...charts([correlationHeatMap(matrix, run)], 1, height),
    ...charts([correlationPathChart(path, run)]),
  ];
}

export function fitContents(run: ReportedRun, result: FitResult, version: string): Contents {
  const { summary } = run;
  const series = seriesCharts(run, result);
  const plain = [...seriesAbout('overview', result), ...seriesAbout('learning', result)];
  const leading = plain.filter(({ quantity }) => quantity === plain[0].quantity);
  return {
    title: `${summary.name ?? summary.title}, fitted to ${summary.dataset}`,
    subtitle: describeData(summary),
    warnings: result.warnings,
    sections: {
      summary: () => [
        verdictNotice(result.verdict),
        ...residualsNotice(judgedResiduals(result)),
        facts([
          ...identity(run),
          ['Fitted to', describeValues(run)],
          [
            'Log-likelihood',
            result.logLikelihood !== undefined &&
              figure(result.logLikelihood, (value) => formatFixed(value, 2)),
          ],
        ]),
        ...charts(series.drawn.slice(0, 1)),
        ...latestTable(run, leading, MAX_ROWS_IN_SUMMARY),
        ...(result.parameters.length <= FEW_PARAMETERS ? estimatesTable(result) : []),
      ],
      data: () => dataSection(run),
      model: () => modelSection(run),
      diagnostics: () => fitDiagnostics(result, 'full'),
      results: () => [
        ...membersTable(run.members),
        ...estimatesTable(result),
        ...headed(
          'Prior against posterior',
          forDrawn(result, (names) => posteriorBlocks(result, names, run.parameters)),
        ),
        ...headed('Over time', [...latestTable(run, plain), ...series.blocks, ...seriesSheets(run, result)]),
        ...topicsOf(result).flatMap((topic) => {
          const { blocks, tables } = topicBlocks(topic, result, run, MAX_SERIES_SIDE_BY_SIDE);
          return headed(topics[topic].title, [...blocks, ...tables]);
        }),
        ...headed('Correlations', correlationBlocks(run)),
        ...headed(
          'Further tables',
          tablesAbout('overview', result)
            .filter((table) => !isStoredMembers(table))
            .map(storedTable),
        ),
      ],
      repeat: () => repeatSection(run, version),
    },
  };
}
