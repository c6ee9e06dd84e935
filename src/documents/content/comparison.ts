// The report of several runs: the comparison's own sections, with each run's setup beside them.
import type { Chart } from '../../views/charts/chart.ts';
import {
  comparisonSections,
  type Section,
  type SectionCell,
  type SectionTable,
} from '../../views/comparison/sections.ts';
import { formatCount } from '../../views/format.ts';
import type { Comparison } from '../../workspace/compare/api.ts';
import type { Block, Cell } from '../document.ts';
import { nextRisk } from './backtest.ts';
import { exceedanceTable, testBlocks } from './backtest-tests.ts';
import { charts, facts, figure, headed, list, remark, verdictNotice } from './blocks.ts';
import { fitDiagnostics } from './fit-diagnostics.ts';
import { dataSection, describeData, modelSection, repeatSection } from './setup.ts';
import type { Contents, ReportedRun } from './source.ts';

const MAX_ROWS = 200;
/** The others are results. */
const OPENING = ['recommendation', 'runs'];
const DIAGNOSTIC = ['samplers'];

function cellOf({ value, text, strong }: SectionCell): Cell {
  if (typeof value !== 'number') return { text, isStrong: strong };
  // A percentage may stand for a share, or for a return that is in percent already.
  const shown = Math.abs(Number.parseFloat(text.replace(/[−,]/g, '')));
  const size = Math.abs(value);
  const isShare = text.endsWith('%') && Math.abs(shown - 100 * size) <= Math.abs(shown - size);
  return { ...figure(value, () => text), isShare, isStrong: strong };
}

const tableBlock = ({ title, columns, rows }: SectionTable): Block => ({
  kind: 'table',
  title,
  subtitle: rows.flat().some(({ strong }) => strong)
    ? 'Bold marks the best of those that are ranked'
    : undefined,
  columns: columns.map(({ heading, kind }) => ({ heading, isFigure: kind === 'figure' })),
  rows: rows.map((row) => row.map(cellOf)),
  maxRows: MAX_ROWS,
});

/** A lone curve has no legend, and paper has no tooltip to say whose it is. */
function attributed(chart: Chart): Chart {
  const [, ...curves] = chart.data().columns;
  return curves.length === 1 && !chart.subtitle ? { ...chart, subtitle: curves[0] } : chart;
}

function sectionBlocks({ verdict, sentences, tables, charts: drawn }: Section): Block[] {
  const overTime = drawn.filter(({ axis }) => axis);
  return [
    ...(verdict ? [{ kind: 'notice', tone: verdict.level, title: verdict.headline } as const] : []),
    ...list(sentences),
    ...tables.map(tableBlock),
    ...charts(overTime, 1, 220),
    ...charts(drawn.filter((chart) => !overTime.includes(chart)).map(attributed), 2, 190),
  ];
}

function diagnosticsOf({ result, backtest }: ReportedRun): Block[] {
  if (result) return fitDiagnostics(result, 'brief');
  return backtest
    ? [
        remark('Over this backtest’s own test period.'),
        verdictNotice(backtest.verdict),
        ...exceedanceTable(backtest),
        ...testBlocks(backtest),
      ]
    : [];
}

export function comparisonContents(runs: ReportedRun[], comparison: Comparison, version: string): Contents {
  const labels = comparison.runs.map(({ label }) => label);
  const all = comparisonSections(comparison);
  const titled = (isWanted: (name: string) => boolean): Block[] =>
    all
      .filter(({ name }) => isWanted(name))
      .flatMap((section) => headed(section.title, sectionBlocks(section)));
  const forEachRun = (blocksOf: (run: ReportedRun) => Block[], heading = (label: string) => label): Block[] =>
    runs.flatMap((run, place) => headed(heading(labels[place]), blocksOf(run)));

  function data(): Block[] {
    const alike = Map.groupBy(runs.keys(), (place) =>
      JSON.stringify([runs[place].dataHash, runs[place].request.selection]),
    );
    if (alike.size === 1) return dataSection(runs[0]);
    return [...alike.values()].flatMap((places) =>
      headed(places.map((place) => labels[place]).join('; '), dataSection(runs[places[0]])),
    );
  }

  const notes = runs.map(({ summary }, place): [string, string | undefined] => [labels[place], summary.note]);
  const datasets = [...new Set(runs.map(({ summary }) => summary.dataset))];
  const descriptions = [...new Set(runs.map(({ summary }) => describeData(summary)))];
  return {
    title: `Comparison of ${formatCount(runs.length, 'run')} on ${datasets.length > 1 ? `${datasets.length} datasets` : datasets[0]}`,
    subtitle: descriptions.length === 1 ? descriptions[0] : 'The runs differ in their data',
    warnings: runs.flatMap(({ summary }, place) =>
      summary.warnings.map((warning) => `${labels[place]}: ${warning}`),
    ),
    sections: {
      summary: () => [
        ...all.filter(({ name }) => OPENING.includes(name)).flatMap(sectionBlocks),
        ...headed('Notes', notes.some(([, note]) => note) ? [facts(notes)] : []),
      ],
      data,
      model: () => forEachRun(modelSection),
      diagnostics: () => [...titled((name) => DIAGNOSTIC.includes(name)), ...forEachRun(diagnosticsOf)],
      results: () => [
        ...titled((name) => ![...OPENING, ...DIAGNOSTIC].includes(name)),
        ...forEachRun(
          (run) => (run.backtest ? nextRisk(run, run.backtest) : []),
          (label) => `Risk to come: ${label}`,
        ),
      ],
      repeat: () => [
        { kind: 'code', title: 'The comparison', text: compareCommand(comparison) },
        ...forEachRun((run) => repeatSection(run, version)),
      ],
    },
  };
}

function compareCommand({ runs, shared }: Comparison): string {
  const flags = shared.backtests?.applied ? ['--common-period'] : [];
  return ['volscope compare', ...runs.map(({ run }) => run), ...flags].join(' ');
}
