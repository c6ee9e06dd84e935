import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** The eigenvalues of a symmetric matrix in ascending order, and its eigenvectors as the columns of `vectors`. */
export function symmetricEigen(matrix: Matrix | number[][]): { values: number[]; vectors: Matrix } {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  return { values: realEigenvalues, vectors: eigenvectorMatrix };
}

/** Wraps a square row-major matrix for ml-matrix, which does the decompositions that no hot loop needs. */
export function asMatrix(cells: Float64Array): Matrix {
  const size = Math.sqrt(cells.length);
  return Matrix.from1DArray(size, size, cells);
}
