// The sections that every run has: its data, its model, and how to repeat it.
import { extent } from '../../data/arrays.ts';
import { optionFlag } from '../../engine/mention.ts';
import { formatCount, formatFixed, minute } from '../format.ts';
import { backtestFacts, describeColumns, runNotes, settingFacts } from '../setup/facts.ts';
import { mean } from '../../engine/numerics/statistics.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { periodCell } from '../periods.ts';
import { facts, list, type Block } from '../section.ts';
import { membersTable, memberText } from '../setup/members.ts';
import { cellTable, figure, type Cell } from '../table.ts';
import { briefPriorsTable } from '../setup/priors.ts';
import type { ReportedRun } from './source.ts';

export const MAX_SERIES_ROWS = 120;

const describePeriod = ({ firstDate, lastDate, observations }: RunSummary): string =>
  formatCount(observations, 'period') + (firstDate ? `, ${firstDate} to ${lastDate}` : '');

export const describeData = (summary: RunSummary): string =>
  [summary.dataset, describeColumns(summary), describePeriod(summary)].join(' · ');

export const describeValues = ({ sample, request: { selection } }: ReportedRun): string =>
  sample.unit ? `${sample.unit} ${selection.returns} returns` : selection.values;

/** What a summary opens with. */
export const identity = ({ summary, method, members }: ReportedRun): Parameters<typeof facts>[0] => [
  ['Name', summary.name],
  ['Note', summary.note],
  ['Model', summary.title],
  ['Method', members.length === 0 && method.label],
  ...members.map((member, index): [string, string] => [`Member ${index + 1}`, memberText(member)]),
];

function seriesFigures(values: Float64Array): Cell[] {
  const present = values.filter(Number.isFinite);
  const centre = mean(present);
  const variance = present.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (present.length - 1);
  return [
    figure(present.length, formatFixed),
    figure(values.length - present.length, formatFixed),
    figure(centre),
    figure(Math.sqrt(variance)),
    ...extent(present).map((end) => figure(end)),
  ];
}

export function dataSection(run: ReportedRun): Block[] {
  const { summary, sample, times, notes, quality } = run;
  return [
    facts([
      ['Dataset', summary.dataset],
      ['First date', times && periodCell(run, 0)],
      ['Last date', times && periodCell(run, times.length - 1)],
      ['Periods', figure(summary.observations, formatFixed)],
      ['Periods a year', sample.periodsPerYear !== undefined && figure(sample.periodsPerYear, formatFixed)],
    ]),
    ...list(runNotes(notes)),
    ...cellTable(
      {
        title: 'The data as fitted',
        subtitle: `Per period · ${describeValues(run)}`,
        maxRows: MAX_SERIES_ROWS,
      },
      ['Series', 'Observed', 'Missing', 'Mean', 'SD', 'Lowest', 'Highest'],
      sample.names.map((name, column) => [name, ...seriesFigures(sample.values[column])]),
    ),
    ...cellTable(
      {
        title: 'Checks at import',
        subtitle: 'Over the whole dataset, which may reach beyond this period. No value was changed for them',
        maxRows: 30,
      },
      ['Column', 'Finding', 'First cases'],
      quality.map(({ column = 'Dates', message, examples }) => [column, message, examples.join(', ')]),
    ),
  ];
}

export function modelSection(run: ReportedRun): Block[] {
  const { equations, request, method } = run;
  return [
    { kind: 'equations', lines: equations },
    ...membersTable(run.members),
    ...briefPriorsTable(run, method.usesPriors),
    facts([
      ['Method', method.label],
      ...settingFacts(request, method.settings),
      ...backtestFacts(request.backtest),
    ]),
  ];
}

/** A line for each top-level key, which is still the JSON that `--spec` takes. */
function compactSpec(spec: string): string {
  const lines = Object.entries(JSON.parse(spec)).map(
    ([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value, null, 1).replace(/\n */g, ' ')}`,
  );
  return `{\n${lines.join(',\n')}\n}`;
}

/** A spec that spells out hundreds of priors would fill pages. The command repeats the run all the same. */
const MAX_SPEC_LENGTH = 12_000;

export function repeatSection(run: ReportedRun, version: string): Block[] {
  const { summary, request, dataHash, commandLine } = run;
  const spec = compactSpec(run.spec);
  return [
    facts([
      ['Run', summary.run],
      ['Started', `${minute(summary.createdAt)} UTC`],
      ['Seed', String(request.seed)],
      ['Data hash (SHA-256)', dataHash],
      ['Version', `Volscope ${version} wrote this report`],
    ]),
    { kind: 'code', title: 'Command', text: commandLine },
    spec.length <= MAX_SPEC_LENGTH
      ? { kind: 'code', title: 'Specification', text: spec }
      : {
          kind: 'code',
          title: 'The specification is too long to print. This writes it',
          text: `volscope export ${summary.run} ${optionFlag('spec')}`,
        },
  ];
}
