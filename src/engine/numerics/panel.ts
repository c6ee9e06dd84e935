// Several series in one array that runs period after period, with `width` values in each.

export function interleaved(series: Float64Array[]): Float64Array {
  const panel = new Float64Array(series.length * series[0].length);
  series.forEach((values, column) => setColumn(panel, series.length, column, values));
  return panel;
}

export function columnOf(panel: Float64Array, width: number, column: number): Float64Array {
  const values = new Float64Array(panel.length / width);
  for (let t = 0; t < values.length; t++) values[t] = panel[t * width + column];
  return values;
}

export function setColumn(panel: Float64Array, width: number, column: number, values: Float64Array): void {
  for (let t = 0; t < values.length; t++) panel[t * width + column] = values[t];
}
