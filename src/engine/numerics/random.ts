import { ZIGGURAT_EDGES, ZIGGURAT_LAYERS } from './ziggurat.ts';

const WORD = 2 ** 32;

/** The finaliser of MurmurHash3: every input bit reaches every output bit. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** A seeded stream: xoshiro128** (Blackman and Vigna 2021). Its whole state is four words. */
export class Random {
  readonly state: Int32Array;

  constructor(state: ArrayLike<number>) {
    this.state = Int32Array.from(state);
  }

  /** The stream named by these keys, such as (seed, 'chain', 2). Different keys give unrelated streams. */
  static from(...keys: (number | string)[]): Random {
    const name = JSON.stringify(keys);
    const words = [1, 2, 3, 4].map((lane) => {
      let word = scramble(lane);
      for (let i = 0; i < name.length; i++) word = scramble(word ^ name.charCodeAt(i)) + lane;
      return word;
    });
    return new Random(words);
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    const state = this.state;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result;
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    return ((this.word() >>> 0) + 0.5) / WORD;
  }

  /** From 0 to `count - 1`. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal, by the ziggurat of Marsaglia and Tsang (2000). Layer and position use separate words. */
  normal(): number {
    for (;;) {
      const layer = this.word() & (ZIGGURAT_LAYERS - 1);
      const outer = ZIGGURAT_EDGES[layer];
      const inner = ZIGGURAT_EDGES[layer + 1];
      const x = (this.word() + 0.5) * (2 / WORD) * outer;
      if (Math.abs(x) < inner) return x;
      if (layer === 0) return Math.sign(x) * this.normalTail(inner);
      const floor = Math.exp(0.5 * (x * x - outer * outer));
      const ceiling = Math.exp(0.5 * (x * x - inner * inner));
      if (floor + this.uniform() * (ceiling - floor) < 1) return x;
    }
  }

  normals(count: number): Float64Array {
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = this.normal();
    return values;
  }

  private normalTail(start: number): number {
    for (;;) {
      const excess = -Math.log(this.uniform()) / start;
      if (-2 * Math.log(this.uniform()) > excess * excess) return start + excess;
    }
  }

  /** Gamma with rate 1, by Marsaglia and Tsang (2000). */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const x = this.normal();
      const v = (1 + x / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(this.uniform()) < 0.5 * x * x + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  chiSquare(degrees: number): number {
    return 2 * this.gamma(degrees / 2);
  }
}
