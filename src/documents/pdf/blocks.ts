// Each kind of block, as pdfmake content.
import type { Content, CustomTableLayout } from 'pdfmake/interfaces.js';
import { chartSvg } from '../chart-svg.ts';
import { CHART_GAP, chartWidth, PAGE_WIDTH, tones } from '../document.ts';
import type { Block, ChartsBlock } from '../../views/section.ts';
import { excerpt } from '../excerpt.ts';
import { BLOCK_GAP, caption, equation, FONT, ink, TEXT_WIDTH, type Reword } from './page.ts';
import { tableContent } from './tables.ts';

const POINTS_PER_PIXEL = TEXT_WIDTH / PAGE_WIDTH;
const BOX_PADDING = 7;
const BAR_WIDTH = 2;
const LABEL_WIDTH = 130;
const MAX_UNBROKEN_LENGTH = 40;

const margin: [number, number, number, number] = [0, 0, 0, BLOCK_GAP];

function box(stack: Content[], paper: string, bar = paper): Content {
  const layout: CustomTableLayout = {
    hLineWidth: () => 0,
    vLineWidth: (line) => (line === 0 ? BAR_WIDTH : 0),
    vLineColor: () => bar,
    fillColor: () => paper,
    paddingLeft: () => BOX_PADDING,
    paddingRight: () => BOX_PADDING,
    paddingTop: () => 5,
    paddingBottom: () => 4,
  };
  return {
    table: { widths: [TEXT_WIDTH - 2 * BOX_PADDING - BAR_WIDTH], body: [[{ stack }]] },
    layout,
    margin,
  };
}

function chartRows(block: ChartsBlock, reword: Reword): Content[] {
  const { charts, across, height } = block;
  const pixels = chartWidth(block);
  const width = pixels * POINTS_PER_PIXEL;
  const columnGap = CHART_GAP * POINTS_PER_PIXEL;
  return Array.from({ length: Math.ceil(charts.length / across) }, (_, index) => {
    const row = charts.slice(index * across, (index + 1) * across);
    const pictures = row.map((chart) => ({
      svg: chartSvg(chart, pixels, height, reword),
      width,
      font: FONT,
    }));
    return {
      stack: [
        { columns: row.map((chart) => ({ width, stack: caption(chart, reword) })), columnGap },
        { columns: pictures, columnGap },
      ],
      unbreakable: true,
      margin,
    };
  });
}

/** Lines break between words, never at a flag's hyphens. */
const codeLine = (line: string): Content => ({
  text: line.split(/(?<=\S )/).map((text) => ({ text, noWrap: text.length <= MAX_UNBROKEN_LENGTH })),
  preserveLeadingSpaces: true,
  fontSize: 7.5,
});

export function blockContent(block: Block, reword: Reword): Content[] {
  switch (block.kind) {
    case 'heading':
      return [{ text: reword(block.text), bold: true, fontSize: 10.5, margin: [0, 5, 0, 5] }];
    case 'remark':
      return [{ text: reword(block.text), color: ink.muted, fontSize: 8, margin }];
    case 'notice': {
      const { word, ink: color, paper } = tones[block.tone];
      const title = { text: reword(block.title ?? word), bold: true, color };
      return [box(block.text ? [title, reword(block.text)] : [title], paper, color)];
    }
    case 'list':
      return [{ ul: block.items.map((item) => ({ text: reword(item), margin: [0, 0, 0, 2] })), margin }];
    case 'facts': {
      const stack = block.facts.map(([label, { text }]): Content => ({
        columns: [
          { text: reword(label), color: ink.muted, width: LABEL_WIDTH },
          { text: reword(text), width: TEXT_WIDTH - LABEL_WIDTH },
        ],
        margin: [0, 0, 0, 2],
      }));
      return [{ stack, margin }];
    }
    case 'equations': {
      const stack = block.lines.map((line): Content => ({
        stack: [equation(line, 11, TEXT_WIDTH - 12, reword)],
        margin: [12, 0, 0, 6],
      }));
      return [{ stack, margin }];
    }
    case 'code':
      return [
        { stack: [...caption(block, reword), box(reword(block.text).split('\n').map(codeLine), '#f1f3f6')] },
      ];
    case 'table':
      return tableContent(excerpt(block), reword);
    case 'charts':
      return chartRows(block, reword);
    case 'sheet':
      return [];
  }
}
