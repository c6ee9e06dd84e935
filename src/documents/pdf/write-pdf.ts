// Numbered A4 pages, with charts and equations as vectors.
import pdfmake from 'pdfmake';
import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces.js';
import { printable, type Written } from '../document.ts';
import type { Block, Report, Section } from '../../views/section.ts';
import { displayed } from '../../views/table.ts';
import { fontPath, shortened } from '../fonts.ts';
import { blockContent } from './blocks.ts';
import { features, FONT, ink, MARGIN, TEXT_WIDTH, type Reword } from './page.ts';
import { StandIns } from './stand-ins.ts';

const faces = { normal: fontPath('regular'), bold: fontPath('bold') };
pdfmake.setFonts({ [FONT]: { ...faces, italics: faces.normal, bolditalics: faces.bold } });
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => Object.values(faces).includes(path));

/** A block of up to this many lines stays on one page. The library drops what cannot be broken and does not fit. */
const MAX_LINES_KEPT_TOGETHER = 24;
const MAX_PREAMBLE_LINES = 4;
const CHARACTERS_PER_LINE = 70;
/** A longer block, with its headings, starts on a new page rather than below this share of one. */
const LOWEST_START = 0.82;
const FOOTER_SIZE = 7.5;
/** Matches text that the font would draw as an arrow or a multiplication sign. */
const LIGATURES = /[-=]>|<[-=]|\dx\d/;

const linesIn = (texts: string[]): number =>
  texts
    .flatMap((text) => text.split('\n'))
    .reduce((lines, { length }) => lines + Math.max(1, Math.ceil(length / CHARACTERS_PER_LINE)), 0);

function lineCount(block: Block): number {
  switch (block.kind) {
    case 'table':
      return linesIn(displayed(block).rows.map((row) => row.map(({ text }) => text).join('')));
    case 'facts':
      return linesIn(block.facts.map(([, { text }]) => text));
    case 'list':
      return linesIn(block.items);
    case 'equations':
      return block.lines.length;
    case 'charts':
    case 'sheet':
      return 0;
    default:
      return linesIn([block.text ?? '']);
  }
}

const isPreamble = (block: Block): boolean =>
  (block.kind === 'remark' || block.kind === 'list') && lineCount(block) <= MAX_PREAMBLE_LINES;

/** A heading, and the few words below it, stay with what follows. */
function sectionContent({ title, blocks }: Section, index: number, reword: Reword): Content[] {
  const content: Content[] = [];
  let headings: Content[] = [
    { text: `${index + 1}. ${title}`, bold: true, fontSize: 13, margin: [0, 12, 0, 2] },
    { canvas: [{ type: 'line', x1: 0, y1: 0, x2: TEXT_WIDTH, y2: 0, lineWidth: 0.8 }], margin: [0, 0, 0, 8] },
  ];
  for (const block of blocks) {
    for (const node of blockContent(block, reword)) {
      if (block.kind === 'heading' || (headings.length > 0 && isPreamble(block))) {
        headings.push(node);
        continue;
      }
      const stack = [...headings, node];
      const isShort = lineCount(block) <= MAX_LINES_KEPT_TOGETHER;
      content.push(isShort ? { stack, unbreakable: true } : { stack, headlineLevel: 1 });
      headings = [];
    }
  }
  return headings.length > 0 ? [...content, { stack: headings, unbreakable: true }] : content;
}

export async function writePdf(report: Report): Promise<Written> {
  const standIns = new StandIns();
  // Turning a feature off is slow, so it is done only in a report that needs it.
  let hasLigatures = false;
  function reword(text: string): string {
    hasLigatures ||= LIGATURES.test(text);
    return standIns.reword(text);
  }
  const title = reword(report.title);
  const head: Content[] = [
    { text: title, bold: true, fontSize: 19, lineHeight: 1, margin: [0, 0, 0, 5] },
    { text: reword(report.subtitle), fontSize: 9.5 },
    { text: reword(report.imprint), color: ink.muted, fontSize: 8, margin: [0, 1, 0, 6] },
  ];
  const body = report.sections.flatMap((section, index) => sectionContent(section, index, reword));
  const text = standIns.key();
  const notice = {
    kind: 'notice',
    tone: 'caution',
    title: 'This PDF’s font cannot draw some text',
    text,
  } as const;

  const definition: TDocumentDefinitions = {
    info: { title: printable(report.title), creator: 'Volscope' },
    language: 'en',
    pageSize: 'A4',
    pageMargins: [MARGIN, MARGIN, MARGIN, MARGIN + 8],
    defaultStyle: {
      font: FONT,
      fontSize: 8.8,
      lineHeight: 1.12,
      color: ink.text,
      fontFeatures: hasLigatures ? features(false) : undefined,
    },
    content: [...head, ...(text ? blockContent(notice, reword) : []), ...body],
    pageBreakBefore: ({ headlineLevel, startPosition }) =>
      headlineLevel === 1 && startPosition.verticalRatio > LOWEST_START,
    footer: (page, pages) => ({
      columns: [
        { text: shortened(title, FOOTER_SIZE, TEXT_WIDTH - 90), width: TEXT_WIDTH - 80 },
        { text: `Page ${page} of ${pages}`, alignment: 'right' },
      ],
      color: ink.muted,
      fontSize: FOOTER_SIZE,
      margin: [MARGIN, 16, MARGIN, 0],
    }),
  };
  const bytes = new Uint8Array(await pdfmake.createPdf(definition).getBuffer());
  return { bytes, warnings: standIns.warnings() };
}
