import { describe, expect, test } from 'vitest';
import { assignments } from '../../src/cli/values.ts';
import { models } from '../../src/engine/models/catalogue.ts';
import { namedSeries } from '../../src/engine/models/pairs.ts';
import { modelOptions } from '../../src/engine/models/problem.ts';

describe('with awkward column names', () => {
  const names = ['NYSE:A', 'B', 'NYSE', 'A:B', 'Gold (USD), spot', 'x[1][2]', 'EUR=X'];

  test.each(models.filter(({ series }) => series.max >= names.length))(
    'the parameters of $name differ, can be typed, and give the columns back',
    (model) => {
      const parameters = model.parameters(modelOptions(model), { names }).map(({ name }) => name);
      expect(new Set(parameters).size).toBe(parameters.length);
      for (const name of parameters) {
        expect(name).toMatch(/^[a-z]+\d*(\[.+\])?$/);
        expect(assignments(String, '')(`${name}=beta(2,3),last=1`)).toEqual({
          [name]: 'beta(2,3)',
          last: '1',
        });
      }
      expect(namedSeries(parameters)).toEqual(parameters.some((name) => name.includes('[')) ? names : []);
    },
  );
});
