import { bisect } from './select.ts';
import { sharesOf } from './statistics.ts';

export interface QuadratureRule {
  nodes: number[];
  weights: number[];
}

const SUPPORT_POINTS = 320;
const BISECTIONS = 52;

/** The recurrence of a discrete law's orthonormal polynomials, by Stieltjes' procedure. */
function recurrence(
  { nodes, weights }: QuadratureRule,
  size: number,
): { centres: number[]; links: number[] } {
  const centres: number[] = [];
  const links = [0];
  let previous = nodes.map(() => 0);
  let current = weights.map(Math.sqrt);
  for (let k = 0; k < size; k++) {
    centres.push(current.reduce((sum, value, i) => sum + nodes[i] * value * value, 0));
    const next = current.map((value, i) => (nodes[i] - centres[k]) * value - links[k] * previous[i]);
    links.push(Math.hypot(...next));
    [previous, current] = [current, next.map((value) => value / links[k + 1])];
  }
  return { centres, links };
}

/** The rule that matches the first 2 size - 1 moments of a discrete law whose nodes ascend. */
function gaussRule(law: QuadratureRule, size: number): QuadratureRule {
  const { centres, links } = recurrence(law, size);
  // The polynomials change sign once for each root of the last that lies above x (Sturm).
  const evaluate = (x: number): { rootsAbove: number; squares: number } => {
    let previous = 0;
    let current = 1;
    let rootsAbove = 0;
    let squares = 0;
    for (let k = 0; k < size; k++) {
      squares += current * current;
      const next = ((x - centres[k]) * current - links[k] * previous) / links[k + 1];
      if (next < 0 !== current < 0) rootsAbove++;
      previous = current;
      current = next;
    }
    return { rootsAbove, squares };
  };
  const nodes = centres.map((_, root) => {
    const isBelow = (x: number): boolean => evaluate(x).rootsAbove >= size - root;
    return bisect(isBelow, law.nodes[0], law.nodes[law.nodes.length - 1], BISECTIONS)[0];
  });
  return { nodes, weights: nodes.map((node) => 1 / evaluate(node).squares) };
}

/** Gaussian quadrature for the root of a chi-square variable on at least three degrees of freedom. */
export function chiRule(degrees: number, size: number): QuadratureRule {
  // The log of the variable over sqrt(degrees) has a smooth density, whose long tail is to the left.
  const sd = 1 / Math.sqrt(2 * degrees);
  const from = -12 * sd - 24 / degrees;
  const to = Math.log1p(16 * sd);
  const logs = Array.from(
    { length: SUPPORT_POINTS },
    (_, i) => from + ((to - from) * i) / (SUPPORT_POINTS - 1),
  );
  const heights = logs.map((u) => Math.exp(degrees * (u - Math.expm1(2 * u) / 2)));
  const { nodes, weights } = gaussRule({ nodes: logs.map(Math.expm1), weights: sharesOf(heights) }, size);
  return { nodes: nodes.map((node) => Math.sqrt(degrees) * (1 + node)), weights };
}
