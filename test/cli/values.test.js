import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { assignments, parseNames, parseNumber } from '../../src/cli/values.ts';
import { listText, shellWord } from '../../src/workspace/command-line.ts';
import { overrideSpec } from '../../src/workspace/runs/like.ts';
import { parseSpec } from '../../src/workspace/spec.ts';

describe('values of flags', () => {
  const fix = assignments(parseNumber, 'a=1');
  const prior = assignments(String, 'a=law(1)');

  it('may name parameters with anything in brackets', () => {
    expect(fix('mu=-1, loading[XLE]=0.9,exog[EUR=X, 1 [bid]]=1e-3', { phi: 0.5 })).toEqual({
      phi: 0.5,
      mu: -1,
      'loading[XLE]': 0.9,
      'exog[EUR=X, 1 [bid]]': 0.001,
    });
    expect(prior('phi = beta(20, 1.5),noise[A]^2=inverse-gamma(2.5,0.025)')).toEqual({
      phi: 'beta(20, 1.5)',
      'noise[A]^2': 'inverse-gamma(2.5,0.025)',
    });
  });

  it.each(['', 'phi', 'phi=', 'phi=0,97', 'phi=abc', 'phi=0x10', 'phi=1e999', '=1', 'phi=1,phi=2'])(
    'refuse --fix %s',
    (text) => {
      expect(() => fix(text)).toThrow(/Write it like|given twice/);
    },
  );

  it('read back any list of names that a printed command holds', () => {
    const name = fc.string({ unit: fc.constantFrom(...'a ,"é'), minLength: 1 });
    fc.assert(
      fc.property(
        fc.array(name, { minLength: 1 }),
        (names) => void expect(parseNames(listText(names))).toEqual(names),
      ),
    );
  });

  it.skipIf(process.platform === 'win32')('pass through a shell unchanged', () => {
    const words = fc.sample(fc.string({ unit: fc.constantFrom(...'a \'"$\\!*[(#~^=,') }), 300);
    const printed = execFileSync('sh', ['-c', `printf '%s\\n' ${words.map(shellWord).join(' ')}`], {
      encoding: 'utf8',
    });
    expect(printed.split('\n').slice(0, -1)).toEqual(words);
  });
});

describe('a spec file', () => {
  it.each([
    ['{', /not JSON/],
    ['null', /not valid/],
    ['{"version": 2, "novelty": 1}', /version 2.*Update/],
    ['{"prior": {}}', /"prior"/],
    ['{"selection": {"unit": "bp"}}', /selection\.unit/],
  ])('is refused: %s', (text, message) => {
    expect(() => parseSpec(text, 'spec.json')).toThrow(message);
  });

  it('gives way to flags, with whatever would contradict them', () => {
    const spec = {
      selection: { columns: ['a'], values: 'returns', unit: 'decimal', from: '2020' },
      options: { leverage: true },
      settings: { draws: 5, chains: 2 },
      priors: { 'sigma^2': 'gamma(1,1)', phi: 'beta(2,2)' },
      fixed: { mu: 0 },
      seed: 4,
    };
    const flags = {
      selection: { columns: ['b'] },
      settings: { draws: 9 },
      fixed: { sigma: 1 },
      priors: { mu: 'normal(0,1)' },
    };
    expect(overrideSpec(spec, {})).toEqual(spec);
    expect(overrideSpec(spec, flags)).toEqual({
      ...spec,
      selection: { columns: ['b'], from: '2020' },
      settings: { draws: 9, chains: 2 },
      priors: { phi: 'beta(2,2)', mu: 'normal(0,1)' },
      fixed: { sigma: 1 },
    });
  });
});
