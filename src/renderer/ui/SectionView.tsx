import { use, type ReactNode } from 'react';
import { hasContent, type Block, type ChartsBlock, type Section } from '../../views/section.ts';
import { cellText } from '../../views/table.ts';
import { ChartPanel, SharedZoom } from '../charts/ChartPanel.tsx';
import { CommandText } from './CommandLine.tsx';
import { Notice } from './Notice.tsx';
import { Facts, Panel, Sentences } from './Panel.tsx';
import { TablePanel } from './TablePanel.tsx';
import { Equations } from './Tex.tsx';

/** A chart in a panel needs more height than on paper. */
const PANEL_PIXELS = 30;

function Charts({ charts, across, height }: ChartsBlock): ReactNode {
  const isLinked = use(SharedZoom) !== undefined;
  if (across === 1)
    return charts.map((chart, place) => (
      <ChartPanel
        key={place}
        chart={chart}
        height={height + PANEL_PIXELS}
        zoomControls={place === 0 || !isLinked}
      />
    ));
  return (
    <div className={across === 3 ? 'columns three' : 'columns filled'}>
      {charts.map((chart, place) => (
        <ChartPanel key={place} chart={chart} height={height} />
      ))}
    </div>
  );
}

function BlockView({ block, tall }: { block: Block; tall?: boolean }): ReactNode {
  switch (block.kind) {
    case 'heading':
      return <h2 className="section-heading">{block.text}</h2>;
    case 'remark':
      return <p className="muted">{block.text}</p>;
    case 'notice':
      return (
        <Notice tone={block.tone} title={block.title}>
          {block.text}
        </Notice>
      );
    case 'list':
      return <Sentences items={block.items} />;
    case 'facts':
      return <Facts facts={block.facts.map(([label, cell]) => [label, cellText(cell), cell.help])} />;
    case 'equations':
      return <Equations lines={block.lines} />;
    case 'code':
      return (
        <Panel title={block.title}>
          <CommandText command={block.text} />
        </Panel>
      );
    case 'table':
      return <TablePanel table={block} tall={tall} />;
    case 'charts':
      return <Charts {...block} />;
    case 'sheet':
      return null;
  }
}

/** Memoise the blocks: a new chart is drawn from scratch. */
export function Blocks({ blocks, tall }: { blocks: Block[]; tall?: boolean }): ReactNode {
  return blocks.filter(hasContent).map((block, place) => <BlockView key={place} block={block} tall={tall} />);
}

export function SectionView({ section: { name, title, blocks } }: { section: Section }): ReactNode {
  return (
    <section id={`section-${name}`} className="stack" aria-label={title}>
      <h2 className="section-heading">{title}</h2>
      <Blocks blocks={blocks} />
    </section>
  );
}
