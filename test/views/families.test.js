import { expect, test } from 'vitest';
import { familyOf } from '../../src/views/fit/parameter-order.ts';

test.each([
  ['noise[A]', 'noise'],
  ['noise[Gold (USD)]', 'noise'],
  ['corr[A][B]', 'corr'],
  ['shock[A[1]][B]', 'shock'],
  ['phi1', ''],
])('%s belongs to the family "%s"', (name, family) => expect(familyOf(name)).toBe(family));
