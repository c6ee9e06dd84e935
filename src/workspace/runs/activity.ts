// The runs that would stop with this process. Those of other processes in the same workspace would carry on.
let underWay = 0;
let listener: ((count: number) => void) | undefined;

export function watchOwnRuns(onChange: (count: number) => void): void {
  listener = onChange;
}

export function countOwnRun(change: 1 | -1): void {
  underWay += change;
  listener?.(underWay);
}
