import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { csvLine } from '../../src/data/csv-line.ts';
import { withLabels } from '../../src/data/option-labels.ts';
import { InputError } from '../../src/engine/input-error.ts';
import { mention, withFlags } from '../../src/engine/mention.ts';

test.each([
  [`Choose an earlier ${mention('testFrom')}.`, 'Choose an earlier “Test from”.'],
  [
    `Use ${mention('method')} grid before you rely on it.`,
    'Use “Method: Grid filter” before you rely on it.',
  ],
  [
    `Choose ${mention('duplicates')} first or last.`,
    'Choose “Repeated dates: Keep the first or Keep the last”.',
  ],
  [`With ${mention('maxWeight')} 0.2, 3 assets cannot.`, 'With “Largest weight: 0.2”, 3 assets cannot.'],
  [`Lower ${mention('draws')} or ${mention('factors')}.`, 'Lower “Draws” or “Factors”.'],
  [`Lower ${mention('workers')} to 3.`, 'Lower --workers to 3.'],
])('a screen reads message %# with labels', (message, expected) =>
  expect(withLabels(message)).toBe(expected),
);

test('an error has the keys of its options, and the command line and CSV have their flags', () => {
  const error = new InputError(`${mention('testFrom')} is after ${mention('to')}. Change ${mention('to')}.`);
  expect(error.options).toEqual(['testFrom', 'to']);
  expect(withFlags(error.message)).toBe('--test-from is after --to. Change --to.');
  expect(csvLine([error.message])).toBe(`'--test-from is after --to. Change --to.`);
});

test('flags that the release stored become labels, and users’ text and commands stay as typed', () => {
  const own = { name: 'try --factors 2', note: '--seed', commandLine: 'volscope fit x --method grid' };
  const stored = (flag) => ({
    ...own,
    warnings: [`"my --factors" is odd. Try ${flag}.`],
    verdict: { detail: `Try ${flag}.` },
    tables: [{ name: 'factor-advice', rows: [[`Try ${flag}.`]] }],
    draws: new Float64Array([1, 2]),
  });
  expect(withLabels(stored('--factors 2'))).toEqual(stored('“Factors: 2”'));
});

test('every option that a message mentions has a label, unless only the command line has it', () => {
  const source = new URL('../../src/', import.meta.url);
  const keys = readdirSync(source, { recursive: true })
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) => [...readFileSync(new URL(file, source), 'utf8').matchAll(/mention\('(\w+)'\)/g)])
    .map(([, key]) => key);
  const unlabelled = [...new Set(keys)].filter((key) => withLabels(mention(key)).startsWith('--'));
  expect(unlabelled.sort()).toEqual(['port', 'table', 'workers', 'workspace']);
});
