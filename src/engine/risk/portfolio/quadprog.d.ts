declare module 'quadprog' {
  /** Minimises x'Dx/2 - d'x subject to A'x >= b, the first constraints being equalities. Arrays start at index 1. */
  export function solveQP(
    D: number[][],
    d: number[],
    A: number[][],
    b: number[],
    equalities: number,
  ): { solution: number[]; message: string };
}
