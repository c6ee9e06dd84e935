// The report of several runs: the comparison's own sections, with each run's setup beside them.
import { optionFlag } from '../../engine/mention.ts';
import type { Comparison } from '../../workspace/compare/types.ts';
import { comparisonSections } from '../comparison/sections.ts';
import { formatCount } from '../format.ts';
import { facts, headed, list, remark, verdictNotice, type Block } from '../section.ts';
import { displayed } from '../table.ts';
import { diagnosisSentences } from '../backtest/diagnosis.ts';
import { nextRiskBlock } from '../backtest/next-risk.ts';
import { testBlocks, trafficLightTable } from '../backtest/tests.ts';
import { fitDiagnostics } from './fit.ts';
import { dataSection, describeData, modelSection, repeatSection } from './setup.ts';
import type { Contents, ReportedRun } from './source.ts';

const MAX_ROWS = 200;
/** The comparison's sections that go in the report's summary and diagnostics. The others are results. */
const OPENING = ['recommendation', 'runs'];
const DIAGNOSTIC = ['samplers'];

/** Paper has no hover to explain bold figures, and has room for a comparison's longer tables. */
function onPaper(block: Block): Block {
  if (block.kind !== 'table') return block;
  const hasBest = displayed(block).rows.some((row) => row.some(({ isStrong }) => isStrong));
  return {
    ...block,
    maxRows: MAX_ROWS,
    subtitle: hasBest ? 'Bold marks the best of those that are ranked' : undefined,
  };
}

function diagnosticsOf(run: ReportedRun): Block[] {
  const { result, backtest } = run;
  if (result) return fitDiagnostics(result, 'brief');
  return backtest
    ? [
        remark('Over this backtest’s own test period.'),
        verdictNotice(backtest.verdict),
        ...list(diagnosisSentences(run, backtest)),
        ...testBlocks(backtest),
        trafficLightTable(backtest.evaluation),
      ]
    : [];
}

export function comparisonContents(runs: ReportedRun[], comparison: Comparison, version: string): Contents {
  const labels = comparison.runs.map(({ label }) => label);
  const all = comparisonSections(comparison);
  const titled = (isWanted: (name: string) => boolean): Block[] =>
    all
      .filter(({ name }) => isWanted(name))
      .flatMap((section) => headed(section.title, section.blocks.map(onPaper)));
  const forEachRun = (blocksOf: (run: ReportedRun) => Block[], heading = (label: string) => label): Block[] =>
    runs.flatMap((run, place) => headed(heading(labels[place]), blocksOf(run)));

  function data(): Block[] {
    const alike = Map.groupBy(runs.keys(), (place) =>
      JSON.stringify([runs[place].dataHash, runs[place].request.selection, runs[place].summary.notes]),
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
        ...all.filter(({ name }) => OPENING.includes(name)).flatMap(({ blocks }) => blocks.map(onPaper)),
        ...headed('Notes', notes.some(([, note]) => note) ? [facts(notes)] : []),
      ],
      data,
      model: () => forEachRun(modelSection),
      diagnostics: () => [...titled((name) => DIAGNOSTIC.includes(name)), ...forEachRun(diagnosticsOf)],
      results: () => [
        ...titled((name) => ![...OPENING, ...DIAGNOSTIC].includes(name)),
        ...forEachRun(
          (run) => (run.backtest ? [nextRiskBlock(run, run.backtest)] : []),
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
  const flags = shared.backtests?.applied ? [optionFlag('commonPeriod')] : [];
  return ['volscope compare', ...runs.map(({ run }) => run), ...flags].join(' ');
}
