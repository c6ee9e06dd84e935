// Runs every command in the README and the docs, each page in its own order, on one workspace of simulated data.
import { writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { optionFlag } from '../../src/engine/mention.ts';
import { findModel, models } from '../../src/engine/models/catalogue.ts';
import { STUDY_TABLES } from '../../src/workspace/study/types.ts';
import { commandsByName, flagsOf, inProcess } from '../cli/in-process.js';
import { scratchFolder } from '../support/cli.js';
import { writeManualFiles } from './files.js';
import { commandsIn, mentionsIn, pages, textOf, wordsOf } from './pages.js';

const path = scratchFolder();
const volscope = inProcess(path('workspace.sqlite'));
const commands = commandsByName();
const SHORT = 20;
const placeholders = { DATA: 'book.csv', NAME: 'XLE', N: String(2 * SHORT), DAYS: '2' };
let ordinary;

beforeAll(async () => {
  await writeManualFiles(path());
  const runsOf = async (line) => (await volscope.json(...wordsOf(line))).map(({ run }) => run);
  const short = `--chains 2 --warmup ${SHORT} --draws ${SHORT}`;
  ordinary = {
    fits: await runsOf(`fit prices.csv --models sv,garch,garch+leverage,sv+mixture ${short}`),
    backtests: await runsOf(
      `backtest prices.csv --models sv,garch ${short} --test-from 2019 --refit-every never`,
    ),
  };
});

/** Flags that make a command quick. The last of a repeated flag counts. */
function shortening(words) {
  const [command, data] = words;
  if (command === 'serve') return ['--port', '0'];
  if (command === 'study')
    return ['--replications', '2', '--length', '100', ...shortening(['fit', ...words])];
  if (!['fit', 'backtest', 'batch'].includes(command)) return [];
  const valueOf = (flag) => (words.includes(flag) ? words[words.indexOf(flag) + 1] : undefined);
  const { methods } = findModel(valueOf('--model'));
  const { settings } = methods.find(({ name }) => name === valueOf('--method')) ?? methods[0];
  const lengths = settings.filter(({ name }) =>
    ['chains', 'warmup', 'draws', 'particles', 'gridPoints'].includes(name),
  );
  return [
    ...lengths.flatMap(({ name, min }) => [
      optionFlag(name),
      String(Math.max(min, name === 'chains' ? 1 : SHORT)),
    ]),
    ...(valueOf('--test-from') ? ['--refit-every', 'never'] : []),
    ...(data === 'S&P 500' && !valueOf('--from') ? ['--from', '2015', '--to', '2016-03'] : []),
  ];
}

/** A sentence may name a command without the arguments that it needs. */
const isOnlyNamed = ([name, ...rest]) =>
  rest.length === 0 &&
  commands[name] &&
  [
    ...commands[name].registeredArguments.map(({ required }) => required),
    ...commands[name].options.map(({ mandatory }) => mandatory),
  ].includes(true);

/** The first RUN of a command is the page's latest fit, and any others are ordinary fits. */
async function runCommandsIn(text) {
  let latest = ordinary.fits[0];
  for (const typed of commandsIn(text)
    .map(wordsOf)
    .filter((words) => !isOnlyNamed(words))) {
    const repeatsBacktest = typed[0] === 'backtest' && !typed.includes('--test-from');
    const runs = repeatsBacktest ? [...ordinary.backtests] : [latest, ...ordinary.fits.slice(1)];
    const words = typed.map((word) =>
      /^RUN(\d|\.\.\.)?$/.test(word) ? runs.shift() : (placeholders[word] ?? word),
    );
    const run = words[0] === 'serve' ? volscope.stoppedOnOutput : volscope.text;
    const printed = await run(...words, ...shortening(words));
    if (words[0] === 'fit') latest = /^Run (\w+):/.exec(printed)?.[1] ?? latest;
  }
}

const pageRuns = {};
const runPageOnce = (page) => (pageRuns[page] ??= runCommandsIn(textOf(page)));

test.each(pages)('the commands in %s run', runPageOnce);

test('the example of a spec runs', async () => {
  writeFileSync(path('spec.json'), /```json\n([^`]+)/.exec(textOf('docs/reference/command-line.md'))[1]);
  await volscope.text('datasets', 'sample');
  const { status } = await volscope.json('fit', '--spec', 'spec.json', ...shortening(['fit']));
  expect(status).toBe('done');
});

/** Those of the runs that the pages have made, and of comparisons. A refusal lists what there is. */
async function tableNames() {
  for (const page of pages) await runPageOnce(page);
  const runs = await volscope.json('runs');
  const askers = [
    ...runs.map(({ run }) => ['export', run]),
    ...Object.values(ordinary).map((set) => ['compare', ...set]),
  ];
  const names = [...STUDY_TABLES];
  for (const words of askers) {
    const { stderr } = await volscope.run(...words, '--table', '?');
    names.push(.../It has (.*)\./.exec(stderr)[1].split(', '));
  }
  return names;
}

function unknownNamesIn(text, tables) {
  const methods = models.flatMap((model) => model.methods);
  const named = (entries) => entries.map(({ name }) => name);
  const values = { '--table': tables, '--model': named(models), '--method': named(methods) };
  const unknown = mentionsIn(text).flatMap((words) => {
    const usage = words[0] === 'volscope' ? words.slice(1) : words;
    const hasCommand = words[0] === 'volscope' ? usage[0] !== '...' : usage[0] in commands;
    const names = hasCommand ? commandNames(usage) : Object.keys(commands);
    const absent = names.filter((name) => !commands[name]);
    if (absent.length > 0) return absent;
    const flags = ['--help', ...['', ...names].flatMap((name) => flagsOf(commands[name]))];
    return words.flatMap((word, index) => {
      if (word.startsWith('--')) return flags.includes(word) ? [] : [word];
      const known = values[words[index - 1]];
      return known && word !== 'NAME'
        ? word.split('|').filter((name) => !known.includes(name.replace('NAME', 'mu')))
        : [];
    });
  });
  return [...new Set(unknown)];
}

function commandNames([first, second = '']) {
  const isWithin = commands[first]?.commands.length > 0 && /^[a-z]/.test(second);
  return isWithin ? second.split('|').map((name) => `${first} ${name}`) : [first];
}

test('every command, flag, model, method and table that a page names exists', async () => {
  const tables = await tableNames();
  const unknown = pages.flatMap((page) =>
    unknownNamesIn(textOf(page), tables).map((name) => `${page}: ${name}`),
  );
  expect(unknown).toEqual([]);

  const planted = [
    'Give `--chanes 2`, `--model svv`, `--method joint|gird` or `--table drawz`.\n',
    '| `volscope ...` | Does |\n| --- | --- |\n| `runs [--horizon N]`, `datasets drop` | No |\n',
    '| `--table` | Holds |\n| --- | --- |\n| `draws`, `paths` | No |\n',
  ];
  expect(unknownNamesIn(planted.join('\n'), tables)).toEqual([
    '--chanes',
    'svv',
    'gird',
    'drawz',
    '--horizon',
    'datasets drop',
    'paths',
  ]);
});

test.each([
  ['    volscope fit prices.csv --chanes 2', 'unknown option'],
  ['Type `volscope fit prices.csv\n--model svv`.', 'svv'],
  ['```sh\nvolscope export RUN \\\n  --table drawz\n```', 'no table "drawz"'],
  ['See `volscope fits`.', 'unknown command'],
])('a page fails with %j', (text, message) => expect(runCommandsIn(text)).rejects.toThrow(message));
