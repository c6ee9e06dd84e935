import { palettes } from '../../views/charts/palette.ts';
import { CHART_GAP, PAGE_WIDTH, tones } from '../document.ts';

const { font, text, muted, axisLine, gridLine, background } = palettes.light;

const toneRules = Object.entries(tones).map(
  ([name, { ink, paper }]) => `.${name} { --ink: ${ink}; --paper: ${paper}; }`,
);

/** Every rule is under `.report`, so that the sheet serves both the file and the screen's preview. */
export const reportStyle = `
.report { color-scheme: light; max-width: ${PAGE_WIDTH}px; margin: 0 auto; padding: 32px 24px; color: ${text};
  background: ${background}; font: 13px/1.5 ${font}; font-variant-ligatures: none; overflow-wrap: break-word;
  print-color-adjust: exact; }
.report * { box-sizing: border-box; }
.report :is(h1, h2, h3, p, ul, dl, dd, figure, pre) { margin: 0; }
.report section > * + * { margin-top: 14px; }
.report h1 { font-size: 26px; line-height: 1.2; font-weight: 620; letter-spacing: -0.015em; margin-bottom: 6px; }
.report h2 { margin-top: 32px; padding-bottom: 4px; border-bottom: 1.5px solid ${text}; font-size: 18px; font-weight: 620; }
.report section > h3 { margin-top: 22px; font-size: 15px; font-weight: 620; }
.report :is(h2, h3, figcaption) { break-after: avoid; }
.report :is(strong, .strong) { font-weight: 620; }
.report small { display: block; color: ${muted}; font-size: 12px; }
.report nav { display: flex; flex-wrap: wrap; gap: 2px 16px; margin-top: 12px; font-size: 12px; }
.report a { color: ${tones.info.ink}; }
.report ul { padding-left: 18px; }
.report dl { display: grid; grid-template-columns: 190px minmax(0, 1fr); gap: 3px 12px; }
.report dt { color: ${muted}; }
.report dd { white-space: pre-wrap; }
.report pre { margin-top: 4px; padding: 10px; background: #f1f3f6; font: 12px/1.5 ui-monospace, Menlo, Consolas, monospace;
  white-space: pre-wrap; }
.report svg { max-width: 100%; height: auto; vertical-align: middle; }
.report .notice { padding: 8px 12px; border-left: 3px solid var(--ink); background: var(--paper); white-space: pre-line;
  break-inside: avoid; }
.report .notice strong { display: block; color: var(--ink); }
.report .equations > div { margin: 8px 0 8px 16px; }
.report .charts { display: grid; gap: 14px ${CHART_GAP}px; }
.report .charts figure { display: flex; flex-direction: column; justify-content: space-between; break-inside: avoid; }
.report .scroll { overflow-x: auto; }
.report table { width: 100%; border-collapse: collapse; font-size: 12px; }
.report :is(th, td) { padding: 4px 6px; border-bottom: 1px solid ${gridLine}; text-align: left; vertical-align: top; }
.report th { border-color: ${axisLine}; color: ${muted}; font-weight: 620; vertical-align: bottom; }
.report tr { break-inside: avoid; }
.report .figure { text-align: right; font-variant-numeric: tabular-nums; }
.report :is(td.figure, .date) { white-space: nowrap; }
.report .figure + :not(.figure) { padding-left: 16px; }
.report td.toned { color: var(--ink); font-weight: 620; }
${toneRules.join('\n')}
@media print { .report { padding: 0; } .report nav { display: none; } .report .scroll { overflow: visible; } }
`;
