// Pairs of series, and the names of what belongs to them.

export type Pair = [number, number];

/** Every pair of series, in the order (0, 1), (0, 2), ..., (1, 2), ... */
export const pairsOf = (size: number): Pair[] =>
  Array.from({ length: size }, (_, i) =>
    Array.from({ length: size - i - 1 }, (_, k): Pair => [i, i + 1 + k]),
  ).flat();

/** Such as `corr[A][B]`, in the sample's order. A separator would be ambiguous: columns hold colons and commas. */
export const pairName = (family: string, names: string[], i: number, j: number): string =>
  `${family}[${names[Math.min(i, j)]}][${names[Math.max(i, j)]}]`;

/** Whether the first bracket closes just before another opens. A column may have brackets of its own. */
function holdsPair(inside: string): boolean {
  let depth = 0;
  for (let at = 0; at < inside.length; at++) {
    if (depth === 0 && inside.startsWith('][', at)) return true;
    depth += Number(inside[at] === '[') - Number(inside[at] === ']');
  }
  return false;
}

/** The series that parameters name, as in `noise[A]`, in the fullest family's order. */
export function namedSeries(parameters: string[]): string[] {
  const families = new Map<string, string[]>();
  for (const parameter of parameters) {
    const [, family, inside] = /^(\w+)\[(.+)\]$/.exec(parameter) ?? [];
    if (family && !holdsPair(inside)) families.set(family, [...(families.get(family) ?? []), inside]);
  }
  return [...families.values()].reduce(
    (fullest, next) => (next.length > fullest.length ? next : fullest),
    [],
  );
}
