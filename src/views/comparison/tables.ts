// A comparison as the command line asks for it: its sections without charts, or one table's values.
import { columnName } from '../../data/csv-line.ts';
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import type { Comparison } from '../../workspace/compare/types.ts';
import { remark, type Block, type ChartsBlock, type Section } from '../section.ts';
import { tableValues, type TableValues } from '../table.ts';
import { comparisonSections } from './sections.ts';

const chartsIn = (block: Block): ChartsBlock['charts'] => (block.kind === 'charts' ? block.charts : []);

/** Each table is titled with its name. The recommendation comes last, where a terminal leaves the reader. */
export function terminalSections(comparison: Comparison): Section[] {
  const [recommendation, ...others] = comparisonSections(comparison);
  const charts = others.flatMap(({ blocks }) => blocks.flatMap(chartsIn)).map(({ name }) => name);
  const sections = others
    .filter(({ name }) => !['volatility', 'states'].includes(name))
    .map((section) => ({
      ...section,
      blocks: section.blocks.map((block) =>
        block.kind === 'table'
          ? { ...block, title: `${block.title} (${mention('table')} ${block.name})` }
          : block,
      ),
    }));
  if (charts.length > 0)
    sections.at(-1)?.blocks.push(remark(`The data of the charts: ${mention('table')} ${charts.join(', ')}`));
  return [...sections, recommendation];
}

export function comparisonTable(comparison: Comparison, name: string): TableValues {
  const offered = comparisonSections(comparison).flatMap(({ blocks }) => [
    ...blocks.filter((block) => block.kind === 'table'),
    ...blocks.flatMap(chartsIn),
  ]);
  const found = offered.find((candidate) => candidate.name === name);
  if (!found) {
    const names = offered.map((candidate) => candidate.name).join(', ');
    throw new InputError(`This comparison has no table "${name}". It has ${names}.`);
  }
  if ('kind' in found) return tableValues(found);
  // After the first, a chart's columns are headed by the names of runs, which are the user's text.
  const { columns, rows } = found.data();
  return { columns: columns.with(0, columnName(columns[0])), rows };
}
