// A program written against a release keeps working in every later one. surface.txt records what it may rely on.
// With VOLSCOPE_RECORD=1 this adds what is new to that file. It never takes a line out.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { models } from '../../src/engine/models/catalogue.ts';
import { inProcess } from '../cli/in-process.js';
import { scratchFolder } from '../support/cli.js';
import { BATCHES, RUNS, writeFiles } from './runs.js';
import { brokenFacts, columnFacts, commandFacts, jsonFacts, modelFacts, specFacts } from './surface.js';

const RECORD = new URL('surface.txt', import.meta.url);
const path = scratchFolder();
const volscope = inProcess(path('workspace.sqlite'));
const SV = '--fix mu=0,phi=0.9,sigma=0.3';
const STUDY = `study --length 50 --replications 3 --methods qml,mixture --chains 1 --warmup 20 --draws 20 ${SV}`;

const TIGHT =
  '--prior mu=normal(0,1) --prior phi=beta(20,4) --prior sigma=half-normal(0.2) --chains 2 --draws 3000';

/** Comparisons leave out what has not converged, so these are long, and have priors that make it easy. */
const COMPARED = {
  converged: `fit undated.csv ${TIGHT}`,
  'converged mixture': `fit undated.csv ${TIGHT} --method mixture`,
  'converged leverage': `fit undated.csv ${TIGHT} --leverage`,
  'garch t': `${RUNS.garch} --errors t`,
  baseline: `${RUNS.backtest} --model ewma`,
};

/** Each is run with --json, in this order. A word in braces stands for the run or batch of that name. */
const JSON_COMMANDS = {
  inspect: ['inspect returns.csv', 'inspect trades.csv'],
  import: ['import returns.csv --name one', 'import levels.csv --name two'],
  datasets: ['datasets', 'datasets list'],
  'datasets join': ['datasets join one two --name joined'],
  'datasets resample': ['datasets resample one weekly --name weekly'],
  'datasets rename': ['datasets rename weekly weeks'],
  'datasets delete': ['datasets delete weeks'],
  'datasets sample': ['datasets sample'],
  realized: ['realized trades.csv --out realized.csv'],
  'realized --name': ['realized trades.csv --name daily'],
  'realized --signature': ['realized trades.csv --signature'],
  simulate: [`simulate --length 5 ${SV} --out simulated.csv`],
  'simulate --name': [`simulate --length 5 ${SV} --name simulated`],
  models: ['models'],
  'fit --models': ['fit returns.csv --columns A --models garch,ewma'],
  forecast: ['forecast {garch} --horizon 2', 'forecast {ewma}', 'forecast {sv_undated}'],
  'forecast of levels': ['forecast {local-level}', 'forecast {poisson-factor}'],
  compare: [
    'compare {garch} {garch_t} {sv_grid}',
    'compare {converged} {converged_mixture} {converged_leverage}',
    'compare {backtest} {baseline}',
    'compare {portfolio} {custom_portfolio}',
  ],
  study: [STUDY],
  report: ['report {garch} --out report.xlsx'],
  export: ['export {garch} --out garch.volrun'],
  'export --spec': ['export {sv_in_full} --spec', 'export {portfolio} --spec'],
  'import of a run': ['import garch.volrun'],
  extend: ['extend {sv_undated} --draws 11'],
  show: ['show {sv_in_full}', 'show {portfolio}'],
  resume: ['resume {garch}'],
  cancel: ['cancel {garch}'],
  rename: ['rename {garch} Name'],
  note: ['note {garch} Note'],
  runs: ['runs --model garch'],
  batches: ['batches'],
  delete: ['delete {garch}'],
  restore: ['restore {garch}'],
  'delete of several': ['delete {garch} {gjr}'],
  'restore of several': ['restore {garch} {gjr}'],
  'workspace check': ['workspace check'],
  'workspace backup': ['workspace backup --out backup.sqlite'],
  'workspace restore': ['workspace restore backup.sqlite'],
  'workspace backups': ['workspace backups'],
};

const CSV_COMMANDS = [
  'realized trades.csv --out written.csv',
  'realized trades.csv --counts --out written.csv',
  `simulate --length 5 ${SV}`,
  'simulate-intraday --length 1',
  'runs --csv',
  'show {batch} --csv',
  'show {batch_of_backtests} --csv',
  `${STUDY} --table summary`,
  `${STUDY} --table estimates`,
];

const ids = {};
const wordsOf = (line) => line.split(' ').map((word) => ids[word.slice(1, -1).replaceAll('_', ' ')] ?? word);

async function csvOf(words) {
  const printed = await volscope.text(...words);
  return words.includes('--out') ? readFileSync(path('written.csv'), 'utf8') : printed;
}

/** A refusal lists the tables that there are. */
async function tablesOf(line) {
  const { stderr } = await volscope.run(...wordsOf(line), '--table', '?');
  const tables = [];
  for (const name of /It has (.*)\./.exec(stderr)[1].split(', '))
    tables.push([name, await csvOf([...wordsOf(line), '--table', name])]);
  return tables;
}

/** A comparison's columns come and go with its findings, so their places are not recorded. Nor are the names of runs. */
const comparedFacts = ([table, csv]) =>
  csv
    .split('\n')[0]
    .split(',')
    .filter((column) => /^[a-z\d_]+$/.test(column))
    .map((column) => `compared ${table}: ${column}`);

async function runFacts(name, line) {
  const printed = await volscope.json(...line.split(' '));
  ids[name] = printed.run ?? printed.batch;
  const facts = jsonFacts(line.split(' ')[0], printed);
  if (!printed.run) return facts;
  const parameters = Object.keys(printed.parameters).map((parameter) => `parameter ${name}: ${parameter}`);
  const tables = await tablesOf(`export ${printed.run}`);
  return [
    ...facts,
    ...parameters,
    ...tables.flatMap(([table, csv]) => columnFacts(`${name}, ${table}`, csv)),
  ];
}

async function currentFacts() {
  const facts = [...commandFacts(), ...modelFacts(), ...specFacts()];
  for (const [name, line] of Object.entries({ ...RUNS, ...BATCHES }))
    facts.push(...(await runFacts(name, line)));
  for (const [name, line] of Object.entries(COMPARED))
    ids[name] = (await volscope.json(...wordsOf(line))).run;
  for (const line of JSON_COMMANDS.compare) facts.push(...(await tablesOf(line)).flatMap(comparedFacts));
  for (const line of CSV_COMMANDS) facts.push(...columnFacts(line, await csvOf(wordsOf(line))));
  for (const [subject, lines] of Object.entries(JSON_COMMANDS))
    for (const line of lines) facts.push(...jsonFacts(subject, await volscope.json(...wordsOf(line))));
  return facts;
}

test('all that a release offered is still there', async () => {
  writeFiles(path());
  const recorded = readFileSync(RECORD, 'utf8').split(/\r?\n/).filter(Boolean);
  const current = await currentFacts();
  expect(brokenFacts(recorded, current)).toEqual([]);
  if (process.env.VOLSCOPE_RECORD)
    writeFileSync(RECORD, [...new Set([...recorded, ...current])].sort().join('\n') + '\n');
});

test('every model and method has a run to be recorded by', () => {
  const valueOf = (line, flag) => new RegExp(`${flag} (\\S+)`).exec(line)?.[1];
  const missing = models.flatMap(({ name, methods }) =>
    methods
      .filter((method) =>
        Object.values(RUNS).every(
          (line) =>
            (valueOf(line, '--model') ?? 'sv') !== name ||
            (valueOf(line, '--method') ?? methods[0].name) !== method.name,
        ),
      )
      .map((method) => `${name} ${method.name}`),
  );
  expect(missing).toEqual([]);
});

test('a loss or a change of type is found, and an addition is not', () => {
  const facts = (json, header) => [...jsonFacts('fit', json), ...columnFacts('draws', header)];
  const broken = (...now) => brokenFacts(facts({ run: 'r', sizes: [1] }, 'chain,draw'), facts(...now));
  expect(broken({ run: 'r', sizes: [2], more: 1 }, 'chain,draw,more\n1,1,1')).toEqual([]);
  expect(broken({ id: 'r', sizes: [1, null] }, 'chain,more,draw')).toEqual([
    'lost json fit: $.run string',
    'lost columns draws: chain,draw',
    'retyped json fit: $.sizes[] null',
  ]);
});
