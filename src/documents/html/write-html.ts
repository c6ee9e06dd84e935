// One file that needs no network and no script.
import { readFileSync } from 'node:fs';
import { escapeHtml } from '../../views/charts/chart.ts';
import { chartSvg } from '../chart-svg.ts';
import { chartWidth, printable, tones, type Written } from '../document.ts';
import type { Block, ChartsBlock, Report } from '../../views/section.ts';
import type { Cell, DisplayedTable } from '../../views/table.ts';
import { excerpt } from '../excerpt.ts';
import { fontPath } from '../fonts.ts';
import { typeset } from '../tex-svg.ts';
import { reportStyle } from './style.ts';

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:";

const safe = (text: string): string => escapeHtml(printable(text));
const each = <Item>(items: Item[], html: (item: Item, index: number) => string): string =>
  items.map(html).join('');

/** Keeps a line from breaking at the hyphens of a date. */
const wholeDates = (html: string): string => html.replace(/\d{4}-\d\d-\d\d/g, '<span class="date">$&</span>');

function classes(...names: (string | false | undefined)[]): string {
  const given = names.filter(Boolean);
  return given.length > 0 ? ` class="${given.join(' ')}"` : '';
}

const caption = ({ title, subtitle }: { title: string; subtitle?: string }): string =>
  `<figcaption><strong>${safe(title)}</strong>${subtitle ? `<small>${safe(subtitle)}</small>` : ''}</figcaption>`;

const picture = (svg: string, label: string): string =>
  `<svg role="img" aria-label="${safe(label)}"${svg.slice('<svg'.length)}`;

function texHtml(source: string, size: number): string {
  const set = typeset(source, size);
  return set ? picture(set.svg, source) : `<code>${safe(source)}</code>`;
}

function tableHtml(table: DisplayedTable): string {
  const { columns, rows } = table;
  const cell = ({ text, note, isTex, isDate, isStrong, tone }: Cell, column: number): string =>
    `<td${classes(columns[column].isFigure && 'figure', isDate && 'date', isStrong && 'strong', tone && `toned ${tone}`)}>${isTex ? texHtml(text, 14) : isDate ? safe(text) : wholeDates(safe(text))}${note ? ` <small>(${safe(note)})</small>` : ''}</td>`;
  const head = each(
    columns,
    ({ heading, isFigure }) => `<th scope="col"${classes(isFigure && 'figure')}>${safe(heading)}</th>`,
  );
  const body = each(rows, (row) => `<tr>${each(row, cell)}</tr>\n`);
  return (
    `<figure>${caption(table)}<div class="scroll" role="group" aria-label="${safe(table.title)}" tabindex="0">` +
    `<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div></figure>`
  );
}

function chartsHtml(block: ChartsBlock): string {
  const figures = each(
    block.charts,
    (chart) =>
      `<figure>${caption(chart)}${picture(chartSvg(chart, chartWidth(block), block.height), chart.title)}</figure>\n`,
  );
  return `<div class="charts" style="grid-template-columns: repeat(${block.across}, minmax(0, 1fr))">${figures}</div>`;
}

function blockHtml(block: Block): string {
  switch (block.kind) {
    case 'heading':
      return `<h3>${safe(block.text)}</h3>`;
    case 'remark':
      return `<p><small>${safe(block.text)}</small></p>`;
    case 'notice':
      return `<div class="notice ${block.tone}"><strong>${safe(block.title ?? tones[block.tone].word)}</strong> ${safe(block.text ?? '')}</div>`;
    case 'list':
      return `<ul>${each(block.items, (item) => `<li>${safe(item)}</li>`)}</ul>`;
    case 'facts':
      return `<dl>${each(block.facts, ([label, { text }]) => `<dt>${safe(label)}</dt><dd>${safe(text)}</dd>`)}</dl>`;
    case 'equations':
      return `<div class="equations">${each(block.lines, (line) => `<div>${texHtml(line, 16)}</div>`)}</div>`;
    case 'code':
      return `<figure>${caption(block)}<pre>${safe(block.text)}</pre></figure>`;
    case 'table':
      return tableHtml(excerpt(block));
    case 'charts':
      return chartsHtml(block);
    case 'sheet':
      return '';
  }
}

/** The report without the page around it. A preview has no `contents`, whose links would leave the screen. */
export function reportMarkup({ title, subtitle, imprint, sections }: Report, contents: boolean): string {
  const links = each(sections, (section) => `<a href="#${section.name}">${safe(section.title)}</a>`);
  const body = each(
    sections,
    (section, index) =>
      `<section id="${section.name}"><h2>${index + 1}. ${safe(section.title)}</h2>\n${section.blocks.map(blockHtml).join('\n')}</section>\n`,
  );
  return (
    `<article class="report"><h1>${safe(title)}</h1><p>${safe(subtitle)}</p><small>${safe(imprint)}</small>` +
    `${contents ? `<nav aria-label="Contents">${links}</nav>` : ''}\n${body}</article>`
  );
}

export function writeHtml(report: Report): Written {
  const font = readFileSync(fontPath('web')).toString('base64');
  const page = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${safe(report.title)}</title>
<style>${reportStyle}
@font-face { font-family: 'Inter Variable'; font-weight: 100 900; src: url(data:font/woff2;base64,${font}); }
</style>
</head>
<body><main>${reportMarkup(report, true)}</main></body>
</html>
`;
  return { bytes: new TextEncoder().encode(page), warnings: [] };
}
