// The runs, their specs and their estimates, side by side.
import type { ParameterRow, PathOverlay } from '../../engine/compare/types.ts';
import { isVolatility } from '../../engine/quantities.ts';
import type { ComparedRun, Comparison, SpecDifference } from '../../workspace/compare/types.ts';
import { curveChart } from '../charts/curve-chart.ts';
import { seriesChart } from '../charts/series-chart.ts';
import { absent, capitalise, decimalsFor, formatFixed, formatNumber } from '../format.ts';
import { runKinds } from '../run-kinds.ts';
import { charts, list, type Section } from '../section.ts';
import { membersTable } from '../setup/members.ts';
import { column, compactTable, figure, figureColumn, textColumn, type Cell, type Column } from '../table.ts';

export function runsSection({ runs, differences }: Comparison): Section {
  const overview = compactTable<ComparedRun>({ name: 'runs', title: 'The runs compared' }, runs, [
    textColumn('Run', ({ label }) => label),
    textColumn('Model', ({ title }) => (runs.some(({ name }) => name) ? title : undefined)),
    textColumn('Id', ({ run }) => run),
    textColumn('Kind', ({ kind }) => capitalise(kind)),
    textColumn(
      'Data',
      ({ dataset, columns }) =>
        `${dataset}: ${columns.length > 2 ? `${columns.length} series` : columns.join(', ')}`,
    ),
    textColumn('Period', ({ firstDate, lastDate }) => firstDate && `${firstDate} to ${lastDate}`),
    figureColumn('Observations', ({ observations }) => observations, formatFixed),
    textColumn('Verdict', ({ verdict, status }) => verdict?.headline ?? capitalise(status)),
  ]);
  const specs = compactTable<SpecDifference>(
    { name: 'differences', title: 'What differs in the specs' },
    differences,
    [
      textColumn('Item', ({ item }) => item),
      ...runs.map(({ label }, run): Column<SpecDifference> =>
        column(
          label,
          ({ values: { [run]: value } }) =>
            typeof value === 'number' ? figure(value, String) : { text: value ?? absent },
          { key: label },
        ),
      ),
    ],
  );
  const sentences = differences.length === 0 ? ['The specs are the same.'] : [];
  return { name: 'runs', title: 'Runs', blocks: [...list(sentences), ...overview, ...specs] };
}

type Line = ParameterRow & { isSpread: boolean };

/** A parameter's figures all have the same decimals. */
function parameterCell({ values, isSpread }: Line, run: number): Cell {
  const own = values[run];
  const largest = Math.max(...values.map((value) => Math.abs(value?.estimate ?? 0)));
  const format = (value: number): string =>
    largest > 1e-4 && largest < 1e6 && Math.abs(value) > largest / 1000
      ? formatFixed(value, decimalsFor(largest, 4))
      : formatNumber(value, 3);
  if (isSpread) return { ...figure(own?.sd, (sd) => `(${format(sd)})`), isMuted: true };
  return figure(own?.estimate, (estimate) => (own?.fixed ? `${format(estimate)} fixed` : format(estimate)));
}

export function parametersSection({ runs, parameters, posteriors }: Comparison): Section {
  const lines = parameters.flatMap((row): Line[] => [
    { ...row, isSpread: false },
    ...(row.values.some((value) => value?.sd !== undefined) ? [{ ...row, isSpread: true }] : []),
  ]);
  const tables = compactTable<Line>({ name: 'parameters', title: 'Estimates' }, lines, [
    column('Parameter', ({ name, isSpread }) => ({
      text: isSpread ? `${name} sd` : name,
      isMuted: isSpread,
    })),
    ...runs.map(({ label }, run) =>
      column<Line>(label, (line) => parameterCell(line, run), { key: label, isFigure: true }),
    ),
  ]);
  const densities = posteriors.map(({ name, positions, curves }) => ({
    name: `posterior-${name}`,
    ...curveChart({
      title: `Posterior of ${name}`,
      subtitle: curves.length === 1 ? runs[curves[0].run].label : undefined,
      axisName: name,
      positions,
      curves: curves.map(({ run, values }) => ({ name: runs[run].label, colour: run, values })),
    }),
  }));
  const sentences = [
    'Each estimate is a posterior mean or a point estimate, with its posterior deviation or standard error in brackets.',
    ...new Set(runs.flatMap(({ kind }) => runKinds[kind].partialFit?.note ?? [])),
    ...(new Set(runs.map(({ unit }) => unit)).size > 1
      ? ['The runs are in different units, and so are some parameters.']
      : []),
  ];
  const pools = runs.flatMap(({ members = [], label }, run) =>
    membersTable(members, label).map((table) => ({ ...table, name: `members-${run + 1}` })),
  );
  return {
    name: 'parameters',
    title: 'Parameters',
    blocks: [...list(tables.length > 0 ? sentences : []), ...pools, ...tables, ...charts(densities, 2, 180)],
  };
}

export const axisOf = (
  dated: boolean,
  positions: ArrayLike<number>,
): { times?: Float64Array; rowNumbers?: Float64Array } => ({
  [dated ? 'times' : 'rowNumbers']: Float64Array.from(positions),
});

const isMixed = ({ curves }: PathOverlay): boolean => new Set(curves.map(({ timing }) => timing)).size > 1;

function pathsSection(name: string, { runs }: Comparison, overlays: PathOverlay[]): Section {
  const paths = overlays.map((overlay, place) => {
    const { quantity, subject, unit, horizon, dated, positions, curves } = overlay;
    const timings = [...new Set(curves.map(({ timing }) => timing))].join(' and ');
    return {
      name: place === 0 ? name : `${name}-${place + 1}`,
      ...seriesChart({
        title: `${capitalise(quantity)} of ${subject}`,
        subtitle: [
          capitalise(timings),
          horizon > 1 ? `over ${horizon} periods` : (isVolatility(overlay) || unit) && 'per period',
          unit,
        ]
          .filter(Boolean)
          .join(' · '),
        layers: curves.map(({ run, timing, values }) => ({
          name: isMixed(overlay) ? `${runs[run].label}: ${timing}` : runs[run].label,
          colour: run,
          values,
          thin: true,
        })),
        suffix: unit === 'percent' ? '%' : '',
        fromZero: isVolatility(overlay),
        ...axisOf(dated, positions),
      }),
    };
  });
  const sentences = overlays.some(
    (overlay) => isMixed(overlay) && overlay.curves.some(({ timing }) => timing === 'smoothed'),
  )
    ? ['A smoothed path uses later data too, so it moves earlier than one that is filtered or forecast.']
    : [];
  return { name, title: capitalise(name), blocks: [...list(sentences), ...charts(paths, 1, 220)] };
}

export const volatilitySection = (comparison: Comparison): Section =>
  pathsSection('volatility', comparison, comparison.volatility);
export const statesSection = (comparison: Comparison): Section =>
  pathsSection('states', comparison, comparison.states);
