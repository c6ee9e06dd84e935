export const ZIGGURAT_LAYERS = 256;

// Where the tail starts, and the area of each layer under exp(-x^2/2) (Marsaglia and Tsang 2000).
const TAIL_START = 3.654152885361009;
const LAYER_AREA = 0.004928673233974655;

function layerEdges(): Float64Array {
  const height = (x: number): number => Math.exp(-0.5 * x * x);
  const edges = new Float64Array(ZIGGURAT_LAYERS + 1);
  edges[0] = LAYER_AREA / height(TAIL_START);
  edges[1] = TAIL_START;
  for (let i = 2; i < ZIGGURAT_LAYERS; i++) {
    edges[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / edges[i - 1] + height(edges[i - 1])));
  }
  return edges;
}

/** The right edge of each layer, from the base up, ending in 0. */
export const ZIGGURAT_EDGES = layerEdges();
