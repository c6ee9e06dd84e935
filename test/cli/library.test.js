import { expect, test } from 'vitest';
import { scratchFolder, writePrices } from '../support/cli.js';
import { inProcess } from './in-process.js';

const path = scratchFolder();
const [mine, theirs] = [inProcess(path('mine')), inProcess(path('theirs'))];

test('fits a set, runs one again with changes, and names, deletes, restores and sends it', async () => {
  const data = writePrices(path('prices.csv'));
  const set = await mine.json(
    'fit',
    data,
    ...'--models sv+t,garch --draws 20 --warmup 20 --chains 2'.split(' '),
  );
  expect(set).toMatchObject([
    { status: 'done', spec: { options: { errors: 't' }, settings: { draws: 20 } } },
    { status: 'done', model: 'garch' },
  ]);

  // The first run's spec has a prior for nu, which normal errors have no use for.
  const { run, spec } = await mine.json('fit', '--like', set[0].run, '--errors', 'normal', '--seed', '3');
  expect(spec).toMatchObject({ data: set[0].spec.data, settings: set[0].spec.settings, seed: 3 });
  expect(Object.keys(spec.priors)).toEqual(['mu', 'phi', 'sigma']);

  const [header, ...rows] = (await mine.text('export', run, '--table', 'posterior')).trim().split('\n');
  expect(header).toBe('.chain,.iteration,.draw,mu,phi,sigma');
  expect([rows.length, rows[20].split(',', 3)]).toEqual([40, ['2', '1', '21']]);

  await mine.json('rename', run, '=1+1');
  expect(await mine.json('delete', run, set[1].run)).toMatchObject([
    { run, deleted: true },
    { deleted: true },
  ]);
  expect(await mine.json('runs', '--deleted', '--search', '=1')).toMatchObject([{ run }]);
  const restored = await mine.json('restore', run);
  await mine.json('export', run, '--out', path('run.volrun'));
  expect(await theirs.json('import', path('run.volrun'))).toMatchObject({ ...restored, outcome: 'created' });
});

test('a run like another on other data scales its default priors afresh', async () => {
  const short = '--model local-level --method gibbs --values levels --draws 20 --warmup 20'.split(' ');
  const first = await mine.json('fit', writePrices(path('first.csv')), ...short);
  const other = writePrices(path('other.csv'), { seed: 2 });
  const [like, fresh] = await Promise.all([
    mine.json('fit', other, '--like', first.run),
    theirs.json('fit', other, ...short),
  ]);
  expect(fresh.spec.priors).not.toEqual(first.spec.priors);
  expect(like.spec.priors).toEqual(fresh.spec.priors);
});
