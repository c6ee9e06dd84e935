import { execFileSync, spawnSync } from 'node:child_process';

/** The version of an R package, or nothing where it or R is not installed. */
export function rPackageVersion(name) {
  const { status, stdout } = spawnSync('Rscript', ['-e', `cat(format(packageVersion("${name}")))`]);
  return status === 0 ? String(stdout) : undefined;
}

/** Runs an R script that reads numbers from its standard input and prints numbers. */
export function runR(script, args, numbers) {
  const printed = execFileSync('Rscript', [script, ...args], { input: numbers.join('\n'), encoding: 'utf8' });
  return printed.trim().split(/\s+/).map(Number);
}
