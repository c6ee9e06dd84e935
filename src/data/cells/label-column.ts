import type { Cell } from '../grid.ts';
import { limits } from '../limits.ts';
import { textOf } from './cell-kind.ts';

/** A column of words that may turn out to hold the tickers of a long table, kept as one small code a row. */
export class LabelColumn {
  readonly name: string;
  /** The file's columns that it stands for. */
  sources: string[];
  /** In order of appearance; a label's code is its position. It stops growing just past the limit on columns. */
  readonly labels: string[] = [];
  /** Spellings that were taken for an earlier label. */
  readonly variants: string[] = [];
  private readonly known = new Map<string, number>();
  private readonly folded = new Map<string, number>();
  private length = 0;
  private readonly cells: Uint16Array;

  constructor(name: string, capacity: number) {
    this.name = name;
    this.sources = [name];
    this.cells = new Uint16Array(capacity);
  }

  get codes(): Uint16Array {
    return this.cells.subarray(0, this.length);
  }

  add(cell: Cell): void {
    const label = textOf(cell);
    this.cells[this.length++] = this.known.get(label) ?? this.learn(label);
  }

  /** Each row's label followed by its label in another column. */
  joinedWith(other: LabelColumn): LabelColumn {
    const joined = new LabelColumn(`${this.name} and ${other.name}`, this.length);
    joined.sources = [...this.sources, ...other.sources];
    this.codes.forEach((code, row) =>
      joined.add(`${this.labels[code]} ${other.labels[other.cells[row]]}`.trim()),
    );
    return joined;
  }

  private learn(label: string): number {
    if (this.labels.length > limits.columns) return this.labels.length;
    const key = label
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\p{Cf}|\s|\.$/gu, '');
    const code = this.folded.get(key) ?? this.labels.length;
    (code < this.labels.length ? this.variants : this.labels).push(label);
    this.folded.set(key, code);
    this.known.set(label, code);
    return code;
  }
}
