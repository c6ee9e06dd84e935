/** Prints a measurement with its verdict, and returns whether the target holds. */
export function judged(holds, line) {
  console.log(`${holds ? 'holds  ' : 'MISSED '} ${line}`);
  return holds;
}

/** For a target that cannot be measured here. It does not count as missed. */
export function skipped(line) {
  console.log(`skipped ${line}`);
  return true;
}
