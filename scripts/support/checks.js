// Runs a folder of benchmarks or studies. Each file exports `run()`, which returns whether its targets hold.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fail, prepareProject, root, step } from './project.js';

async function holds(run) {
  try {
    return (await run()) === true;
  } catch (error) {
    console.error(error);
    return false;
  }
}

export async function runChecks(folder) {
  const node = prepareProject();
  // The checks import TypeScript sources, which an old Node cannot.
  if (node !== process.execPath) return step(node, process.argv.slice(1));

  const checks = new Map();
  for (const file of readdirSync(join(root, folder)).sort()) {
    if (!file.endsWith('.js') || file === 'run.js') continue;
    const { run } = await import(pathToFileURL(join(root, folder, file)).href);
    if (run) checks.set(basename(file, '.js'), run);
  }
  const names = process.argv.length > 2 ? process.argv.slice(2) : [...checks.keys()];
  const unknown = names.find((name) => !checks.has(name));
  if (unknown) fail(`${folder}/ has no "${unknown}". Choose from: ${[...checks.keys()].join(', ')}.`);

  const missed = [];
  for (const name of names) {
    console.log(`\n== ${name}`);
    if (!(await holds(checks.get(name)))) missed.push(name);
  }
  console.log(missed.length > 0 ? `\nTargets missed in: ${missed.join(', ')}.` : '\nNo target was missed.');
  process.exitCode = missed.length > 0 ? 1 : 0;
}
