// Bulk draws from the stream of numerics/random.ts, which is their plain twin. `state` points at its four words.

const WORD: f64 = 4294967296.0;
const LAYER_MASK: i32 = 255;

let s0: i32 = 0;
let s1: i32 = 0;
let s2: i32 = 0;
let s3: i32 = 0;

function openStream(state: usize): void {
  s0 = load<i32>(state);
  s1 = load<i32>(state, 4);
  s2 = load<i32>(state, 8);
  s3 = load<i32>(state, 12);
}

function closeStream(state: usize): void {
  store<i32>(state, s0);
  store<i32>(state, s1, 4);
  store<i32>(state, s2, 8);
  store<i32>(state, s3, 12);
}

function output(second: i32): i32 {
  return rotl(second * 5, 7) * 9;
}

function word(): i32 {
  const first = s0;
  const second = s1;
  const third = s2 ^ first;
  const fourth = s3 ^ second;
  s0 = first ^ fourth;
  s1 = second ^ third;
  s2 = third ^ (second << 9);
  s3 = rotl(fourth, 11);
  return inline.always(output(second));
}

function uniform(): f64 {
  return (f64(u32(inline.always(word()))) + 0.5) / WORD;
}

function normalTail(start: f64): f64 {
  let excess: f64;
  do excess = -Math.log(uniform()) / start;
  while (-2 * Math.log(uniform()) <= excess * excess);
  return start + excess;
}

function isUnderCurve(x: f64, outer: f64, inner: f64): bool {
  const floor = Math.exp(0.5 * (x * x - outer * outer));
  const ceiling = Math.exp(0.5 * (x * x - inner * inner));
  return floor + uniform() * (ceiling - floor) < 1;
}

/** A point that fell outside its layer's rectangle: the draw that it leads to, or NaN for none. */
function beyondRectangle(x: f64, layer: i32, outer: f64, inner: f64): f64 {
  if (layer === 0) return copysign(normalTail(inner), x);
  return isUnderCurve(x, outer, inner) ? x : NaN;
}

export function fillNormals(state: usize, edges: usize, out: usize, count: i32): void {
  openStream(state);
  const end = out + 8 * count;
  while (out < end) {
    // The stream steps in registers here, for as long as no draw needs a call.
    let a = s0;
    let b = s1;
    let c = s2;
    let d = s3;
    let layer = 0;
    let x: f64 = 0;
    for (; out < end; out += 8) {
      layer = inline.always(output(b)) & LAYER_MASK;
      const third = c ^ a;
      const fourth = d ^ b;
      const first = a ^ fourth;
      const second = b ^ third;
      const nextThird = third ^ (b << 9) ^ first;
      const nextFourth = rotl(fourth, 11) ^ second;
      a = first ^ nextFourth;
      b = second ^ nextThird;
      c = nextThird ^ (second << 9);
      d = rotl(nextFourth, 11);
      x = (f64(inline.always(output(second))) + 0.5) * (2 / WORD) * load<f64>(edges + 8 * layer);
      if (abs(x) >= load<f64>(edges + 8 * layer, 8)) break;
      store<f64>(out, x);
    }
    s0 = a;
    s1 = b;
    s2 = c;
    s3 = d;
    if (out === end) break;
    x = beyondRectangle(x, layer, load<f64>(edges + 8 * layer), load<f64>(edges + 8 * layer, 8));
    if (isNaN(x)) continue;
    store<f64>(out, x);
    out += 8;
  }
  closeStream(state);
}

export function fillUniforms(state: usize, out: usize, count: i32): void {
  openStream(state);
  for (let i = 0; i < count; i++) store<f64>(out + 8 * i, inline.always(uniform()));
  closeStream(state);
}
