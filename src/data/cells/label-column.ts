import type { Cell } from '../grid.ts';
import { limits } from '../limits.ts';
import { textOf } from './cell-kind.ts';

/** A column of words that may turn out to hold the tickers of a long table, kept as one small code a row. */
export class LabelColumn {
  readonly name: string;
  /** Each label's code, in order of appearance. It stops growing just past the limit on columns. */
  readonly labels = new Map<string, number>();
  private length = 0;
  private readonly cells: Uint16Array;

  constructor(name: string, capacity: number) {
    this.name = name;
    this.cells = new Uint16Array(capacity);
  }

  get codes(): Uint16Array {
    return this.cells.subarray(0, this.length);
  }

  add(cell: Cell): void {
    const label = textOf(cell);
    const code = this.labels.get(label) ?? this.labels.size;
    if (code === this.labels.size && code <= limits.columns) this.labels.set(label, code);
    this.cells[this.length++] = code;
  }
}
