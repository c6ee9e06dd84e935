import { expect, test } from 'vitest';
import { dragged, scaled } from '../../src/views/charts/zoom.ts';

const axis = { extent: [0, 100], spacing: 1 };

test('zooming keeps the point under the pointer, and never leaves the axis or closes up', () => {
  expect(scaled(axis, [20, 60], 30, 0.5)).toEqual([25, 45]);
  expect(scaled(axis, [80, 100], 80, 2)).toEqual([60, 100]);
  expect(scaled(axis, [20, 60], 5, 0.001)).toEqual([20, 23]);
  expect(scaled(axis, [20, 60], 40, 3)).toBeUndefined();
  expect(scaled({ extent: [7, 7], spacing: 0 }, [7, 7], 7, 0.5)).toBeUndefined();
});

test('dragging stops at the ends of the axis, and before the stretch closes up', () => {
  expect(dragged(axis, [20, 60], 'both', -50)).toEqual([0, 40]);
  expect(dragged(axis, [20, 60], 'from', 90)).toEqual([57, 60]);
  expect(dragged(axis, [20, 60], 'to', 90)).toEqual([20, 100]);
});
