// The three writers, on a result that no model of today returns.
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { categoryChart } from '../../src/views/charts/category-chart.ts';
import { models } from '../../src/engine/models/catalogue.ts';
import { chartSvg } from '../../src/documents/chart-svg.ts';
import { sectionNames, sectionTitles } from '../../src/views/report/choices.ts';
import { hasGlyph } from '../../src/documents/fonts.ts';
import { StandIns } from '../../src/documents/pdf/stand-ins.ts';
import { typeset } from '../../src/documents/tex-svg.ts';
import { writeXlsx } from '../../src/documents/xlsx/write-xlsx.ts';
import { tasks } from '../../src/workers/reports.ts';
import { describeModel } from '../../src/workspace/models/models.ts';
import { htmlRows, readPdf, readXlsx, squeezed, svgTexts } from './read.js';

const DAY = 86_400_000;
const hostile = ['=1+1', '<img src=x>', "'; --", 'a->b</text><script>'];
const foreign = ['Société Łódź', 'Ελλάδα ΦΣ'];
const undrawable = ['日経平均', 'تاسي'];
const LONG_NAME = 'W'.repeat(90);

function countsRun(names, periods, { tables = [], dated = true } = {}) {
  const wave = (column) =>
    Float64Array.from({ length: periods }, (_, t) => 5 + Math.round(4 * Math.sin(t * t + column)));
  const values = names.map((_, column) => wave(column));
  return {
    summary: {
      run: 'r1',
      kind: 'fit',
      title: 'Counts',
      dataset: 'trades',
      columns: names,
      observations: periods,
      createdAt: '2024-01-02T03:04:05Z',
      warnings: [],
    },
    request: { selection: { values: 'counts' }, seed: 7 },
    commandLine: `volscope fit trades --columns "${names.slice(0, 9).join(',')}"`,
    members: [],
    equations: ['y_t \\sim \\mathrm{Poisson}(\\lambda_t)', '\\nosuchmacro{x}'],
    parameters: [],
    sample: { names, values },
    times: dated
      ? Float64Array.from({ length: periods }, (_, t) => Date.UTC(1950, 0, 1) + t * DAY)
      : undefined,
    notes: [],
    quality: [],
    spec: '{"seed":7}',
    dataHash: 'ab'.repeat(32),
    method: { label: 'Maximum likelihood', settings: [], usesPriors: false },
    result: {
      parameters: names.map((name) => ({ name: `level[${name}]`, estimate: -1.23456, sd: 0.25 })),
      series: names.map((subject, column) => ({
        quantity: 'intensity',
        subject,
        timing: 'filtered',
        mean: values[column],
      })),
      tables,
      verdict: { level: 'good', headline: 'Converged', detail: 'It did.' },
      warnings: ['Mind the gap.'],
    },
  };
}

const write = (format, run, choices = {}) =>
  tasks.write({
    runs: [run],
    sections: sectionNames,
    version: '9.9.9',
    date: '2024-01-02',
    format,
    ...choices,
  });
const decoded = ({ bytes }) => new TextDecoder().decode(bytes);

describe('a fit of counts with awkward names and tables', () => {
  const names = [...hostile, ...foreign, ...undrawable, LONG_NAME];
  const columns = Array.from({ length: 20 }, (_, column) => `heading${column}`);
  const tables = [
    {
      name: 'wide',
      title: 'Wide',
      columns,
      rows: Array.from({ length: 70 }, (_, row) => columns.map((_, column) => -1000.5 - 100 * row - column)),
    },
    {
      name: 'holes',
      title: 'Holes',
      columns: ['date', 'x'],
      rows: [
        ['2020-03-16', null],
        ['1871-01-01', NaN],
      ],
    },
    { name: 'empty', title: 'Empty', columns: ['x'], rows: [] },
  ];
  const run = countsRun(names, 40, { tables });
  const title = '=SUM(A1) <b>Q1</b>\u0007';
  let pdf, written;
  beforeAll(async () => {
    written = await write('pdf', run, { title });
    pdf = await readPdf(written.bytes);
  });

  test('the PDF has its sections in order, on numbered pages, with nothing outside the margins', () => {
    const places = Object.values(sectionTitles).map((name, index) =>
      squeezed(pdf.text).indexOf(squeezed(`${index + 1}. ${name}`)),
    );
    expect(places).not.toContain(-1);
    expect(places).toEqual(places.toSorted((a, b) => a - b));
    for (const [index, { text, pieces, width }] of pdf.pages.entries()) {
      expect(squeezed(text)).toContain(`Page${index + 1}of${pdf.pages.length}`);
      expect(
        pieces.filter(
          ({ x, y, width: own, isLevel }) => isLevel && (x < 43 || x + own > width - 43 || y < 20),
        ),
      ).toEqual([]);
    }
    expect(pdf.text).not.toMatch(/NaN|undefined|Infinity|volatility|returns/i);
    expect(Buffer.from(written.bytes).includes('/Subtype /Image')).toBe(false);
  });

  test('the PDF carries a wide table on below, repeats its headings, and says what it cut', () => {
    const text = squeezed(pdf.text);
    for (const column of columns.keys()) expect(text).toContain(`−6,9${String(column).padStart(2, '0')}.50`);
    expect(text).toContain('Thefirst60of70rows');
    const pages = pdf.pages.filter((page) => /−\d,\d00\.50/.test(page.text));
    expect(pages.length).toBeGreaterThan(1);
    for (const page of pages) expect(page.text).toContain('Heading0');
  });

  test('the PDF draws names as written, or else stands in for them and warns', () => {
    const text = squeezed(pdf.text);
    for (const name of [...hostile, ...foreign, LONG_NAME])
      expect(text).toContain(squeezed(`level[${name}]`));
    expect(text).toContain('level[[text1]]');
    expect(text).toContain('level[[text2]]');
    expect(squeezed(pdf.pages[0].text)).toContain('[text1]isU+65E5U+7D4CU+5E73U+5747');
    expect([...text].filter((character) => character === '\0' || !hasGlyph(character))).toEqual([]);
    expect(written.warnings).toEqual([expect.stringContaining(undrawable.join(', '))]);
  });

  test('the HTML keeps names as text, and needs nothing from outside', async () => {
    const html = decoded(await write('html', run, { title }));
    expect(html).not.toMatch(/<(script|img|link|b)\b|href="[^#]|url\((?!#|data:)/);
    for (const name of names) expect(htmlRows(html)).toContainEqual([`level[${name}]`, '−1.235', '0.250']);
    expect(html).toContain('<code>\\nosuchmacro{x}</code>');
  });

  test('the workbook keeps text as text, and numbers and dates as such', async () => {
    const { sheets, formats, hasFormula } = readXlsx((await write('xlsx', run, { title })).bytes);
    expect(hasFormula).toBe(false);
    expect(sheets.Summary[0]).toEqual(['=SUM(A1) <b>Q1</b> ']);
    for (const name of names) expect(sheets.Results).toContainEqual([`level[${name}]`, -1.23456, 0.25]);
    expect(sheets.Results).toContainEqual(tables[0].rows[69]);
    expect(sheets.Results).toContainEqual([43_906, '–']);
    expect(sheets.Results).toContainEqual(['1871-01-01', '–']);
    const name = '1 Intensity of =1+1';
    expect(sheets[name].slice(3)).toEqual(
      Array.from(run.sample.values[0], (count, t) => [18_264 + t, count, count]),
    );
    expect(formats[name][3][0]).toBe('yyyy-mm-dd');
    for (const sheet of Object.keys(sheets)) expect(sheet).toMatch(/^[^[\]:*?/\\']{1,31}$/);
  });
});

test('a chart keeps names as text, on its axis and in its legend', () => {
  const names = [...hostile, '{a|b}', ' class="x"'].map((name) => name.slice(0, 12).trim());
  const bars = names.map((name, colour) => ({ name, colour, values: names.map(() => -1) }));
  const svg = chartSvg(categoryChart({ title: 'Names', categories: names, bars }), 760, 240);
  expect(new Set(svg.match(/<\w+/g))).toEqual(new Set(['<svg', '<rect', '<path', '<text']));
  for (const name of names) expect(svgTexts(svg).filter((text) => text === name)).toHaveLength(2);
});

test('a report says which sections it leaves out, and how many warnings', async () => {
  const html = decoded(
    await write('html', countsRun(['x'], 5, { dated: false }), { sections: ['summary', 'repeat'] }),
  );
  expect([...html.matchAll(/<h2>(.*?)</g)].map(([, title]) => title)).toEqual([
    '1. Summary',
    '2. How to repeat it',
  ]);
  expect(html).toContain(
    'Left out: data and its treatment; equations and priors; diagnostics; results; 1 warning.',
  );
  expect(html).toContain('For observation 5');
});

test('100 series of 25,000 periods make a small page', async () => {
  const names = Array.from({ length: 100 }, (_, column) => `S${column}`);
  const written = await write('html', countsRun(names, 25_000));
  expect(written.bytes.length).toBeLessThan(1_500_000);
  expect(decoded(written)).toContain('Drawn for the first 12 of 100 series');
});

test('a workbook leaves out a series that is too large, and says so', async () => {
  const sheet = (title, cells) => ({
    kind: 'sheet',
    title,
    cells,
    data: () => ({ columns: ['x'], rows: [[-1]] }),
  });
  const sections = [
    { name: 'results', title: 'Results', blocks: [sheet('Huge', 2_500_000), sheet('Small', 1)] },
  ];
  const { bytes, warnings } = await writeXlsx({ title: 'T', subtitle: 'S', imprint: 'I', sections });
  const { sheets } = readXlsx(bytes);
  expect(Object.keys(sheets)).toEqual(['Results', '1 Small']);
  expect(sheets.Results).toContainEqual(['Huge: left out for its size.']);
  expect(warnings).toEqual([expect.stringContaining('leaves out 1 sheet')]);
});

test('stand-ins leave only what the font can draw, and equal text gets an equal one', () => {
  const standIns = new StandIns();
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      const drawn = standIns.reword(text);
      return (
        [...drawn].every((character) => character === '\n' || hasGlyph(character)) &&
        standIns.reword(text) === drawn
      );
    }),
  );
});

test.each(models.map(({ name }) => name))('the equations and symbols of %s can be typeset', (model) => {
  const { equations, parameters } = describeModel({ model });
  const sources = [...equations, ...parameters.map(({ symbol }) => symbol)];
  expect(sources.filter((source) => !typeset(source, 10))).toEqual([]);
});
