// The report of one fit. It knows only the shape that every method returns.
import { correlationHeatMap, correlationPathChart } from '../fit/correlations.ts';
import { posteriorChart } from '../fit/draws.ts';
import {
  factorAdvice,
  factorCharts,
  loadingCharts,
  panicChart,
  panicSeries,
  retoldTableNames,
  varianceExplainedChart,
} from '../fit/factors.ts';
import { formatFixed } from '../format.ts';
import { plainSeries } from '../fit/subjects.ts';
import { describePrior } from '../../engine/models/priors.ts';
import type { FitResult } from '../../engine/result.ts';
import { charts, facts, headed, list, onlySome, remark, verdictNotice, type Block } from '../section.ts';
import { figure, storedTable } from '../table.ts';
import { drawnParameters, fitDiagnostics, judgedResiduals, residualsNotice } from './fit-diagnostics.ts';
import { latestTable, seriesCharts, seriesSheets } from './fit-series.ts';
import { estimatesTable, FEW_PARAMETERS } from './parameters.ts';
import { dataSection, describeData, describeValues, identity, modelSection, repeatSection } from './setup.ts';
import type { Contents, ReportedRun } from './source.ts';

const MAX_PANIC_CHARTS = 12;
const MAX_SERIES_SIDE_BY_SIDE = 12;
const MAX_ROWS_IN_SUMMARY = 12;

function posteriorBlocks({ parameters }: ReportedRun, result: FitResult): Block[] {
  const { chosen, note } = drawnParameters(result);
  const densities = chosen.flatMap(({ name, chains }) =>
    parameters
      .filter((parameter) => parameter.name === name)
      .map((parameter) => ({
        ...posteriorChart(parameter, chains),
        subtitle: parameter.prior && describePrior(parameter, parameter.prior),
      })),
  );
  return [...charts(densities, 3, 150), ...note];
}

function factorBlocks(run: ReportedRun, result: FitResult): Block[] {
  const across = run.sample.names.length > MAX_SERIES_SIDE_BY_SIDE ? 1 : 2;
  return [
    ...list(factorAdvice(result)),
    ...charts([...loadingCharts(result), varianceExplainedChart(result)], across, 230),
    ...charts(factorCharts(result, run)),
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

function panicBlocks(run: ReportedRun, result: FitResult): Block[] {
  const { any, assets } = panicSeries(result);
  if (!any && assets.length === 0) return [];
  const drawn = assets.slice(0, MAX_PANIC_CHARTS).map((series) => panicChart(series, result, run));
  return [
    remark(
      'Before any data each series has its prior level of panic, so only the distance from that line is evidence.',
    ),
    ...charts([any && panicChart(any, result, run)], 1, 140),
    ...charts(drawn, 2, 150),
    ...onlySome(drawn.length, assets.length, 'series'),
  ];
}

export function fitContents(run: ReportedRun, result: FitResult, version: string): Contents {
  const { summary } = run;
  const series = seriesCharts(run, result);
  const plain = plainSeries(result);
  const leading = plain.filter(({ quantity }) => quantity === plain[0].quantity);
  const ownTables = result.tables.filter(({ name }) => !retoldTableNames.includes(name));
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
            result.logLikelihood !== undefined && figure(result.logLikelihood, (own) => formatFixed(own, 2)),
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
        ...estimatesTable(result),
        ...headed('Prior against posterior', posteriorBlocks(run, result)),
        ...headed('Over time', [...latestTable(run, plain), ...series.blocks, ...seriesSheets(run, result)]),
        ...headed('Factors', factorBlocks(run, result)),
        ...headed('Correlations', correlationBlocks(run)),
        ...headed('Panics', panicBlocks(run, result)),
        ...headed(
          'Further tables',
          ownTables.map((stored) => storedTable(stored)),
        ),
      ],
      repeat: () => repeatSection(run, version),
    },
  };
}
