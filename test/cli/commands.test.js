import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { commandLine, scratchFolder, until, writePrices } from '../support/cli.js';

const path = scratchFolder();
const prices = writePrices(path('my prices.csv'), { column: 'Adj Close' });
const quick = ['--chains', '2', '--warmup', '100', '--draws', '150', '--workers', '1'];

describe('a fit', () => {
  const volscope = commandLine(path('workspace'));
  let fit;

  beforeAll(async () => {
    const choices = [
      '--leverage',
      '--from',
      '2020-02-01',
      '--fix',
      'mu=-0.1',
      '--prior',
      'sigma^2=inverse-gamma(2.5,0.1)',
    ];
    fit = await volscope.json('fit', prices, ...quick, ...choices);
  });

  it('prints its results, and is listed with its dataset', async () => {
    expect(fit).toMatchObject({
      status: 'done',
      model: 'sv',
      method: 'joint',
      observations: 169,
      firstDate: '2020-02-01',
    });
    expect(fit.parameters.mu).toEqual({ estimate: -0.1, fixed: true });
    expect(Object.keys(fit.parameters.rho)).toEqual(
      expect.arrayContaining(['estimate', 'sd', 'lower', 'upper', 'rhat', 'essBulk', 'essTail', 'mcse']),
    );
    expect(await volscope.json('runs')).toMatchObject([{ run: fit.run, parameters: fit.parameters }]);
    expect(await volscope.json('import', prices)).toMatchObject({
      name: 'my prices',
      version: 1,
      outcome: 'unchanged',
    });
  });

  it('exports the draws that its estimates come from', async () => {
    const [header, ...rows] = (await volscope.run('export', fit.run, '--table', 'draws')).stdout
      .trim()
      .split('\n');
    expect(header).toBe('chain,draw,phi,sigma,rho');
    expect(rows).toHaveLength(300);
    expect(rows.reduce((sum, row) => sum + Number(row.split(',')[2]), 0) / 300).toBeCloseTo(
      fit.parameters.phi.estimate,
      12,
    );
  });

  it('is repeated exactly by its spec and by its command line', async () => {
    await volscope.run('export', fit.run, '--spec', '--out', path('spec.json'));
    const words = fit.commandLine.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
    for (const args of [['fit', '--spec', path('spec.json')], words.slice(1)]) {
      expect(await volscope.json(...args, '--workers', '1')).toMatchObject({
        spec: fit.spec,
        parameters: fit.parameters,
      });
    }
  });

  it('ends quietly when the reader of its output has gone', async () => {
    const { child, exited } = volscope.start('show', fit.run);
    child.stdout.destroy();
    const { status, stderr } = await exited;
    expect([status, stderr.replace(/^warning: .*\n/gm, '')]).toEqual([0, '']);
  });

  it.skipIf(process.platform === 'win32')(
    'is cancelled by Ctrl-C, resumed, and cancelled by another process',
    async () => {
      const first = volscope.start('fit', 'my prices', '--draws', '1000000', '--workers', '1');
      const [, run] = await until(() => /Run (\w+):/.exec(first.output.stderr));
      first.child.kill('SIGINT');
      expect(await first.exited).toMatchObject({
        status: 1,
        stdout: '',
        stderr: expect.stringContaining(`volscope resume ${run}`),
      });

      const second = volscope.start('resume', run, '--workers', '1');
      await until(() => second.output.stderr.includes(run));
      expect((await volscope.json('cancel', run)).status).toBe('cancelled');
      expect((await second.exited).status).toBe(1);
    },
  );
});

describe('bad input', () => {
  const volscope = commandLine(path('untouched'));
  const constant = path('constant.csv');
  writeFileSync(constant, readFileSync(prices, 'utf8').replace(/,[\d.]+$/gm, ',50'));

  it.each([
    [['fit', prices, '--columns', 'Open'], /no column "Open".*"Adj Close"/],
    [['fit', constant, '--values', 'prices'], /constant/],
    [['fit', 'absent.csv'], /no file or dataset "absent.csv"/],
    [['fit', prices, '--draws', 'many'], /--draws.*not a number/],
    [['simulate', '--length', '10', '--fix', 'mu=0'], /phi=\.\.\.,sigma=/],
  ])('exits with 2, names the cause and stores nothing: %#', async (args, message) => {
    expect(await volscope.run(...args)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect(existsSync(path('untouched'))).toBe(false);
  });

  it('leaves no dataset or run when it shows only during the fit', async () => {
    const late = commandLine(path('late'));
    const { status, stderr } = await late.run('fit', prices, ...quick, '--fix', 'mu=2000,phi=0.5,sigma=0.1');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^Run \w+:[^]*^error: /m)]);
    expect([await late.json('runs'), await late.json('datasets')]).toEqual([[], []]);
  });
});

it('simulates a file that reads back as returns', async () => {
  const volscope = commandLine(path('unused'));
  await volscope.json(
    'simulate',
    '--length',
    '300',
    '--fix',
    'mu=0,phi=0.9,sigma=0.3',
    '--out',
    path('simulated.csv'),
  );
  const { mainColumn, columns } = await volscope.json('inspect', path('simulated.csv'));
  expect([mainColumn, columns[0]]).toMatchObject(['return', { kind: 'returns', rows: 300 }]);
  expect(existsSync(path('unused'))).toBe(false);
});

it('serves until it is told to stop, beside a command that creates the same workspace', async () => {
  const volscope = commandLine(path('shared'));
  const { child, output, exited } = volscope.start('serve');
  try {
    await volscope.json('import', prices, '--name', 'beside');
    const url = await until(() => output.stdout.trim());
    const response = await fetch(`${url}api/datasets`, { method: 'POST', body: 'VSW1\u0002\0\0\0{}' });
    expect(await response.text()).toContain('"name":"beside"');
  } finally {
    child.kill('SIGTERM');
  }
  expect((await exited).status).toBe(process.platform === 'win32' ? null : 0);
});
