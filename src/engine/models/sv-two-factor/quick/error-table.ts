// The three functions of an error that the quick filter needs at every node, as cubics in the error's log size.
import { normalScore } from '../../../laws/tails.ts';
import type { ErrorLaw } from '../../../laws/types.ts';
import { ownSize } from '../../shared/covariates/range.ts';

export const CELLS_PER_UNIT = 16;
/** Errors smaller than exp(-LOG_RANGE), or larger than its inverse, count as that size. */
export const LOG_RANGE = 10;
export const CELLS = 2 * LOG_RANGE * CELLS_PER_UNIT;
/** A cell holds four coefficients, lowest power first, of the log density, the normal score and the own size. */
export const DOUBLES_PER_CELL = 12;

function sideTable(law: ErrorLaw, sign: number): Float64Array {
  const errors = Array.from(
    { length: CELLS + 3 },
    (_, i) => sign * Math.exp((i - 1) / CELLS_PER_UNIT - LOG_RANGE),
  );
  const table = new Float64Array(CELLS * DOUBLES_PER_CELL);
  [law.logDensity, (error: number) => normalScore(law, error), ownSize].forEach((valueOf, column) => {
    const values = errors.map((error) => valueOf(error));
    for (let cell = 0, at = 4 * column; cell < CELLS; cell++, at += DOUBLES_PER_CELL) {
      // Lagrange's cubic through the cell's two ends and their outer neighbours.
      const [before, start, end, after] = values.slice(cell, cell + 4);
      table[at] = start;
      table[at + 1] = end - before / 3 - start / 2 - after / 6;
      table[at + 2] = (before + end) / 2 - start;
      table[at + 3] = (after - before) / 6 + (start - end) / 2;
    }
  });
  return table;
}

export interface ErrorTable {
  ofFall: Float64Array;
  ofRise: Float64Array;
}

export const errorTable = (law: ErrorLaw): ErrorTable => ({
  ofFall: sideTable(law, -1),
  ofRise: sideTable(law, 1),
});
