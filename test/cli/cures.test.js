import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { curesFor } from '../../src/engine/risk/diagnosis/cures.ts';
import { garchReturns } from '../risk/support.js';
import { scratchFolder } from '../support/cli.js';
import { inProcess } from './in-process.js';

const path = scratchFolder();
const volscope = inProcess(path('workspace.sqlite'));

const commandsIn = (text) => text.match(/(?<=^ {2}volscope )backtest --like .*/gm) ?? [];

test('a backtest prints the command of its cure, which mends the fault and wins the comparison', async () => {
  const returns = garchReturns(3000, { options: { errors: 'skew-t' }, fixed: { nu: 8, skew: -0.4 } });
  writeFileSync(path('skewed.csv'), ['return', ...returns].join('\n'));
  const words = 'backtest skewed.csv --model garch --errors t --test-from 1001 --refit-every never';
  const { run } = await volscope.json(...words.split(' '));
  const shown = await volscope.text('show', run);
  expect(shown).toMatch(/^- The law lacks skew towards falls/m);
  const commands = commandsIn(shown).map((command) => command.split(' --workspace')[0].split(' '));
  expect(commands.map((command) => command.slice(3).join(' '))).toEqual([
    '--errors skew-t',
    '--calibrate empirical',
    '--model auto',
  ]);

  const cured = await volscope.json(...commands[0]);
  expect(await volscope.text('show', cured.run)).toMatch(/^- Neither tail is clearly wrong/m);
  expect((await volscope.json('compare', run, cured.run)).recommendation.run).toBe(1);
  expect(await volscope.text('export', run, '--table', 'years')).toMatch(/1001 to 1250,0.01,250,\d+,2.5/);
});

test('the range is offered for clusters only where the data have one', async () => {
  const returns = garchReturns(2000, { fixed: { alpha: 0.2, beta: 0.75 } });
  const rows = Array.from(returns, (value) => `${value},${value ** 2 + 0.5}`);
  writeFileSync(path('plain.csv'), ['return', ...returns].join('\n'));
  writeFileSync(path('ranged.csv'), ['return,range', ...rows].join('\n'));
  const flat = '--columns return --model garch --fix alpha=0,beta=0 --test-from 501 --refit-every never';
  const offered = async (file) =>
    commandsIn(await volscope.text('backtest', file, ...flat.split(' '))).join();
  expect(await offered('plain.csv')).toMatch(/^(?!.*--range).*--leverage/);
  expect(await offered('ranged.csv')).toMatch(/--range/);
});

test('a cure is one that the model takes and lacks, by a method that can fit it', () => {
  const changes = (fault, request) =>
    curesFor({ tails: { fault }, years: [] }, request).map(({ change }) => change);
  const adaptive = { options: { calibrate: 'adaptive' } };
  expect(changes('thin', { model: 'garch' })).toEqual([{ options: { errors: 't' } }, adaptive]);
  expect(changes('thin', { model: 'garch', options: { errors: 't' } })).toEqual([adaptive]);
  expect(changes('cautious', { model: 'garch', ...adaptive })).toEqual([]);
  expect(changes('skew', { model: 'historical' })).toEqual([{ options: { calibrate: 'empirical' } }]);
  expect(changes('skew', { model: 'sv', method: 'qml' })[0].method).toMatch(/^(joint|grid)$/);
});
